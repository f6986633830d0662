// The simulator beside qemu-sparc and SIS, on the programs in workloads/. All times are of whole processes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_BOARD } from "../src/board/board.js";
import { packagePath } from "../src/cli/host.js";
import {
  type BenchOptions,
  ERC32,
  execute,
  isInstalled,
  peakMemory,
  printTable,
  sideBySide,
} from "./measure.js";

const INTEGER = ["bits", "sort", "recursion", "bytecode", "muldiv", "compress"];
const FLOATING = ["matrix", "filter"];
const GCC = ["sparc64-linux-gnu-gcc-12", "-m32", "-mcpu=v7", "-fno-pie", "-fno-stack-protector", "-O2"];
const INCLUDE = packagePath("rts-sources/include");
/** The Linux programs multiply and divide with the same routines as the ERC32 images. */
const SUPPORT = ["multiply", "divide", "wide", "memory"].map((name) =>
  packagePath(`rts-sources/support/${name}.s`),
);

interface Timing {
  instructions: number;
  cycles: number;
  ours: number;
  qemu?: number;
  sis?: number;
}

/** Builds a workload at `scale` percent of its length, and gives the name of its assembly and image. */
function build(name: string, folder: string, scale = 100): string {
  const stem = `${name}-${scale}`;
  const source = packagePath(`bench/workloads/${name}.c`);
  execute(
    [...GCC, "-ffreestanding", `-I${INCLUDE}`, `-DSCALE=${scale}`, "-S", source, "-o", `${stem}.s`],
    folder,
  );
  execute([...ERC32, "build", `${stem}.s`, "-o", `${stem}.elf`], folder);
  return stem;
}

function qemuCommand(stem: string, folder: string): string[] {
  const sources = [`${stem}.s`, packagePath("bench/workloads/linux.s"), ...SUPPORT];
  const flags = ["-nostdlib", "-static", `-Wa,-I${INCLUDE}`, "-Wl,--gc-sections,-z,noexecstack"];
  execute([...GCC, ...flags, ...sources, "-o", `${stem}.linux`], folder);
  return ["qemu-sparc", `${stem}.linux`];
}

/** Each program checks its own result, and a failure ends the benchmark. */
function time(stem: string, { folder, sis }: BenchOptions, flags: string[], qemu?: string[]): Timing {
  const ours = [...ERC32, "run", `${stem}.elf`, ...flags];
  const [own, peer] = sideBySide(qemu ? [ours, qemu] : [ours], folder);
  const slow = sis
    ? execute([sis, "-erc32", "-freq", "20", "-dumbio", "-r", `${stem}.elf`], folder)
    : undefined;
  if ([peer, slow].some((other) => other && !other.stdout.includes(own.stdout.trim()))) {
    throw new Error(`the simulators disagree on the result of ${stem}`);
  }
  // Statistics follow each task, which takes time, so they come from a run of their own.
  execute([...ERC32, "run", `${stem}.elf`, "--stats-json", "stats.json"], folder);
  const { instructions, cycles } = JSON.parse(readFileSync(join(folder, "stats.json"), "utf8")) as Timing;
  return { instructions, cycles, ours: own.seconds, qemu: peer?.seconds, sis: slow?.seconds };
}

const fixed = (value: number | undefined): string => value?.toFixed(2) ?? "";
const ratio = (timing: Timing, peer: "qemu" | "sis"): number | undefined =>
  timing[peer] && timing[peer] / timing.ours;

function row(name: string, timing: Timing): string[] {
  const { instructions, cycles, ours } = timing;
  const rates = [instructions / 1e6, instructions / 1e6 / ours, cycles / DEFAULT_BOARD.clockHz / ours];
  const times = [ours, timing.qemu, ratio(timing, "qemu"), timing.sis, ratio(timing, "sis")];
  return [name, ...rates.map((rate) => rate.toFixed(0)), ...times.map(fixed)];
}

function group(title: string, names: string[], options: BenchOptions): string[][] {
  const timings = names.map((name) => {
    const stem = build(name, options.folder);
    return time(stem, options, [], isInstalled("qemu-sparc") ? qemuCommand(stem, options.folder) : undefined);
  });
  const mean = (peer: "qemu" | "sis"): string => {
    const product = timings.reduce((total, timing) => total * (ratio(timing, peer) ?? 0), 1);
    return product ? fixed(product ** (1 / timings.length)) : "";
  };
  const summary = [`${title}, geometric mean`, "", "", "", "", "", mean("qemu"), "", mean("sis")];
  return [...timings.map((timing, index) => row(names[index], timing)), summary];
}

export function run(options: BenchOptions): void {
  const { folder } = options;
  if (!isInstalled(GCC[0])) return console.log(`skipped: the workloads need ${GCC[0]}`);
  printTable([
    ["workload", "M instr", "MIPS", "x real time", "erc32 s", "qemu s", "x qemu", "SIS s", "x SIS"],
    ...group("integer", INTEGER, options),
    ...group("floating point", FLOATING, options),
    row("tasking", time(build("tasking", folder), options, [])),
    row("sort, interpreter alone", time(build("sort", folder, 30), options, ["--engine", "interpreter"])),
  ]);
  const memory = (name: string, scale: number): string =>
    peakMemory([...ERC32, "run", `${build(name, folder, scale)}.elf`], folder);
  console.log();
  printTable([
    ["peak memory", "short run", "10 times as long"],
    ...["sort", "tasking"].map((name) => [name, memory(name, 30), memory(name, 300)]),
  ]);
}
