import type { Style } from "../../base/style.js";
import { alignTable } from "../../base/table.js";
import { printable } from "../../base/text.js";
import { formatCount } from "../../base/units.js";
import { type Coverage, byFile, isCovered, outcomesOf } from "./coverage.js";

/** Keeps a row on one line of a terminal. The LCOV file has them all. */
const MAX_RANGES_SHOWN = 6;

/** A table with a row for each source file, and the lines where something was missed. */
export function coverageSummary(coverage: Coverage, style: Style): string[] {
  const heading = ["Coverage", "Instructions", "", "Branches", "", "Lines not fully covered"];
  const rows = byFile(coverage).map(([file, instructions]) => {
    const name = file === "" ? "(no line information)" : printable(file);
    return [`  ${name}`, ...scores(instructions, style), file === "" ? "" : missedLines(instructions)];
  });
  return alignTable([heading.map(style.bold), ...rows, ["  total", ...scores(coverage, style)]], "lrrrr");
}

function scores(coverage: Coverage, style: Style): string[] {
  const executions = coverage.map(({ executed }) => executed);
  return [executions, coverage.flatMap(outcomesOf)].flatMap((counts) => {
    if (counts.length === 0) return ["-", ""];
    const hit = counts.filter((count) => count > 0).length;
    // Rounded down, so that 100.0% means all.
    const percent = `${(Math.floor((1000 * hit) / counts.length) / 10).toFixed(1)}%`;
    const paint = hit === counts.length ? style.green : style.yellow;
    return [`${formatCount(hit)}/${formatCount(counts.length)}`, paint(percent)];
  });
}

/** "12, 30-41": a range goes on over lines that have no code. */
function missedLines(instructions: Coverage): string {
  const missed = new Set(instructions.filter((each) => !isCovered(each)).map(({ line }) => line));
  const lines = [...new Set(instructions.map(({ line }) => line))];
  const ranges: [number, number][] = [];
  for (const [position, line] of lines.entries()) {
    if (!missed.has(line)) continue;
    if (missed.has(lines[position - 1])) ranges[ranges.length - 1][1] = line;
    else ranges.push([line, line]);
  }
  const shown = ranges
    .slice(0, MAX_RANGES_SHOWN)
    .map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`));
  return [...shown, ...(ranges.length > shown.length ? ["…"] : [])].join(", ");
}
