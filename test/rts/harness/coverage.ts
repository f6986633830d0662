// Adds up what the tests of one file have executed of the run time.
import { afterAll, beforeAll } from "vitest";
import { ExecutionCounter } from "../../../src/debug/execution-counter.js";
import type { ElfFile } from "../../../src/elf/model.js";
import { coverageOf, isCovered, mergeCoverage } from "../../../src/inspect/run/coverage.js";
import type { Machine } from "../../../src/sim/machine.js";
import { linkProgram, type Variant } from "./link.js";

const NOTHING = { at: () => 0 };

let runs: { variant: Variant; image: ElfFile; counts: ExecutionCounter }[] | undefined;

/** Called at the top of a test file, makes its runs count. Files share a worker, so the others' must not. */
export function measureCoverage() {
  beforeAll(() => void (runs = []));
  afterAll(() => (runs = undefined));
}

/** From now on, what `machine` executes counts for `variant`. */
export function countCoverage(variant: Variant, image: ElfFile, machine: Machine) {
  runs?.push({ variant, image, counts: new ExecutionCounter(machine) });
}

/**
 * The instructions in the source files that match `files` that have not run, or as branches have not gone both
 * ways. Routines that no test has even linked count too.
 */
export function uncovered(variant: Variant, files: RegExp) {
  const { image } = linkProgram(variant, "leaf main; nop", { whole: true });
  const own = (runs ?? []).filter((run) => run.variant === variant);
  const linked = mergeCoverage(own.map((run) => coverageOf(run.image, run.counts)));
  const lines = new Set(linked.map(({ file, line }) => `${file}:${line}`));
  const unlinked = coverageOf(image, { executed: NOTHING, taken: NOTHING }).filter(
    ({ file, line }) => !lines.has(`${file}:${line}`),
  );
  const instructions = [...linked, ...unlinked].filter(({ file }) => files.test(file));
  if (instructions.length === 0) throw new Error(`no source file matches ${files}`);
  return instructions
    .filter((instruction) => !isCovered(instruction))
    .map(({ file, line, executed, taken }) => `${file}:${line} ran ${executed} times, branched ${taken}`);
}
