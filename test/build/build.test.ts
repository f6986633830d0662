import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { writeArchive } from "../../src/elf/archive.js";
import { assemble, inspectMap, inspectStacks, load } from "../../src/index.js";
import { buildImage, tryBuild } from "../support/build.js";
import { erc32 } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";

const returning = (value) => `.global main\nmain: retl\n mov ${value}, %o0\n`;
const withTasks = (...stacks) => `
  .include "ravenscar.inc"
  ${stacks.map((stack, at) => `task t${at}, stack=${stack}, body=body`).join("\n")}
  ${returning(0)}
  .type body, #function
body: save %sp, -200, %sp
  call rts_exit
   mov 7, %o0
  .size body, . - body
`;
const object = (text) => assemble({ input: "a.s", files: { "a.s": text } }).object;
const statusOf = (image) => load(image).machine.run({ untilCycle: 1e6 }).status;

describe("the run time", () => {
  it("is zfp, with only the units in use, for a program without tasks", () => {
    const image = buildImage({ "a.s": returning(3) });
    expect([inspectMap(image).report.profile, statusOf(image)]).toEqual(["zfp", 3]);
    expect(
      [...load(image).symbols.keys()].filter((name) => /^(rts_lock|rts_put_hex|\.udiv)$/.test(name)),
    ).toEqual([]);
  });

  it("follows the archive members that are used, and no others", () => {
    const library = writeArchive([{ name: "tasks.o", bytes: object(withTasks("auto")) }]);
    expect(statusOf(buildImage({ "lib.a": library }))).toBe(7);
    expect(inspectMap(buildImage({ "lib.a": library, "a.s": returning(0) })).report.profile).toBe("zfp");
  });

  it("names a feature that the chosen profile lacks", () => {
    const { messages } = tryBuild({ "a.s": `${returning(0)} .word rts_clock` }, { profile: "zfp" });
    expect(messages).toContain("the real-time clock ('rts_clock'), which the zfp profile does not have");
  });
});

describe("an image that does not fit", () => {
  const board = { ramSize: 256 * 1024 };

  it("is refused with the need, the limit, who takes it, and the cures", () => {
    const { image, messages } = tryBuild({ "a.s": withTasks(200_000, 70_000) }, { board });
    expect(image).toBeUndefined();
    const [, needed, excess] =
      /needs ([\d,]+) bytes of RAM, but the board has 262,144 \(([\d,]+) too many/.exec(messages);
    expect(needed.replace(",", "") - excess.replace(",", "")).toBe(262_144);
    expect(messages).toMatch(/task stacks +[\d,]+ +t0 200,000 · t1 70,000/);
    expect(messages).toMatch(/help: 't0' can use at most \d+ bytes of its stack; or link with --ram 512K/);
  });

  it("names large data, and does not blame stacks that could not make room", () => {
    const { messages } = tryBuild(
      { "a.s": `${withTasks(1024)} .word frames\n .common frames, 600000, 8` },
      { board },
    );
    expect(messages).toMatch(/code and data +[\d,]+ +frames 600,000[^]*help: link with --ram 1M$/);
  });

  it("is refused when a script claims more RAM than the board has", () => {
    const script = "MEMORY { RAM : ORIGIN = 0x2000000, LENGTH = 8M } SECTIONS { .text : { *(.text) } > RAM }";
    const files = { "a.s": ".global _start\n_start: .skip 300000", "a.ld": script };
    const { messages } = tryBuild(files, { inputs: ["a.s"], script: "a.ld", runtime: false, board });
    expect(messages).toContain(
      "section '.text' reaches 0x020493df, but the board's 256K of RAM ends at 0x0203ffff",
    );
  });

  it("leaves no image, and an older one whole", () => {
    const cwd = scratchFolder({ "a.s": withTasks(300_000), "old.elf": "old" });
    for (const output of ["new.elf", "old.elf"]) {
      expect(erc32(["build", "a.s", "--ram", "256K", "-o", output], { cwd }).status).toBe(1);
    }
    expect([existsSync(`${cwd}/new.elf`), readFileSync(`${cwd}/old.elf`, "utf8")]).toEqual([false, "old"]);
  });
});

describe("stacks", () => {
  it.each(["ravenscar", "extended"])("declared auto get exactly their bound (%s)", (profile) => {
    const image = buildImage({ "a.s": withTasks("auto", 4000, "auto") }, { profile });
    const margins = inspectStacks(image).report.tasks.map(({ margin }) => margin);
    expect([margins[0], margins[1] > 0, margins[2], statusOf(image)]).toEqual([0, true, 0, 7]);
  });

  const recursive = (stack) => withTasks(stack).replace("call rts_exit", "call body");

  it("declared auto are never guessed", () => {
    expect(tryBuild({ "a.s": recursive("auto") }).messages).toMatch(
      /is recursive[^]*error: 't0' has stack=auto/,
    );
  });

  it("without a bound are a warning, or on request an error", () => {
    expect(tryBuild({ "a.s": recursive(999) }).image).toBeDefined();
    expect(tryBuild({ "a.s": recursive(999) }, { requireStackBounds: true }).image).toBeUndefined();
  });

  it("that are too small are an error, or on request a warning", () => {
    expect(tryBuild({ "a.s": withTasks(320) }).messages).toMatch(/^error: task 't0' can use/);
    expect(tryBuild({ "a.s": withTasks(320) }, { allowStackOverflow: true }).messages).toMatch(
      /^warning: task 't0'/,
    );
  });
});

it("reports the errors of every input in one run", () => {
  const { messages } = tryBuild({ "a.s": "frob", "b.S": "#error two", "c.ld": "" });
  expect(messages).toMatch(/a\.s:1[^]*b\.S:1[^]*name a linker script with -T/);
});

it("finds an included file beside its source", () => {
  const files = { "src/a.s": `.include "value.inc"\n${returning("VALUE")}`, "src/value.inc": "VALUE = 9" };
  expect(statusOf(buildImage(files, { inputs: ["src/a.s"] }))).toBe(9);
});

it("passes -D, --defsym and the board on", () => {
  const cwd = scratchFolder({ "a.S": returning("A + B") });
  expect(erc32(["build", "a.S", "-DA=4", "--defsym", "B=0x10", "--ram", "1MiB"], { cwd }).stderr).toBe("");
  const { machine } = load(readFileSync(`${cwd}/a.elf`));
  expect([machine.run().status, machine.board.ramSize]).toEqual([20, 1 << 20]);
});

it("gives the same bytes in any folder, with no trace of where it is installed", () => {
  const [first, second] = [0, 1].map(() => {
    const cwd = scratchFolder({ "a.s": withTasks("auto") });
    erc32(["build", "a.s"], { cwd });
    return readFileSync(`${cwd}/a.elf`);
  });
  expect([first.equals(second), first.includes(`${ROOT}rts-sources`)]).toEqual([true, false]);
});
