// Adds up what the tests of one file have executed of the run time.
import { afterAll, beforeAll } from "vitest";
import type { ExecutionCounter } from "../../../src/debug/execution-counter.js";
import type { ElfFile } from "../../../src/elf/model.js";
import { type Coverage, isCovered } from "../../../src/inspect/run/coverage.js";
import { tools } from "./bundled.js";
import { linkProgram, type Variant } from "./link.js";
import { returnRigs } from "./rig.js";

const { coverageOf, mergeCoverage } = tools;
const NOTHING = { at: () => 0 };

let totals: Map<Variant, Coverage[]> | undefined;

export const measuringCoverage = () => totals !== undefined;

/** Called at the top of a test file, makes its runs count. Files share a worker, so the others' must not. */
export function measureCoverage() {
  beforeAll(() => void (totals = new Map()));
  afterAll(() => {
    returnRigs();
    totals = undefined;
  });
}

/** Moves a run's counts out of `counter`, into the variant's total. */
export function addCoverage(variant: Variant, image: ElfFile, counter: ExecutionCounter) {
  const ours = coverageOf(image, counter).filter(({ file }) => file.startsWith("rts-sources/"));
  totals?.set(variant, [...(totals.get(variant) ?? []), ours]);
  for (const counts of [counter.executed, counter.taken]) {
    for (const [address, count] of [...counts.entries()]) counts.add(address, -count);
  }
}

/**
 * The instructions in the source files that match `files` that have not run, or as branches have not gone both
 * ways. Routines that no test has even linked count too.
 */
export function uncovered(variant: Variant, files: RegExp) {
  returnRigs();
  const linked = mergeCoverage(totals?.get(variant) ?? []);
  const lines = new Set(linked.map(({ file, line }) => `${file}:${line}`));
  const { image } = linkProgram(variant, "leaf main; nop", { whole: true });
  const unlinked = coverageOf(image, { executed: NOTHING, taken: NOTHING }).filter(
    ({ file, line }) => !lines.has(`${file}:${line}`),
  );
  const instructions = [...linked, ...unlinked].filter(({ file }) => files.test(file));
  if (instructions.length === 0) throw new Error(`no source file matches ${files}`);
  return instructions
    .filter((instruction) => !isCovered(instruction))
    .map(({ file, line, executed, taken }) => `${file}:${line} ran ${executed} times, branched ${taken}`);
}
