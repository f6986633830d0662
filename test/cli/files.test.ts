import { lstatSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { ERC32, erc32, runProgram } from "../support/cli.js";
import { scratchFolder } from "../support/files.js";

const IMAGE = new Uint8Array(40_000).fill(1);
const convert = (cwd, output) => erc32(["convert", "in.bin", "-O", "srec", "-o", output], { cwd });
const shell = (cwd, script) => runProgram("bash", ["-c", script, "-", process.execPath, ERC32], { cwd });

it("refuses an output that is an input, under any name", () => {
  const cwd = scratchFolder({ "in.bin": IMAGE });
  symlinkSync("in.bin", `${cwd}/alias`);
  for (const output of ["./in.bin", "alias"]) {
    expect(convert(cwd, output)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("also the input"),
    });
  }
  expect(readFileSync(`${cwd}/in.bin`).equals(IMAGE)).toBe(true);
});

it("keeps the old file, and leaves nothing else, when a write fails part way", () => {
  const cwd = scratchFolder({ "in.bin": IMAGE, "out.srec": "old" });
  const { status, stderr } = shell(cwd, 'trap "" XFSZ; ulimit -f 8; "$@" convert in.bin -o out.srec');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write 'out.srec'/)]);
  expect(readFileSync(`${cwd}/out.srec`, "utf8")).toBe("old");
  expect(readdirSync(cwd)).toEqual(["in.bin", "out.srec"]);
});

it.runIf(process.platform === "linux")("says when the disk is full", () => {
  const { stderr } = convert(scratchFolder({ "in.bin": IMAGE }), "/dev/full");
  expect(stderr).toBe("error: cannot write '/dev/full': the disk is full\n");
});

it.each([
  [".", "it is a folder"],
  ["in.bin/out", "a part of the path is not a folder"],
])("says why it cannot write %s", (output, cause) => {
  expect(convert(scratchFolder({ "in.bin": IMAGE }), output).stderr).toBe(
    `error: cannot write '${output}': ${cause}\n`,
  );
});

it.runIf(process.platform === "linux")("gives up on a folder that cannot be made", () => {
  const { status, stderr } = convert(scratchFolder({ "in.bin": IMAGE }), "/proc/none/out");
  expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write '/proc/none/out'")]);
});

it("writes through a symbolic link", () => {
  const cwd = scratchFolder({ "in.bin": IMAGE, real: "old" });
  symlinkSync("real", `${cwd}/link`);
  convert(cwd, "link");
  expect(lstatSync(`${cwd}/link`).isSymbolicLink()).toBe(true);
  expect(readFileSync(`${cwd}/real`, "utf8")).toMatch(/^S0/);
});

it("waits for a slow writer on a non-blocking standard input", () => {
  // Node makes a pipe non-blocking when process.stdin is first touched.
  const node = '"$1" --import data:text/javascript,process.stdin "$2"';
  const script = `(sleep 1; cat in.bin) | ${node} convert - -O binary -o out`;
  const cwd = scratchFolder({ "in.bin": IMAGE });
  expect(shell(cwd, script)).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(`${cwd}/out`).equals(IMAGE)).toBe(true);
});

it("survives a closed pipe", () => {
  const script = 'set -o pipefail; "$@" convert in.bin -O srec -o - | head -c 2';
  expect(shell(scratchFolder({ "in.bin": IMAGE }), script)).toEqual({ status: 0, stdout: "S0", stderr: "" });
});

it("names a missing input", () => {
  expect(convert(scratchFolder(), "out")).toMatchObject({
    status: 1,
    stderr: "error: cannot read 'in.bin': no such file or folder\n",
  });
});
