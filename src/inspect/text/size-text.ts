import type { Style } from "../../base/style.js";
import { formatCount, plural } from "../../base/units.js";
import {
  CONTENTS,
  CONTENT_NAMES,
  type Content,
  ORIGIN_NAMES,
  type Origin,
  inFootprint,
} from "../memory/model.js";
import type { SizeChange, SizeDifference, SizeRow, Sizes } from "../memory/sizes.js";
import { clean, count, headedTable, paragraphs } from "./layout.js";

export const BREAKDOWNS = ["section", "file", "symbol"] as const;
export type Breakdown = (typeof BREAKDOWNS)[number];

interface SizeTextOptions {
  breakdowns: readonly Breakdown[];
  /** The most rows in a table; one more row sums up the rest. */
  top: number;
}

const HEADINGS: Record<Content, string> = {
  code: "Code",
  constants: "Constants",
  data: "Data",
  zeroed: "Zeroed",
  padding: "Padding",
  stacks: "Stacks",
  trapTable: "Trap table",
};

/** The first `top` rows, then one made from the rest. */
function shorten<Row>(
  rows: Row[],
  top: number,
  sum: (name: string, total: (of: (row: Row) => number) => number) => Row,
): Row[] {
  if (rows.length <= top + 1) return rows;
  const rest = rows.slice(top);
  return [
    ...rows.slice(0, top),
    sum(`(${formatCount(rest.length)} more)`, (of) => rest.reduce((total, row) => total + of(row), 0)),
  ];
}

function amountsTable(heading: string, rows: SizeRow[], sizes: Sizes, style: Style): string[] {
  const present = CONTENTS.filter((content) => sizes[content] > 0);
  const columns = [
    ...present.filter(inFootprint),
    "footprint",
    ...present.filter((each) => !inFootprint(each)),
    "total",
  ] as const;
  const headings = columns.map((column) => ({ ...HEADINGS, footprint: "Footprint", total: "Total" })[column]);
  const cells = rows.map((row) => [
    clean(row.name),
    ...columns.map((column) => (row[column] === 0 ? style.dim("-") : count(row[column]))),
  ]);
  return headedTable([heading, ...headings], cells, `l${"r".repeat(columns.length)}`, style);
}

function symbolsTable({ symbols }: Sizes, top: number, style: Style): string[] {
  const rows = symbols.map(({ name, size, content, file }) => ({
    name,
    size,
    notes: [CONTENT_NAMES[content], clean(file ?? "")],
  }));
  const shown = shorten(rows, top, (name, total) => ({ name, size: total(({ size }) => size), notes: [] }));
  return headedTable(
    ["Symbol", "Size", "Holds", "File"],
    shown.map(({ name, size, notes }) => [clean(name), count(size), ...notes]),
    "lr",
    style,
  );
}

export function sizeText(
  name: string,
  sizes: Sizes,
  { breakdowns, top }: SizeTextOptions,
  style: Style,
): string[] {
  const shortened = (rows: SizeRow[]): SizeRow[] =>
    shorten(rows, top, (label, total) => {
      const sums = ([...CONTENTS, "footprint", "total"] as const).map((column) => [
        column,
        total((row) => row[column]),
      ]);
      return { name: label, ...Object.fromEntries(sums) } as SizeRow;
    });
  const origins =
    sizes.origins.length > 1
      ? sizes.origins.map((row) => ({ ...row, name: ORIGIN_NAMES[row.name as Origin] }))
      : [];
  const tables: Record<Breakdown, () => string[]> = {
    section: () => amountsTable("Section", shortened(sizes.sections), sizes, style),
    file: () => amountsTable("File", shortened(sizes.files), sizes, style),
    symbol: () => symbolsTable(sizes, top, style),
  };
  return paragraphs(
    [
      `${style.bold(clean(name))}: footprint ${style.bold(plural(sizes.footprint, "byte"))} (code and data, without stacks and the trap table)`,
    ],
    amountsTable("Bytes", [...origins, { ...sizes, name: "total" }], sizes, style),
    ...breakdowns.map((breakdown) => tables[breakdown]()),
  );
}

export function differenceText(
  difference: SizeDifference,
  { breakdowns, top }: SizeTextOptions,
  style: Style,
): string[] {
  const signed = (change: number): string =>
    change > 0 ? style.red(`+${count(change)}`) : change < 0 ? style.green(count(change)) : "0";
  const table = (heading: string, changes: SizeChange[]): string[] =>
    headedTable(
      [heading, "Old", "New", "Change"],
      changes.map((row) => [clean(row.name), count(row.old), count(row.new), signed(row.change)]),
      "lrrr",
      style,
    );
  const shortened = (changes: SizeChange[]): SizeChange[] =>
    shorten(changes, top, (name, total) => ({
      name,
      old: total((row) => row.old),
      new: total((row) => row.new),
      change: total((row) => row.change),
    }));
  const tables: Record<Breakdown, () => string[]> = {
    section: () => table("Section", shortened(difference.sections)),
    file: () => table("File", shortened(difference.files)),
    symbol: () => table("Symbol", shortened(difference.symbols)),
  };
  const contents = difference.contents.map((row) => ({ ...row, name: CONTENT_NAMES[row.name as Content] }));
  return paragraphs(
    table("Bytes", [...contents, difference.footprint, difference.total]),
    ...breakdowns.map((breakdown) => tables[breakdown]()),
  );
}
