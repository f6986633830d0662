// Splits the arguments of a macro call as GNU as does. Commas separate them, and so do blanks between two
// words; any other blank is dropped, so `1 + 2` is one argument.
import type { Assembly } from "../assembly.js";
import {
  afterBlanks,
  afterCharacter,
  afterName,
  afterString,
  APOSTROPHE,
  BACKSLASH,
  CLOSE_BRACKET,
  CLOSE_PARENTHESIS,
  COMMA,
  endsStatement,
  GREATER,
  isBlank,
  isNamePart,
  LESS,
  OPEN_BRACKET,
  OPEN_PARENTHESIS,
  PERCENT,
  QUOTE,
} from "../source/characters.js";

const startsWord = (code: number): boolean =>
  isNamePart(code) || code === QUOTE || code === APOSTROPHE || code === BACKSLASH;

/** Up to the end of the argument, or with `all` to the end of the statement. */
function readUnquoted({ scanner, strings }: Assembly, all: boolean): string {
  const { text } = scanner;
  let result = "";
  let depth = 0;
  let afterWord = false;
  let copied = scanner.mark();
  let at = copied;
  for (let code; !endsStatement((code = text.charCodeAt(at))) && (all || code !== COMMA);) {
    if (isBlank(code)) {
      const next = afterBlanks(text, at);
      const separates = afterWord && startsWord(text.charCodeAt(next));
      if (separates && depth === 0 && !all) break;
      result += text.slice(copied, at) + (separates ? " " : "");
      copied = at = next;
    } else if (code === APOSTROPHE) {
      const end = afterCharacter(text, at);
      result += text.slice(copied, at) + strings.character({ source: scanner.source, start: at, end });
      copied = at = end;
    } else if (code === QUOTE) at = afterString(text, at);
    else {
      if (code === OPEN_PARENTHESIS || code === OPEN_BRACKET) depth++;
      else if ((code === CLOSE_PARENTHESIS || code === CLOSE_BRACKET) && depth > 0) depth--;
      at = isNamePart(code) ? afterName(text, at) : at + 1;
    }
    afterWord = startsWord(code);
  }
  scanner.at = at;
  return result + text.slice(copied, at);
}

/** Without its quotes. Escapes stay as written, and a doubled quote is one. */
function readQuoted({ scanner }: Assembly): string {
  const start = scanner.at;
  const match = scanner.match(/"((?:[^"\\\n]|\\.|"")*)"/y);
  if (match) return match[1].replace(/\\.|""/g, (pair) => (pair === '""' ? '"' : pair));
  scanner.rest();
  return scanner.fail("the string has no closing quote", start);
}

function readAngled({ scanner }: Assembly): string {
  const start = scanner.at;
  for (let depth = 0, code; !endsStatement((code = scanner.text.charCodeAt(scanner.at)));) {
    scanner.at++;
    if (code === LESS) depth++;
    else if (code === GREATER && --depth === 0) return scanner.text.slice(start + 1, scanner.at - 1);
  }
  return scanner.fail("the argument has no closing '>'", start);
}

/** Reads one argument, up to its separator. */
export function readArgument(assembly: Assembly): string {
  const { scanner, macros, registers, expressions } = assembly;
  const code = scanner.peek();
  if (code === QUOTE) return macros.alternate ? `"${readQuoted(assembly)}"` : readQuoted(assembly);
  if (macros.alternate && code === LESS) return readAngled(assembly);
  if (macros.alternate && code === PERCENT && !registers.startsAt(scanner.at)) {
    scanner.at++;
    return String(expressions.constant("an argument after '%'"));
  }
  return readUnquoted(assembly, false);
}

/** Reads all that is left, commas included. */
export function readRemainingArguments(assembly: Assembly): string {
  return readUnquoted(assembly, true);
}
