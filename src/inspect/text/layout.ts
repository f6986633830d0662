import type { Style } from "../../base/style.js";
import { alignTable } from "../../base/table.js";
import { printable } from "../../base/text.js";
import { formatCount } from "../../base/units.js";

const BAR_WIDTH = 24;

/** A name from the image, safe to print and to align. */
export const clean = (name: string | null): string =>
  name === null ? "-" : printable(name).replaceAll("\t", " ");

export const count = (value: number | null): string => (value === null ? "-" : formatCount(value));

/** A table under a row of headings, or nothing if it has no rows. */
export function headedTable(headings: string[], rows: string[][], alignment: string, style: Style): string[] {
  if (rows.length === 0) return [];
  const [head, ...body] = alignTable([headings, ...rows], alignment);
  return [style.bold(head), ...body];
}

/** Blocks of lines, with an empty line between them. */
export function paragraphs(...blocks: string[][]): string[] {
  return blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index > 0 ? ["", ...block] : block));
}

/** Never empty unless nothing is used, and never full unless everything is. */
export function usageBar(used: number, size: number, style: Style): string {
  const exact = Math.round((used / Math.max(size, 1)) * BAR_WIDTH);
  const filled = Math.min(Math.max(exact, used > 0 ? 1 : 0), used < size ? BAR_WIDTH - 1 : BAR_WIDTH);
  const colour = used > size ? style.red : style.green;
  const share = `${((100 * used) / Math.max(size, 1)).toFixed(1)}%`;
  return `${colour("█".repeat(filled))}${style.dim("░".repeat(BAR_WIDTH - filled))} ${share.padStart(6)}`;
}
