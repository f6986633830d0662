import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";
import { runProgram } from "./cli.js";

/** The tools that we did not write and test against: a program that shows each is there, and its package. */
const PEERS = {
  binutils: ["sparc64-linux-gnu-as", "binutils-sparc64-linux-gnu"],
  gcc: ["sparc64-linux-gnu-gcc-12", "gcc-sparc64-linux-gnu"],
  gnat: ["sparc64-linux-gnu-gnatbind-12", "gnat-12-sparc64-linux-gnu"],
  qemu: ["qemu-sparc", "qemu-user"],
  gdb: ["gdb-multiarch", "gdb-multiarch"],
  chromium: ["chromium", "chromium"],
  script: ["script", "bsdutils"],
};

export const findProgram = (name: string) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

/** A suite that needs peers. Without one it is skipped with the reason; under CI=true it fails. */
export function describeWith(peers: (keyof typeof PEERS)[], name: string, body: () => void) {
  const missing = peers.filter((peer) => !findProgram(PEERS[peer][0])).map((peer) => PEERS[peer][1]);
  if (missing.length === 0) {
    describe(name, body);
    return;
  }
  const reason = `needs the Debian package ${missing.join(" and ")}`;
  it(name, (context) => {
    if (process.env.CI === "true") throw new Error(reason);
    console.warn(`skipped: ${name}: ${reason}`);
    context.skip(reason);
  });
}

/** Runs a peer and returns its standard output; throws with its messages if it fails. */
export function peer(program: string, args: string[], cwd?: string) {
  const { status, stdout, stderr } = runProgram(program, args, { cwd });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${status}\n${stderr}`);
  return stdout;
}

export const binutil = (tool: string, args: string[], cwd?: string) =>
  peer(`sparc64-linux-gnu-${tool}`, args, cwd);
export const gnuAs = (args: string[], cwd?: string) => binutil("as", ["-32", "-Av7", ...args], cwd);
export const gnuLd = (args: string[], cwd?: string) => binutil("ld", ["-m", "elf32_sparc", ...args], cwd);
export const gcc = (args: string[], cwd?: string) =>
  binutil("gcc-12", ["-m32", "-mcpu=v7", "-fno-pie", ...args], cwd);
