/** The symbols that scripts define and use. */
import {
  type Assignment,
  DOT,
  type Expression,
  expressionsOf,
  flatten,
  partsOf,
  query,
  type Script,
  type SectionItem,
  type Statement,
  sum,
} from "../script/syntax.js";
import { type Link } from "../state.js";
import { isDefined, type SymbolTable } from "./symbol-table.js";

/** The symbols whose values an expression may read; a symbol that it tests with DEFINED is not demanded. */
function symbolsIn(expression: Expression): { read: string[]; demanded: string[] } {
  const parts = partsOf(expression);
  const tested = new Set(
    parts.flatMap((part) => (part.kind === "query" && part.query === "DEFINED" ? part.name : [])),
  );
  const read = parts.flatMap((part) => (part.kind === "symbol" && part.name !== DOT ? part.name : []));
  return { read, demanded: read.filter((name) => !tested.has(name)) };
}

const isProvide = (statement: Statement | SectionItem): statement is Assignment & { provide: true } =>
  statement.kind === "assignment" && statement.provide === true;

/** Tells the symbol table what a script assigns, which no archive need supply, and what it demands. */
export function declareScriptSymbols(symbols: SymbolTable, script: Script): void {
  for (const statement of flatten(script.statements)) {
    if (isProvide(statement)) continue;
    for (const expression of expressionsOf(statement)) {
      for (const name of symbolsIn(expression).demanded) symbols.need(name);
    }
    if (statement.kind === "assignment" && statement.name !== DOT)
      symbols.intern(statement.name).scripted = true;
  }
}

/** The symbols that the script's expressions read, once idle PROVIDEs are gone. */
export function symbolsReadByScript({ statements, regions }: Script): string[] {
  const expressions = [
    ...flatten(statements).flatMap(expressionsOf),
    ...regions.flatMap(({ origin, length }) => [origin, length]),
  ];
  return expressions.flatMap((expression) => symbolsIn(expression).read);
}

/** Removes each PROVIDE whose symbol is not used or is defined otherwise. One that stays may wake others. */
export function settleProvides({ script, symbols }: Link): void {
  const firstProvide = new Map<string, Assignment>();
  const assigned = new Set<string>();
  for (const statement of flatten(script.statements)) {
    if (statement.kind !== "assignment") continue;
    if (statement.provide && !assigned.has(statement.name)) firstProvide.set(statement.name, statement);
    assigned.add(statement.name);
  }
  const without = (drop: (statement: Statement | SectionItem) => boolean): Statement[] =>
    script.statements
      .filter((statement) => !drop(statement))
      .map((statement) =>
        statement.kind === "section"
          ? { ...statement, items: statement.items.filter((item) => !drop(item)) }
          : statement,
      );

  const used = new Set(symbolsReadByScript({ ...script, statements: without(isProvide) }));
  for (const name of firstProvide.keys()) if (symbols.byName.get(name)?.referenced) used.add(name);
  const active = new Set<Statement | SectionItem>();
  for (const name of used) {
    const provide = firstProvide.get(name);
    if (!provide || symbols.intern(name).definition) continue;
    symbols.intern(name).scripted = true;
    active.add(provide);
    for (const read of symbolsIn(provide.value).read) used.add(read);
  }
  script.statements = without((statement) => isProvide(statement) && !active.has(statement));
}

/** For `__start_NAME` or `__stop_NAME`, the NAME. */
export function boundedSection(symbol: string): string | undefined {
  return /^__(?:start|stop)_([A-Za-z_]\w*)$/.exec(symbol)?.[1];
}

/** Defines the bounds of each section that is named like a C identifier, where the program uses them. */
export function defineSectionBounds(link: Link): void {
  const bounded = new Set<string>();
  for (const { fate, name, output } of link.sections) {
    if (fate === "live" && name[0] !== "." && output?.name === name) bounded.add(name);
  }
  for (const name of bounded) {
    const start = query("ADDR", name);
    for (const [bound, value] of [
      [`__start_${name}`, start],
      [`__stop_${name}`, sum(start, query("SIZEOF", name))],
    ] as const) {
      const symbol = link.symbols.byName.get(bound);
      if (!symbol || isDefined(symbol) || boundedSection(bound) === undefined) continue;
      symbol.scripted = true;
      link.plan.push({ kind: "assignment", name: bound, value });
    }
  }
}
