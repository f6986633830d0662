import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { alignTable } from "../src/base/table.js";
import { packagePath } from "../src/cli/host.js";

export interface BenchOptions {
  /** An empty folder, removed afterwards. */
  folder: string;
  /** The path of SIS, if it is to be measured too. */
  sis?: string;
}

export interface Measurement {
  /** The wall-clock time of the whole process: the least of the runs, since noise only adds. */
  seconds: number;
  stdout: string;
}

export const ERC32 = [process.execPath, packagePath("bin/erc32.js")];

export function isInstalled(program: string): boolean {
  return spawnSync(program, ["--version"]).error === undefined;
}

/** Runs a command once, and throws if it fails. */
export function execute([program, ...args]: string[], cwd: string): Measurement {
  const start = performance.now();
  const result = spawnSync(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"], maxBuffer: 1 << 28 });
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== 0) {
    throw new Error(
      `${program} ${args.slice(0, 8).join(" ")} failed: ${result.error?.message ?? result.stderr}`,
    );
  }
  return { seconds, stdout: result.stdout.toString() };
}

/** Times commands in turn, round after round, so that a busy moment hurts them all alike. */
export function sideBySide(commands: string[][], cwd: string, rounds = 3): Measurement[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => execute(command, cwd)));
  return runs.reduce((best, round) =>
    best.map((run, at) => (round[at].seconds < run.seconds ? round[at] : run)),
  );
}

/** A command's peak resident memory, from GNU time; "?" without it. */
export function peakMemory(command: string[], cwd: string): string {
  if (!existsSync("/usr/bin/time")) return "?";
  const report = join(cwd, "peak-memory");
  execute(["/usr/bin/time", "-f", "%M", "-o", report, ...command], cwd);
  return `${Math.round((Number(readFileSync(report, "utf8")) * 1024) / 1e6)} MB`;
}

/** The first column is left-aligned, the rest right-aligned. */
export function printTable(rows: string[][]): void {
  console.log(alignTable(rows, "l".padEnd(rows[0].length, "r")).join("\n"));
}
