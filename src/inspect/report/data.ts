/** What the page is given. The long tables are rows of indexes, which makes the file a third of the size. */
import type { RunRecord } from "../../rts/run-record.js";
import type { MemoryMap, Piece, SymbolEntry } from "../memory/model.js";
import type { StackBound } from "../stack/model.js";

export interface ReportData {
  name: string;
  map: MemoryMap;
  pieces: Table<Piece>;
  symbols: Table<SymbolEntry>;
  stacks: StackBound[];
  run: RunRecord | null;
}

/** The id of the element that holds the data. */
export const DATA_ID = "report-data";

export interface Table<Row> {
  columns: (keyof Row)[];
  /** The distinct values of all cells. */
  values: unknown[];
  rows: number[][];
}

export function pack<Row extends object>(rows: readonly Row[]): Table<Row> {
  const columns = Object.keys(rows[0] ?? {}) as (keyof Row)[];
  const indexes = new Map<unknown, number>();
  const indexOf = (value: unknown): number => indexes.get(value) ?? indexes.set(value, indexes.size).size - 1;
  const packed = rows.map((row) => columns.map((column) => indexOf(row[column])));
  return { columns, values: [...indexes.keys()], rows: packed };
}

export function unpack<Row>({ columns, values, rows }: Table<Row>): Row[] {
  return rows.map(
    (row) => Object.fromEntries(row.map((cell, column) => [columns[column], values[cell]])) as Row,
  );
}
