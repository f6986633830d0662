import { visibleWidth } from "./style.js";

/**
 * Aligns rows into lines, two spaces between columns. `alignment` has a letter for each column,
 * `l` or `r`; columns past its end are left-aligned. Cells may be coloured.
 */
export function alignTable(rows: readonly (readonly string[])[], alignment = ""): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, visibleWidth(cell))));
  }
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - visibleWidth(cell));
    return alignment[column] === "r" ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}
