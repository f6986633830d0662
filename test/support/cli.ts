import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./files.js";

export const ERC32 = join(ROOT, "bin/erc32.js");

interface RunOptions {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

export function runProgram(program: string, args: string[], { cwd, input, env }: RunOptions = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    input: input ?? "",
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 110_000,
  });
  // A program may end without reading its input.
  if (error && (error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  return { status, stdout, stderr };
}

/** Runs the bundled command. */
export const erc32 = (args: string[], options?: RunOptions) =>
  runProgram(process.execPath, [ERC32, ...args], options);
