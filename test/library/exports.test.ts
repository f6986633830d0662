import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as library from "../../src/index.js";
import { runProgram } from "../support/cli.js";
import { ROOT } from "../support/files.js";

it("exports these values, from the bundle too", async () => {
  const names = "assemble build formatDiagnostic inspectMap inspectSize inspectStacks link load".split(" ");
  expect(Object.keys(library).sort()).toEqual(names);
  const script = 'console.log(Object.keys(await import("erc32-toolchain")).join(" "))';
  const { stdout } = runProgram(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT });
  expect(stdout.trim().split(" ")).toEqual(names);
});

it("exports these types", () => {
  const lists = readFileSync(`${ROOT}src/index.ts`, "utf8").matchAll(/^export (?:type )?\{([^}]*)\}/gm);
  expect([...lists].flatMap(([, list]) => list.match(/\b[A-Z]\w+/g) ?? []).sort()).toEqual(
    `AssembleOptions AssembleResult Board BuildOptions BuildResult Device DevicePort DeviceWiring Diagnostic
     Inspection LinkOptions LoadOptions LoadResult Machine MemoryMap RunOptions Sizes Snapshot Stacks Stimulus Stop`.split(
      /\s+/,
    ),
  );
});

it("assembles, links, loads and steps", () => {
  const { object } = library.assemble({
    input: "a.s",
    files: { "a.s": ".global _start\n_start: mov N, %o0\n ld [%g0], %o1" },
  });
  const { image } = library.link({ inputs: ["a.o"], files: { "a.o": object }, symbols: { N: 42 } });
  const { machine, symbols } = library.load(image);
  machine.step();
  expect([machine.register("o0"), machine.register("pc"), machine.cycles]).toEqual([
    42,
    symbols.get("_start") + 4,
    1,
  ]);
});

it("ends a run when every task is blocked for ever", () => {
  const source =
    '.include "ravenscar.inc"\nsuspension_object s\n.global main\nmain: set s, %o0\n call rts_suspend_until_true\n nop\n unimp';
  const { image } = library.build({ inputs: ["a.s"], files: { "a.s": source } });
  expect(library.load(image).machine.run()).toEqual({ reason: "asleep" });
});

it.each([
  ["assemble", { input: "none.s" }, "cannot read 'none.s'"],
  ["link", { inputs: ["none.o"] }, "cannot read 'none.o'"],
  ["build", { inputs: ["a.s"], files: { "a.s": "\n frob" } }, "a.s:2:2: error"],
  ["build", { inputs: [], board: { ramSize: 5 } }, "cannot have 5 bytes of RAM"],
  ["load", new Uint8Array(9), "not an image"],
  ["inspectMap", new Uint8Array(9), "ELF"],
  ["inspectSize", new Uint8Array(9), "ELF"],
  ["inspectStacks", new Uint8Array(9), "ELF"],
])("%s reports a problem as data", (name, argument, message) => {
  expect(library[name](argument).diagnostics.map(library.formatDiagnostic)).toEqual([
    expect.stringContaining(message),
  ]);
});
