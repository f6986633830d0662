// Objects and assembly that were made outside `build`.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { inspectMap, load } from "../../src/index.js";
import { buildImage } from "../support/build.js";
import { runProgram } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { describeWith } from "../support/peers.js";

const printing = (format) => `
  .section .rodata
format: .asciz "${format}"
  .text
  .global main
main: set format, %o0
  ba printf
   nop
`;

it.each([
  ["%5.1f", true],
  ["%d of", false],
  ["\\1%f\\2", false],
])("links printf's floating point for '%s': %s", (format, linked) => {
  expect(load(buildImage({ "a.s": printing(format) })).symbols.has("printf_float")).toBe(linked);
});

describeWith(["binutils"], "GNU as", () => {
  it("takes ravenscar.inc twice, as a C source with two declarations gives it", () => {
    const declaring = (name) => `.include "ravenscar.inc"\ntask ${name}, body=main\n`;
    const cwd = scratchFolder({
      "a.s": `${declaring("one")}${declaring("two")}.global main\nmain: ba,a main\n`,
    });
    const args = ["-32", "-Av7", `-I${ROOT}rts-sources/include`, "a.s", "-o", "a.o"];
    expect(runProgram("sparc64-linux-gnu-as", args, { cwd }).stderr).toBe("");
    const { tasks } = inspectMap(buildImage({ "a.o": readFileSync(`${cwd}/a.o`) })).report;
    expect(tasks.map(({ name }) => name)).toEqual(expect.arrayContaining(["one", "two"]));
  });
});
