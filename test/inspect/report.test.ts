import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type Page, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { SHF_ALLOC, SHF_WRITE, SHT_NOBITS } from "../../src/elf/constants.js";
import { makeSection, makeSymbol } from "../../src/elf/model.js";
import { writeElf } from "../../src/elf/write.js";
import { squarify } from "../../src/inspect/report/page/squarify.js";
import { buildImage } from "../support/build.js";
import { erc32 } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { describeWith, findProgram } from "../support/peers.js";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const MARKUP = `</script><!--<img src=x onerror="document.title='run'">&amp;`;

function manySymbols(count: number) {
  const address = 0x02000000;
  const bss = makeSection({
    name: ".bss",
    type: SHT_NOBITS,
    flags: SHF_ALLOC | SHF_WRITE,
    address,
    size: 8 * count + 40_000,
  });
  const symbols = Array.from({ length: count }, (_, n) =>
    makeSymbol({ name: `item_${n}`, section: 0, value: address + 8 * n, size: 8 }),
  );
  symbols.push(makeSymbol({ name: MARKUP, section: 0, value: address + 8 * count, size: 40_000 }));
  return writeElf({
    type: "image",
    entry: address,
    flags: 0,
    sections: [bss],
    symbols,
    segments: [],
    groups: [],
  });
}

it("a treemap's boxes have their share of the area, and stay inside it", () => {
  const sizes = [50, 20, 12, 9, 5, 3, 1];
  squarify(sizes, { x: 10, y: 10, width: 200, height: 50 }).forEach(({ x, y, width, height }, index) => {
    expect(width * height).toBeCloseTo(sizes[index] * 100);
    expect(Math.max(x + width - 210, y + height - 60)).toBeLessThan(1e-6);
  });
});

describeWith(["chromium"], "the report in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args: OFFLINE });
  });
  afterAll(() => browser.close());

  /** The test fails if the page has an error or asks for anything but itself. */
  async function open(image: Uint8Array, withRun = false) {
    const cwd = scratchFolder({ "a<i>.elf": image });
    if (withRun) erc32(["run", "a<i>.elf", "--for", "100ms", "--record", "run.json"], { cwd });
    expect(
      erc32(["report", "a<i>.elf", "-o", "a.html", ...(withRun ? ["--run", "run.json"] : [])], { cwd })
        .stderr,
    ).toBe("");
    const page = await browser.newPage({ colorScheme: "dark" });
    const url = pathToFileURL(join(cwd, "a.html")).href;
    const surprises: string[] = [];
    page.on("pageerror", (error) => surprises.push(error.message));
    page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
    page.on("request", (request) => request.url() !== url && surprises.push(request.url()));
    onTestFinished(() => expect(surprises).toEqual([]));
    await page.goto(url);
    return page;
  }

  const text = (page: Page, selector: string) => page.locator(selector).first().textContent();
  async function press(page: Page, ...keys: string[]) {
    for (const key of keys) await page.keyboard.press(key);
  }

  it("shows a system and its run, by keyboard, in dark and light", async () => {
    const page = await open(buildImage({ "demo.s": readFileSync(join(ROOT, "examples/demo/demo.s")) }), true);
    expect(await page.locator("h2").allTextContents()).toEqual([
      "Address space",
      "Footprint",
      "Stacks",
      "Schedule",
      "Profile",
      "System",
      "Symbols",
    ]);
    expect(await text(page, ".figures")).toMatch(/(\d+) of \1 proven/);

    await page.focus("#memory canvas");
    const whole = await text(page, "#memory .extent");
    await press(page, "ArrowDown", "Enter");
    expect(await text(page, "#memory .readout")).toMatch(/^\.\w+ · 0x02/);
    await press(page, "+", "+");
    expect(await text(page, "#memory .extent")).not.toBe(whole);

    await page.focus(".treemap button");
    await press(page, "Enter");
    expect(await page.locator(".trail button").allTextContents()).toEqual(["footprint", "run time"]);
    await press(page, "Escape");
    expect(await page.locator(".trail button").count()).toBe(1);

    await page.focus("summary");
    await press(page, "Enter");
    expect(await text(page, "details[open] tbody")).toContain("gyro_body");

    await page.focus("#schedule canvas");
    await press(page, "ArrowDown", "ArrowDown", "]");
    expect(await text(page, "#schedule .readout")).toMatch(/^\w+ runs from .* cycles from cycle/);
    await page.selectOption("#profile select", "gyro");
    expect(await text(page, "#profile tbody")).toMatch(/gyro_body/);
    expect(await text(page, "#profile tbody")).not.toMatch(/control_body/);

    const colours = () =>
      page.evaluate(() => {
        const canvas = document.querySelector("canvas");
        return [
          getComputedStyle(document.body).backgroundColor,
          canvas
            ?.getContext("2d")
            ?.getImageData(canvas.width - 30, 30, 1, 1)
            .data.join(),
        ];
      });
    const dark = await colours();
    await page.click("[aria-label^=Switch]");
    (await colours()).forEach((light, index) => expect(light).not.toBe(dark[index]));
  });

  it("searches 50,000 symbols with few elements, and keeps names as text", async () => {
    const page = await open(manySymbols(50_000));
    expect([await page.title(), await text(page, "h1"), await text(page, "#symbol-0 .name")]).toEqual([
      "a<i>.elf · erc32 report",
      "a<i>.elf",
      MARKUP,
    ]);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.locator("*").count()).toBeLessThan(2000);

    await page.focus(".symbols");
    await press(page, "End");
    expect(await text(page, "[aria-selected=true] .name")).toBe("item_49999");
    await press(page, "/");
    await page.keyboard.insertText("ITEM_4321");
    expect(await text(page, "#symbols .extent")).toBe("11 of 50,001 symbols");
    await press(page, "ArrowDown", "ArrowDown", "Enter");
    expect(await text(page, "#memory .readout")).toMatch(/^item_43210 · 0x02054650/);
  });
});
