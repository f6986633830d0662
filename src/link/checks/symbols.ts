/** Errors about symbols that have no definition, or too many. */
import { type Diagnostic, error, type Note } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import { plural } from "../../base/units.js";
import type { ArchiveSearch } from "../input/archive-search.js";
import { isDefined } from "../input/symbol-table.js";
import { MAX_ERRORS_SHOWN } from "../limits.js";
import type { UndefinedSymbol } from "../options.js";
import { type Definition, type GlobalSymbol, type Link, type Position } from "../state.js";
import { firstErrors, type Places } from "./places.js";

const USES_SHOWN = 4;

/** The routines that GCC calls for what a V7 processor cannot do itself. */
const COMPILER_SUPPORT = /^(\.(u?mul|u?div|u?rem)|__[a-z]+(si|di|sf|df)\d?|_Q_\w+|mem(cpy|move|set|cmp))$/;

export function checkDuplicates({ symbols, options }: Link, places: Places): Diagnostic[] {
  if (options.allowMultipleDefinitions) return [];
  const counts = (definition: Definition): boolean => definition.section?.fate !== "discarded";
  const noteOf = (verb: string, definition: Definition): Note => {
    const section = definition.section;
    const span = section
      ? places.span({ section, offset: definition.elf.value }, definition.elf.name)
      : { file: definition.file.name };
    return { message: `${verb} here${span.line === undefined ? "" : `, in ${definition.file.name}`}`, span };
  };
  const clashes = [...symbols.duplicates].flatMap(([{ name, definition }, later]) => {
    const all = definition && counts(definition) ? [definition, ...later].filter(counts) : [];
    return all.length > 1 ? { name, all } : [];
  });
  return firstErrors(clashes, "symbols are defined more than once", ({ name, all }) => {
    const [first, second, ...others] = all;
    const isVariable = all.every((definition) => definition.section?.name.startsWith(".bss"));
    const again = others.slice(0, USES_SHOWN).map((other) => noteOf("and defined", other));
    const help =
      first.file.name === second.file.name
        ? `${first.file.name} is among the inputs twice`
        : isVariable
          ? "if a C header defines it, declare it 'extern' there, or compile with -fcommon"
          : "remove one definition, or make it local or weak";
    return error(`'${name}' is defined ${all.length === 2 ? "twice" : `${all.length} times`}`, {
      span: noteOf("", second).span,
      notes: [noteOf("first defined", first), ...again],
      help,
    });
  });
}

function helpForUndefined(link: Link, archives: ArchiveSearch[], name: string): string | undefined {
  const passed = archives.find((archive) => archive.defines(name));
  if (passed)
    return `${passed.input.name} defines it, but comes too early: move it later, or use --start-group`;
  const owner = link.objects.find(({ elf }) =>
    elf.symbols.some((symbol) => symbol.name === name && symbol.binding === "local" && symbol.section >= 0),
  );
  if (owner) return `${owner.name} has a local '${name}'; export it with '.global ${name}', or drop 'static'`;
  if (COMPILER_SUPPORT.test(name))
    return "the compiler calls this support routine; 'erc32 build' links it from the run time";
  if (name.startsWith("rts_") && !archives.some(({ input }) => input.runtime))
    return "the rts_ routines are in the run time, which 'erc32 build' links and 'erc32 ld' does not";
  if (name.startsWith("__stack_chk_")) return "compile with -fno-stack-protector";
  const defined = [...link.symbols.byName.values()].filter(isDefined).map((symbol) => symbol.name);
  return didYouMean(name, [...defined, ...archives.flatMap((archive) => [...archive.names()])]);
}

/** `uses` comes from applying the relocations. */
export function checkUndefined(
  link: Link,
  uses: Map<GlobalSymbol, Position[]>,
  archives: ArchiveSearch[],
  places: Places,
): UndefinedSymbol[] {
  const all = new Map(uses);
  for (const name of link.options.requiredSymbols ?? []) {
    const symbol = link.symbols.intern(name);
    if (!isDefined(symbol) && !all.has(symbol)) all.set(symbol, []);
  }
  return [...all].map(([{ name }, positions], index): UndefinedSymbol => {
    const referrers = positions.map((position) => ({
      file: position.section.file.name,
      section: position.section.name,
      symbol: places.owner(position),
    }));
    const help = index < MAX_ERRORS_SHOWN ? helpForUndefined(link, archives, name) : undefined;
    if (positions.length === 0)
      return { name, referrers, diagnostic: error(`the required symbol '${name}' is not defined`, { help }) };
    // `sethi` and `or` make two references on one line.
    const notes = positions
      .slice(0, 4 * USES_SHOWN)
      .map((position) => places.note("also used", position, name));
    const distinct = notes.filter(
      ({ span }, at) => at > 0 && (span?.line === undefined || span.line !== notes[at - 1].span?.line),
    );
    const shown = distinct.slice(0, USES_SHOWN - 1);
    const unseen = distinct.length - shown.length + positions.length - notes.length;
    if (unseen > 0) shown.push({ message: `and in ${plural(unseen, "more place")}` });
    const message = `undefined symbol '${name}', used ${places.within(positions[0])}`;
    return { name, referrers, diagnostic: error(message, { span: notes[0].span, notes: shown, help }) };
  });
}
