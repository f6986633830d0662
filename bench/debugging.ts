// What each way of observing a run costs the host, on the tasking workload. All times are of whole processes.
import { packagePath } from "../src/cli/host.js";
import { type BenchOptions, ERC32, execute, peakMemory, printTable, sideBySide } from "./measure.js";

const RUN = [...ERC32, "run", "tasking.elf"];

function compare(time: string, flagSets: string[], folder: string): void {
  const commands = flagSets.map((flags) => [...RUN, "--for", time, ...flags.split(" ").filter(Boolean)]);
  const times = sideBySide(commands, folder, 2).map(({ seconds }) => seconds);
  printTable([
    [`for ${time}`, "seconds", "x first"],
    ...flagSets.map((flags, at) => [
      flags || "(plain)",
      times[at].toFixed(2),
      (times[at] / times[0]).toFixed(2),
    ]),
  ]);
  console.log();
}

export function run({ folder }: BenchOptions): void {
  execute([...ERC32, "build", packagePath("bench/workloads/tasking.c"), "-o", "tasking.elf"], folder);
  compare("30s", ["--no-stack-check", "", "--trace-last 100", "--stats", "--timeline /dev/null"], folder);
  compare("3s", ["--engine interpreter", "--coverage", "--cpu-profile /dev/null"], folder);

  const memory = (flag: string, ...times: string[]): string[] => [
    `${flag}, for ${times.join(" and ")}`,
    ...times.map((time) => peakMemory([...RUN, "--for", time, flag, "/dev/null"], folder)),
  ];
  printTable([
    ["peak memory", "short", "10 times as long"],
    memory("--trace-file", "0.3s", "3s"),
    memory("--timeline", "6s", "60s"),
  ]);
}
