// A new user's slips on the command line: each message must lead to the cure, and no file may be lost.
import { chmodSync, readFileSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { adviceOnGccFlag } from "../../src/cli/gcc-flags.js";
import { readInput } from "../../src/cli/host.js";
import { OutputFile, writeOutput } from "../../src/cli/output-files.js";
import { buildImage } from "../support/build.js";
import { ERC32, erc32, runProgram } from "../support/cli.js";
import { scratchFolder } from "../support/files.js";

const MAIN = ".global main\nmain: retl\n clr %o0\n";
const helpOf = (work) => {
  try {
    work();
  } catch ({ diagnostics }) {
    return diagnostics[0].help;
  }
};

it.each([
  ["-c", "erc32 as"],
  ["-g3", "leave it out"],
  ["-std=c99", "--cflags=-std=c99"],
  ["-gnatwa", "--adaflags=-gnatwa"],
  ["-nostdlib", "--no-runtime"],
  ["-Wl,-Map=x", "erc32 map"],
])("knows what to do for GCC's %s", (flag, advice) => {
  expect(adviceOnGccFlag(flag)).toContain(advice);
});

it("gives that advice after the usage error", () => {
  expect(erc32(["build", "-O1", "a.c", "-Wall"])).toMatchObject({
    status: 2,
    stderr: "error: unknown option '-Wall'\nhelp: pass it to the compiler with --cflags=-Wall\n",
  });
});

it("asks for a command before a file", () => {
  expect(erc32(["hello.s"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("erc32 run hello.s"),
  });
});

it.each(["helo.s", "hello"])("suggests the file that %s stands for", (name) => {
  const folder = scratchFolder({ "hello.s": "" });
  expect(helpOf(() => readInput(`${folder}/${name}`))).toBe(`did you mean '${folder}/hello.s'?`);
});

it("warns of an ELF image named as another format, and of building flags for an image", () => {
  const cwd = scratchFolder({ "a.s": MAIN });
  expect(erc32(["build", "a.s", "-o", "a.hex"], { cwd }).stderr).toContain("erc32 convert");
  expect(erc32(["run", "a.hex", "-DX", "--ram", "8M"], { cwd, env: { ERC32_CC: "gcc" } })).toMatchObject({
    status: 0,
    stderr: "warning: -D has no effect: 'a.hex' is already built\n",
  });
});

it("keeps a source from an image and from a run's results, but not from another source", () => {
  const path = `${scratchFolder({ "main.s": "mine" })}/main.s`;
  expect(() => writeOutput(path, buildImage({ "a.s": MAIN }))).toThrow("looks like a source");
  expect(() => new OutputFile(path)).toThrow("looks like a source");
  expect(readFileSync(path, "utf8")).toBe("mine");
  writeOutput(path, "preprocessed");
  expect(readFileSync(path, "utf8")).toBe("preprocessed");
});

it("refuses one name for two outputs", () => {
  const folder = scratchFolder();
  const first = new OutputFile(`${folder}/out.json`);
  expect(() => new OutputFile(`${folder}/./out.json`)).toThrow("two outputs");
  first.commit("first");
  expect(readdirSync(folder)).toEqual(["out.json"]);
});

it.runIf(process.platform === "linux")("keeps to the first cause once a write has failed", () => {
  const file = new OutputFile("/dev/full");
  expect(() => file.write(new Uint8Array(1))).toThrow("the disk is full");
  expect(() => file.commit("more")).toThrow("the disk is full");
});

it("keeps a UART's old file if the run cannot start", () => {
  const cwd = scratchFolder({ "a.bin": new Uint8Array([1, 0, 0, 0]), log: "old" });
  const { stderr } = erc32(["run", "a.bin", "--uart-a", "file:log", "--uart-b", "file:."], { cwd });
  expect([stderr, readFileSync(`${cwd}/log`, "utf8")]).toEqual([expect.stringContaining("folder"), "old"]);
});

it("tells make where erc32 is, if that is not on the path", () => {
  const { stderr } = erc32(["init", "."], { cwd: scratchFolder(), env: { PATH: "" } });
  expect(stderr).toMatch(/`make run ERC32=.*bin\/erc32\.js/);
});

it("starts no project rather than half of one", () => {
  const cwd = scratchFolder();
  const script = 'trap "" XFSZ; ulimit -f 1; "$@" init .';
  expect(runProgram("bash", ["-c", script, "-", process.execPath, ERC32], { cwd }).status).toBe(1);
  expect(readdirSync(cwd)).toEqual([]);
});

it("leaves the old image and no scratch folder after Ctrl-C in mid-build", () => {
  // Stands in for GCC, and interrupts the build once that has made its scratch folder.
  const cc = '#!/bin/sh\n[ "$1" = -v ] && echo "Target: sparc-elf" >&2 || { kill -INT $PPID; sleep 1; }\n';
  const cwd = scratchFolder({ cc, "a.c": "", "a.elf": "old" });
  chmodSync(`${cwd}/cc`, 0o755);
  const { status, stderr } = erc32(["build", "a.c", "--cc", "./cc"], { cwd, env: { TMPDIR: cwd } });
  expect([status, stderr, readdirSync(cwd)]).toEqual([130, "", ["a.c", "a.elf", "cc"]]);
  expect(readFileSync(`${cwd}/a.elf`, "utf8")).toBe("old");
});
