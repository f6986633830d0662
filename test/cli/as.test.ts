import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readElf } from "../../src/elf/read.js";
import { expectSameObject } from "../asm/support.js";
import { ERC32, erc32 } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { describeWith, gcc } from "../support/peers.js";

const read = (folder: string, name: string) => readFileSync(join(folder, name));
const textOf = (folder: string, name: string) =>
  Buffer.from(readElf(read(folder, name), name).sections[0].data).toString("hex");

describe("erc32 as", () => {
  it("takes GNU's flags, from the command line or a file, and reads standard input", () => {
    const cwd = scratchFolder({ "inc/a.inc": ".byte A, B", flags: "-Iinc --defsym A=0x10" });
    const args = ["as", "-32", "-Av7", "-s", "-Qy", "--noexecstack", "@flags", "--defsym=B=-1"];
    expect(erc32(args, { cwd, input: '.include "a.inc"' })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect(textOf(cwd, "a.out")).toBe("10ff");
  });

  it("preprocesses .S files, and writes a listing and rules for make", () => {
    const cwd = scratchFolder({
      "a.S": '#include "my header.h"\n#ifndef GONE\n.byte A, B\n#endif',
      "my header.h": "#define B 2",
    });
    const args = ["as", "-DA=1", "-D", "GONE", "-UGONE", "-MD", "-MP", "-alh=a.lst", "a.S", "-o", "a.o"];
    expect(erc32(args, { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect(textOf(cwd, "a.o")).toBe("0102");
    expect(read(cwd, "a.d").toString()).toBe("a.o: a.S \\\n  my\\ header.h\n\nmy\\ header.h:\n");
    expect(read(cwd, "a.lst").toString()).toMatch(/3 {2}00000000 {2}0102 +\.byte A, B/);
  });

  it("finds the run time's include files", () => {
    const input = '.include "ravenscar.inc"\ntask sensor, priority=10, stack=1024, body=work';
    expect(erc32(["as"], { cwd: scratchFolder(), input })).toMatchObject({ status: 0, stderr: "" });
  });

  it("only preprocesses with -E, keeping the lines' places", () => {
    const cwd = scratchFolder({ "a.S": "#define N 5\n\nmov N, %o0\nnop\n" });
    expect(erc32(["as", "-E", "a.S"], { cwd }).stdout).toBe('# 3 "a.S"\nmov 5, %o0\nnop\n');
  });

  it("leaves the old object whole after an error", () => {
    const cwd = scratchFolder({ "a.s": "bad", "a.o": "old" });
    expect(erc32(["as", "a.s", "-o", "a.o"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("a.s:1:1: error"),
    });
    expect(read(cwd, "a.o").toString()).toBe("old");
  });

  it("does not write over an included file, or write anything else then", () => {
    const cwd = scratchFolder({ "a.s": '.include "b.s"', "b.s": "nop" });
    expect(erc32(["as", "a.s", "-al=a.lst", "-o", "b.s"], { cwd }).status).toBe(1);
    expect([read(cwd, "b.s").toString(), existsSync(join(cwd, "a.lst"))]).toEqual(["nop", false]);
  });

  it("hides warnings with -W, and fails on them with --fatal-warnings", () => {
    const cwd = scratchFolder({ "a.s": "ldd [%o0], %o1" });
    expect(erc32(["as", "--fatal-warnings", "a.s"], { cwd }).status).toBe(1);
    expect(existsSync(join(cwd, "a.out"))).toBe(false);
    expect(erc32(["as", "-W", "a.s"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  it.each([
    ["-64", "-m32"],
    ["--defsym=A", "NAME=NUMBER"],
    ["--fatal-warning", "--fatal-warnings"],
  ])("refuses %s as bad usage", (flag, cure) => {
    expect(erc32(["as", flag])).toMatchObject({ status: 2, stderr: expect.stringContaining(cure) });
  });
});

describeWith(["binutils", "gcc"], "erc32 as under gcc", () => {
  it("gives the object that GNU as gives", () => {
    const folder = scratchFolder();
    writeFileSync(
      join(folder, "as"),
      `#!/bin/sh\ntouch used\nexec "${process.execPath}" "${ERC32}" as "$@"\n`,
    );
    chmodSync(join(folder, "as"), 0o755);
    const compile = ["-O2", "-g", "-pipe", "-c", join(ROOT, "test/asm/programs/machine.c"), "-o"];
    gcc([...compile, "gnu.o"], folder);
    gcc(["-B", `${folder}/`, ...compile, "ours.o"], folder);
    expect(existsSync(join(folder, "used"))).toBe(true);
    expectSameObject(read(folder, "ours.o"), read(folder, "gnu.o"));
  });
});
