import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { COMMANDS } from "../../src/cli/command-list.js";
import { ERC32, erc32, runProgram } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { describeWith } from "../support/peers.js";

describe.each(COMMANDS.map(({ name }) => name))("erc32 %s", (name) => {
  it("has an example in its help", () => {
    const { status, stdout } = erc32([name, "--help"]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(new RegExp(`Examples?:\\n[^]*erc32[ -]${name} `)),
    ]);
  });

  it("suggests a flag for a mistyped one", () => {
    const { status, stderr } = erc32([name, "--hlep", "x"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/did you mean '?--help/i)]);
  });
});

it("suggests a command for a mistyped one", () => {
  expect(erc32(["biuld"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/did you mean '?build/i),
  });
});

it("prints the package's version", () => {
  expect(erc32(["--version"]).stdout).toBe(`${JSON.parse(readFileSync(`${ROOT}package.json`)).version}\n`);
});

it("takes a bad flag value as bad usage", () => {
  const { status, stderr } = erc32(["build", "a.s", "--ram", "3M"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--ram.*a power of two from 256K to 32M/)]);
});

function startsProject(language) {
  it(`starts a project in ${language} that make runs, in a folder with a space and an accent`, () => {
    const folder = `${scratchFolder()}/mon été`;
    expect(erc32(["init", folder, "--language", language]).status).toBe(0);
    const made = runProgram("make", ["-s", "run", `ERC32="${process.execPath}" "${ERC32}"`], { cwd: folder });
    expect(made).toEqual({ status: 0, stdout: "tick 1\ntick 2\ntick 3\n", stderr: "" });
  });
}

describe("init", () => {
  startsProject("asm");
  describeWith(["gcc"], "with GCC", () => startsProject("c"));
  describeWith(["gnat"], "with GNAT", () => startsProject("ada"));

  it("writes nothing if it would overwrite a file", () => {
    const folder = scratchFolder({ "main.s": "mine" });
    expect(erc32(["init", folder])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("already exists"),
    });
    expect(readdirSync(folder)).toEqual(["main.s"]);
  });
});

it("stands in for GNU as, ar and ld in a Makefile", () => {
  const cwd = scratchFolder({
    Makefile:
      "a.elf: start.o libhalt.a\n\t$(LD) -Ttext=0x2000000 -o $@ start.o -L. -lhalt\nlibhalt.a: halt.o\n\t$(AR) rcs $@ $^\n",
    "start.s": "\t.global _start\n_start: call halt\n\t mov 42, %g3\n",
    "halt.s": "\t.global halt\nhalt: wr %g0, 0x80, %psr\n\tmov 1, %g1\n\tmov 5, %g2\n\tnop\n\tta 0\n",
  });
  const tools = ["AS", "AR", "LD"].map((tool) => `${tool}="${ROOT}bin/erc32-${tool.toLowerCase()}.js"`);
  expect(runProgram("make", ["-s", ...tools], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(erc32(["run", "a.elf"], { cwd }).status).toBe(42);
});
