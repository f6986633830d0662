/** Script text to tokens, with the tokens of each included file in the place of its INCLUDE. */
import { type IToken, Lexer, tokenMatcher } from "chevrotain";
import { fail, type SourceSpan } from "../../base/diagnostics.js";
import type { NamedBytes } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import { formatCount } from "../../base/units.js";
import { MAX_INCLUDE_DEPTH, MAX_SCRIPT_BYTES } from "../limits.js";
import type { Named } from "./syntax.js";
import { Include, keywords, Name, PatternPiece, Quoted, vocabulary } from "./tokens.js";

/** Finds and reads the file that `from` includes. */
export type IncludeReader = (file: Named, from: string) => NamedBytes;

/** Each token's payload. */
interface Source {
  file: string;
  text: string;
  lines: string[];
}

let lexer: Lexer | undefined;

function spanIn({ file, lines }: Source, line = 1, column = 1, length = 1): SourceSpan {
  return { file, line, column, length, lineText: lines[line - 1] };
}

export function spanOf(token: IToken, length = token.image.length): SourceSpan {
  return spanIn(token.payload as Source, token.startLine, token.startColumn, length);
}

/** The script's text from one token to another, on one line. */
export function textBetween(first: IToken, last: IToken): string {
  return (first.payload as Source).text
    .slice(first.startOffset, last.startOffset + last.image.length)
    .replace(/\s+/g, " ");
}

export function adjacent(first: IToken, second: IToken): boolean {
  return first.payload === second.payload && first.startOffset + first.image.length === second.startOffset;
}

export function unquote(token: IToken): string {
  return token.tokenType === Quoted ? token.image.slice(1, -1) : token.image;
}

function markKeywords(tokens: IToken[]): void {
  const joined = (first?: IToken, second?: IToken): boolean =>
    !!first &&
    !!second &&
    adjacent(first, second) &&
    /^[/\\]$/.test(first.image) !== /^[/\\]$/.test(second.image);
  tokens.forEach((token, index) => {
    const keyword = token.tokenType === Name ? keywords.get(token.image) : undefined;
    if (!keyword) return;
    const next = tokens.at(index + 1);
    const inPath = joined(tokens[index - 1], token) || joined(token, next);
    if (keyword.before ? !next || !keyword.before.includes(next.tokenType) : inPath) return;
    token.tokenType = keyword.type;
    token.tokenTypeIdx = keyword.type.tokenTypeIdx ?? 0;
  });
}

function lex({ name, bytes }: NamedBytes): IToken[] {
  const { text } = decodeText(bytes);
  const source = { file: name, text, lines: text.split("\n") };
  lexer ??= new Lexer(vocabulary, {
    positionTracking: "onlyStart",
    recoveryEnabled: false,
    skipValidations: true,
  });
  const { tokens, errors, groups } = lexer.tokenize(text);
  for (const { offset, line, column } of errors) {
    const message =
      text[offset] === '"'
        ? "this string has no closing quote"
        : `'${text[offset]}' has no meaning in a linker script`;
    fail(message, { span: spanIn(source, line, column) });
  }
  const comment = groups.comments.at(-1);
  if (comment && !comment.image.slice(2).endsWith("*/")) {
    fail("this comment has no end", { span: spanIn(source, comment.startLine, comment.startColumn, 2) });
  }
  for (const token of tokens) token.payload = source;
  markKeywords(tokens);
  return tokens;
}

export function tokenize(script: NamedBytes, readInclude: IncludeReader): IToken[] {
  const result: IToken[] = [];
  let totalBytes = 0;

  const add = (file: NamedBytes, depth: number): void => {
    totalBytes += file.bytes.length;
    if (totalBytes > MAX_SCRIPT_BYTES) {
      fail(`the script and its included files exceed the limit of ${formatCount(MAX_SCRIPT_BYTES)} bytes`, {
        span: { file: script.name },
      });
    }
    const tokens = lex(file);
    for (let at = 0; at < tokens.length;) {
      const token = tokens[at++];
      if (token.tokenType !== Include) {
        result.push(token);
        continue;
      }
      const span = spanOf(token);
      let name = "";
      while (
        at < tokens.length &&
        tokenMatcher(tokens[at], PatternPiece) &&
        (name === "" || adjacent(tokens[at - 1], tokens[at]))
      ) {
        name += unquote(tokens[at++]);
      }
      if (name === "") fail("INCLUDE needs a file name", { span });
      if (depth === MAX_INCLUDE_DEPTH)
        fail(`includes nest more than ${MAX_INCLUDE_DEPTH} deep; does '${name}' include itself?`, { span });
      add(readInclude({ name, span }, file.name), depth + 1);
    }
  };
  add(script, 0);
  return result;
}
