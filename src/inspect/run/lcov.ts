import { printable } from "../../base/text.js";
import { type Coverage, type CoveredInstruction, byFile, outcomesOf } from "./coverage.js";

/** An LCOV tracefile; `locate` says where a source is. Code without line information has no place in one. */
export function* lcovLines(coverage: Coverage, locate: (file: string) => string): Generator<string> {
  for (const [file, instructions] of byFile(coverage)) {
    if (file === "") continue;
    const placed = instructions.filter(({ line }) => line > 0);
    yield "TN:";
    yield `SF:${printable(locate(file))}`;
    yield* functionRecords(placed.filter(({ entry }) => entry));
    yield* branchRecords(placed.filter(({ taken }) => taken !== null));
    yield* lineRecords(placed);
    yield "end_of_record";
  }
}

function* totals(found: string, hit: string, counts: number[]): Generator<string> {
  yield `${found}:${counts.length}`;
  yield `${hit}:${counts.filter((count) => count > 0).length}`;
}

function* functionRecords(entries: CoveredInstruction[]): Generator<string> {
  for (const { line, routine } of entries) yield `FN:${line},${printable(routine)}`;
  for (const { executed, routine } of entries) yield `FNDA:${executed},${printable(routine)}`;
  const calls = entries.map(({ executed }) => executed);
  yield* totals("FNF", "FNH", calls);
}

/** Each branch instruction of a line is a block of two branches: taken, and not taken. */
function* branchRecords(branches: CoveredInstruction[]): Generator<string> {
  let block = 0;
  for (const [position, branch] of branches.entries()) {
    block = branches[position - 1]?.line === branch.line ? block + 1 : 0;
    for (const [way, count] of outcomesOf(branch).entries()) {
      yield `BRDA:${branch.line},${block},${way},${branch.executed === 0 ? "-" : count}`;
    }
  }
  yield* totals("BRF", "BRH", branches.flatMap(outcomesOf));
}

/** A line counts as often as its most executed instruction. */
function* lineRecords(instructions: CoveredInstruction[]): Generator<string> {
  const counts = new Map<number, number>();
  for (const { line, executed } of instructions) counts.set(line, Math.max(counts.get(line) ?? 0, executed));
  for (const [line, count] of counts) yield `DA:${line},${count}`;
  yield* totals("LF", "LH", [...counts.values()]);
}
