import { didYouMean } from "../../base/suggest.js";
import type { Assembly } from "../assembly.js";
import { COMMA, QUOTE } from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import { shortened } from "../source/scanner.js";
import type { Place } from "../source/source.js";

/** Reads its operands, which come next, and acts on them. The caller checks that nothing is left over. */
export type Directive = (assembly: Assembly) => void;

/** A key may hold several names, with spaces between them. */
export type Directives = Readonly<Record<string, Directive>>;

export function byName(...groups: Directives[]): Map<string, Directive> {
  const entries = groups.flatMap((group) => Object.entries(group));
  return new Map(
    entries.flatMap(([names, directive]) => names.split(" ").map((name) => [name, directive] as const)),
  );
}

/** A directive that takes a list, which may be empty. */
export function listOf(readItem: Directive): Directive {
  return (assembly) => {
    if (assembly.scanner.atEnd()) return;
    do readItem(assembly);
    while (assembly.scanner.accept(COMMA));
  };
}

/** Takes a comma, and says whether an operand follows it: `.balign 8,,4` leaves one out. */
export function hasNext({ scanner }: Assembly): boolean {
  return scanner.accept(COMMA) && scanner.peek() !== COMMA && !scanner.atEnd();
}

/** Reads a symbol's name, which may be quoted. */
export function readName({ scanner, strings }: Assembly): { name: string; place: Place } {
  const start = scanner.mark();
  const name = scanner.peek() === QUOTE ? strings.text() : scanner.expectName("a symbol's name");
  return { name, place: scanner.place(start) };
}

/** Looks up the word that has just been read. `what` names its kind, for the error. */
export function choose<T>(
  { scanner }: Assembly,
  choices: ReadonlyMap<string, T>,
  word: string,
  what: string,
): T {
  const choice = choices.get(word);
  if (choice !== undefined) return choice;
  const help = didYouMean(word, choices.keys()) ?? `it can be ${[...choices.keys()].join(", ")}`;
  const start = scanner.text.lastIndexOf(word, scanner.at - word.length);
  return failAt(scanner.place(start, start + word.length), `unknown ${what} '${shortened(word)}'`, { help });
}

/** For what has no effect on an ERC32 object. */
export const ignore: Directive = ({ scanner }) => void scanner.rest();
