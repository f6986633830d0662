import { fail } from "../../base/diagnostics.js";
import { parseExpression } from "./parse.js";
import { constant, DOT, emptyScript, type Script, type Statement } from "./syntax.js";

export function scriptOfDefsyms(defsyms: Record<string, number | string>): Script {
  const statements = Object.entries(defsyms).map(([name, value]): Statement => {
    const origin = `--defsym ${name}`;
    if (typeof value === "number" && !Number.isInteger(value))
      fail(`${origin} must be a whole number, not ${value}`);
    return {
      kind: "assignment",
      name,
      value: typeof value === "number" ? constant(value) : parseExpression(value, origin),
    };
  });
  return { ...emptyScript(), statements };
}

/**
 * Where a section goes to follow the one at `index`: after the symbols that mark that one's end, but before
 * a move of the location counter, which belongs to the next section.
 */
export function indexAfter(
  steps: readonly { kind: string; name?: string }[],
  index: number,
): { beforeMove: number; next: number } {
  let next = index + 1;
  let beforeMove: number | undefined;
  // With no section to follow, the first move is the one that sets the start address.
  let skip = index < 0;
  for (
    ;
    next < steps.length && (steps[next].kind === "assignment" || steps[next].kind === "assertion");
    next++
  ) {
    if (steps[next].name !== DOT) continue;
    if (!skip) beforeMove ??= next;
    skip = false;
  }
  return { beforeMove: next < steps.length ? (beforeMove ?? next) : next, next };
}

function insertStatements(into: Statement[], { statements, insert }: Script): Statement[] {
  if (!insert) return into.concat(statements);
  const target = into.findIndex(
    (statement) => statement.kind === "section" && statement.name === insert.name,
  );
  if (target < 0) fail(`there is no section '${insert.name}' to insert at`, { span: insert.span });
  const previous = insert.after
    ? target
    : into.findLastIndex((statement, at) => at < target && statement.kind === "section");
  const at = indexAfter(into, previous).beforeMove;
  const inserted = statements.map((statement) =>
    statement.kind === "section" ? { ...statement, inserted: true } : statement,
  );
  return into.slice(0, at).concat(inserted, into.slice(at));
}

/** One script that does what these do in turn. Their inputs and search paths have been dealt with. */
export function combineScripts(scripts: Script[]): Script {
  return {
    ...emptyScript(),
    statements: scripts.reduce(insertStatements, []),
    regions: scripts.flatMap((script) => script.regions),
    aliases: scripts.flatMap((script) => script.aliases),
    programHeaders: scripts.flatMap((script) => script.programHeaders),
    externs: scripts.flatMap((script) => script.externs),
    separations: scripts.flatMap((script) => script.separations),
    entry: scripts.findLast((script) => script.entry)?.entry,
    output: scripts.find((script) => script.output)?.output,
    plainNumbers: scripts.some((script) => script.plainNumbers),
  };
}
