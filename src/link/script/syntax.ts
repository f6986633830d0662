/** A parsed linker script. */
import type { SourceSpan } from "../../base/diagnostics.js";

/** Functions of expressions, with the least and most operands that each takes. */
export const FUNCTIONS = {
  ABSOLUTE: [1, 1],
  ALIGN: [1, 2],
  BLOCK: [1, 1],
  NEXT: [1, 1],
  LOG2CEIL: [1, 1],
  MAX: [2, 2],
  MIN: [2, 2],
  DATA_SEGMENT_ALIGN: [2, 2],
  DATA_SEGMENT_END: [1, 1],
  DATA_SEGMENT_RELRO_END: [2, 2],
  SEGMENT_START: [2, 2],
} as const;

/** Functions of a name. */
export const QUERIES = [
  "ADDR",
  "ALIGNOF",
  "LOADADDR",
  "SIZEOF",
  "ORIGIN",
  "LENGTH",
  "DEFINED",
  "CONSTANT",
] as const;

export const DATA_SIZES: Record<string, number> = { BYTE: 1, SHORT: 2, LONG: 4, QUAD: 8, SQUAD: 8 };

export type SortKey = "name" | "alignment" | "priority" | "none";

export const SORT_KEYS: Record<string, SortKey> = {
  SORT: "name",
  SORT_BY_NAME: "name",
  SORT_BY_ALIGNMENT: "alignment",
  SORT_BY_INIT_PRIORITY: "priority",
  SORT_NONE: "none",
};

/** The name of the location counter. */
export const DOT = ".";
export const DISCARD = "/DISCARD/";

export interface Named {
  name: string;
  span?: SourceSpan;
}

export interface Call {
  kind: "call";
  name: keyof typeof FUNCTIONS;
  operands: Expression[];
}

export interface Query extends Named {
  kind: "query";
  query: (typeof QUERIES)[number];
}

export interface Binary {
  kind: "binary";
  operator: string;
  operands: [Expression, Expression];
  span?: SourceSpan;
}

export interface Assertion {
  kind: "assertion";
  operands: [Expression];
  message: string;
  span: SourceSpan;
}

export type Expression =
  | { kind: "number"; value: bigint; hexDigits?: string }
  | ({ kind: "symbol" } & Named)
  | { kind: "header-size" }
  | { kind: "unary"; operator: string; operands: [Expression] }
  | { kind: "conditional"; operands: [Expression, Expression, Expression] }
  | Binary
  | Call
  | Query
  | Assertion;

export interface Assignment extends Named {
  kind: "assignment";
  value: Expression;
  /** Only defines a symbol that is needed and that nothing else defines. */
  provide?: boolean;
  hidden?: boolean;
}

export interface Pattern {
  glob: string;
  /** The main key first. */
  sort: SortKey[];
  excludedFiles: string[];
}

/** Such as `KEEP(*crt0.o(.text .text.*))`. */
export interface InputRule {
  kind: "rule";
  file: Pattern;
  sections: Pattern[];
  keep: boolean;
  requiredFlags: number;
  forbiddenFlags: number;
  /** As written, for the map. */
  text: string;
  span?: SourceSpan;
}

interface DataStatement {
  kind: "data";
  size: number;
  value: Expression;
}

interface FillStatement {
  kind: "fill";
  value: Expression;
}

export type SectionItem = Assignment | Assertion | InputRule | DataStatement | FillStatement;

/** What may follow the braces of an output section. */
export interface Destination {
  region?: Named;
  loadRegion?: Named;
  programHeaders?: Named[];
  fill?: Expression;
}

export interface SectionDescription extends Named, Destination {
  kind: "section";
  items: SectionItem[];
  address?: Expression;
  loadAddress?: Expression;
  /** `noalloc` stands for COPY, DSECT, INFO and OVERLAY. */
  type?: "noload" | "noalloc" | "readonly";
  alignment?: Expression;
  inputAlignment?: Expression;
  alignWithInput?: boolean;
  onlyIf?: "read-only" | "writable";
  /** From a script with INSERT, whose rules are tried before those of the default script. */
  inserted?: boolean;
  /** The name of the first section of the OVERLAY that this one is in. */
  overlay?: string;
  /** Where the location counter goes afterwards, if not to the section's end. */
  end?: Expression;
}

export type Statement = Assignment | Assertion | SectionDescription;

interface RegionDeclaration extends Named {
  /** Such as `rx` or `rw!x`. */
  attributes: string;
  origin: Expression;
  length: Expression;
}

export interface ProgramHeader extends Named {
  type: number;
  flags?: Expression;
  loadAddress?: Expression;
}

export interface Script {
  statements: Statement[];
  regions: RegionDeclaration[];
  aliases: { alias: string; region: Named }[];
  programHeaders: ProgramHeader[];
  /** INPUT and GROUP commands. */
  inputs: { files: Named[]; grouped: boolean }[];
  startup: Named[];
  searchPaths: string[];
  externs: string[];
  /** No section of a list may refer to another of it; with `onlyToFirst`, to the first of it. */
  separations: { sections: string[]; onlyToFirst: boolean }[];
  entry?: string;
  output?: string;
  /** With SANE_EXPR, numbers and absolute symbols are just numbers, even outside output sections. */
  plainNumbers?: boolean;
  /** Where its statements go in the default script, which it then adds to. */
  insert?: Named & { after: boolean };
}

export function emptyScript(): Script {
  return {
    statements: [],
    regions: [],
    aliases: [],
    programHeaders: [],
    inputs: [],
    startup: [],
    searchPaths: [],
    externs: [],
    separations: [],
  };
}

export const constant = (value: number): Expression => ({ kind: "number", value: BigInt(value) });

export const query = (name: Query["query"], subject: string): Query => ({
  kind: "query",
  query: name,
  name: subject,
});

export const sum = (left: Expression, right: Expression): Binary => ({
  kind: "binary",
  operator: "+",
  operands: [left, right],
});

/** The statements, and the items of the sections among them. */
export function flatten(statements: readonly Statement[]): (Statement | SectionItem)[] {
  return statements.flatMap((statement) =>
    statement.kind === "section" ? [statement, ...statement.items] : statement,
  );
}

export function expressionsOf(statement: Statement | SectionItem): Expression[] {
  if (statement.kind === "rule") return [];
  if (statement.kind === "assertion") return [statement];
  if (statement.kind !== "section") return [statement.value];
  const { address, loadAddress, alignment, inputAlignment, fill } = statement;
  return [address, loadAddress, alignment, inputAlignment, fill].filter((part) => part !== undefined);
}

/** The expression and everything in it. */
export function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) if ("operands" in part) parts.push(...part.operands);
  return parts;
}
