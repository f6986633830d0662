// Passing over statements without assembling them.
import { afterBlanks, afterName, BANG, COLON, DOT, HASH, statementEnd } from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import type { Scanner } from "../source/scanner.js";
import type { Place } from "../source/source.js";

/** Skips labels and takes the directive's name, in lower case; "" if the statement is no directive. */
export function nextDirective(scanner: Scanner): string {
  const { text } = scanner;
  for (;;) {
    const start = scanner.mark();
    const end = afterName(text, start);
    const next = afterBlanks(text, end);
    if (end > start && text.charCodeAt(next) === COLON) scanner.at = next + 1;
    else if (text.charCodeAt(start) === DOT) return text.slice(start, (scanner.at = end)).toLowerCase();
    else {
      if (text.charCodeAt(start) === HASH) scanner.at = text.indexOf("\n", start);
      return "";
    }
  }
}

export interface BlockKind {
  opens: readonly string[];
  closes: string;
}

export const MACRO_BLOCK: BlockKind = { opens: [".macro"], closes: ".endm" };
export const REPEAT_BLOCK: BlockKind = {
  opens: [".rept", ".rep", ".irp", ".irep", ".irpc", ".irepc"],
  closes: ".endr",
};

/**
 * Finds the body of the block that the current statement opens, then lets `readHeader` read the rest of that
 * statement. Reading goes on after the block even if the header has an error.
 */
export function readBlock(
  scanner: Scanner,
  limit: number,
  kind: BlockKind,
  readHeader: (body: Place) => void,
): void {
  const { text, source, at: header } = scanner;
  const opening = scanner.statement();
  const start = statementEnd(text, header);
  scanner.at = start;
  let name = "";
  for (let depth = 1; depth > 0;) {
    const end = statementEnd(text, scanner.at);
    scanner.at = (text.charCodeAt(end) === BANG ? text.indexOf("\n", end) : end) + 1;
    if (scanner.at >= limit || (scanner.mark() >= limit && limit < text.length)) {
      scanner.recovery = end;
      failAt(opening, `this block has no '${kind.closes}'`);
    }
    name = nextDirective(scanner);
    depth += name === kind.closes ? -1 : Number(kind.opens.includes(name));
  }
  const body = { source, start, end: scanner.at - name.length };
  const after = (scanner.recovery = statementEnd(text, scanner.at));
  scanner.at = header;
  readHeader(body);
  scanner.expectEnd();
  scanner.at = after;
}
