import { afterQuoted, isBlank } from "./characters.js";

/** Stands for a newline inside a block comment, which does not end the statement. The scanner takes it as a blank. */
const HIDDEN_NEWLINE = "\v";

/** No source holds this. It stands as a statement for a comment that is never closed, to be reported in turn. */
export const UNCLOSED_COMMENT = 0;

function startsStatement(text: string, at: number): boolean {
  while (at > 0 && isBlank(text.charCodeAt(at - 1))) at--;
  return at === 0 || "\n;:".includes(text[at - 1]);
}

/**
 * Replaces C's two kinds of comment with as many blanks, so that offsets still match the file as written.
 * Comments that start with "!" or "#" are cheap for the scanner to skip, and stay.
 */
export function blankComments(text: string): string {
  if (!/\/[*/]/.test(text)) return text;
  const special = /["'!#]|\/[*/]/g;
  const parts: string[] = [];
  let copied = 0;
  for (let match; (match = special.exec(text));) {
    const [found] = match;
    const start = match.index;
    if (found === '"' || found === "'") special.lastIndex = afterQuoted(text, start);
    else if (found === "!" || (found === "#" && startsStatement(text, start))) {
      special.lastIndex = text.indexOf("\n", start);
    } else if (found !== "#") {
      const close = found === "//" ? text.indexOf("\n", start) : text.indexOf("*/", start + 2);
      if (close < 0)
        return [...parts, text.slice(copied, start), `;${String.fromCharCode(UNCLOSED_COMMENT)}\n`].join("");
      const end = found === "//" ? close : close + 2;
      const lines = text.slice(start, end).split("\n");
      parts.push(
        text.slice(copied, start),
        lines.map((line) => " ".repeat(line.length)).join(HIDDEN_NEWLINE),
      );
      special.lastIndex = copied = end;
    }
  }
  parts.push(text.slice(copied));
  return parts.join("");
}
