import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readElf } from "../../src/elf/read.js";
import { writeElf } from "../../src/elf/write.js";
import { footprint } from "../../src/inspect/footprint.js";
import { buildImage } from "../support/build.js";
import { ERC32, erc32, runProgram } from "../support/cli.js";
import { scratchFolder } from "../support/files.js";
import { system } from "./support.js";

const bytes = buildImage(
  system(
    "task calm, stack=512, body=rest; task wild, body=dive; fn rest; frame 104; forever; end rest; fn dive; frame 96; do dive; end dive",
  ),
  { board: { ramSize: 256 << 10 } },
);
const run = (args: string[], files = {}) => erc32(args, { cwd: scratchFolder({ "a.elf": bytes, ...files }) });

it("stack --json gives each task's name, size and worst case", () => {
  expect(JSON.parse(run(["stack", "a.elf", "--json"]).stdout).tasks).toMatchObject([
    { name: "calm", size: 512, worstCase: 344, margin: 168 },
    { name: "wild", size: 4096, worstCase: null },
    { name: "main" },
  ]);
});

it("stack shows the margins, the chains and what is unknown", () => {
  const { stdout } = run(["stack", "a.elf"]);
  expect(stdout).toMatch(/^calm +512 +344 +168 +█+░+ +67\.2%\nwild +4,096 +unknown/m);
  expect(stdout).toMatch(/ 104 +rest +a\.s:\d+\n[^]*unknown: 'dive' is recursive \(a\.s:\d+\)/);
});

it("size --budget fails one byte over, and still prints", () => {
  const size = footprint(readElf(bytes, "a"));
  expect(run(["size", "a.elf", "--budget", `${size}`]).status).toBe(0);
  const { status, stdout, stderr } = run([
    "size",
    "a.elf",
    "--json",
    "--diff",
    "a.elf",
    "--budget",
    `${size - 1}`,
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("(1 too many)")]);
  expect(JSON.parse(stdout)).toMatchObject({
    footprint: size,
    diff: { footprint: { change: 0 }, symbols: [] },
  });
});

it("map knows the board, and keeps a name's control characters from the terminal", () => {
  const image = readElf(bytes, "a");
  const symbols = image.symbols.map((each) =>
    each.name === "rest" ? { ...each, name: "re\x1b[2Jst" } : each,
  );
  const { stdout } = run(["map", "b.elf", "--symbols"], { "b.elf": writeElf({ ...image, symbols }) });
  expect(stdout).toMatch(/^RAM +0x02000000 +262,144 /m);
  expect(stdout).toContain("[2Jst");
  expect(stdout).not.toContain("\x1b");
});

it("dis survives a closed pipe", () => {
  const cwd = scratchFolder({ "a.elf": bytes });
  const { stdout, stderr } = runProgram(
    "sh",
    ["-c", '"$0" "$1" dis a.elf | head -n 1', process.execPath, ERC32],
    { cwd },
  );
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^Address .* \.trap_table\n$/), ""]);
});

it("a source is not an image", () => {
  expect(run(["size", "a.s"], { "a.s": "nop" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("erc32 build a.s"),
  });
});

it("report leaves an old page alone when it fails", () => {
  const cwd = scratchFolder({ "a.elf": bytes, "a.html": "old", "run.json": "{" });
  expect(erc32(["report", "a.elf", "--run", "run.json"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "a.html"), "utf8")).toBe("old");
});
