type TokenKind = "name" | "number" | "string" | "character" | "other";

export interface Token {
  kind: TokenKind;
  text: string;
  /** White space came before it. */
  spaced: boolean;
  /** Its offset in its line. */
  offset: number;
  /** A macro's name met inside that macro's own expansion. It is never expanded. */
  painted?: boolean;
}

export const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/.source;
const PUNCTUATOR = /\.\.\.|<<=?|>>=?|##|&&|\|\||\+\+|--|->|[-+*/%&|^<>=!]=/.source;

// As in GCC, a quote that is never closed takes the rest of its line, so "! don't" is harmless.
const TOKEN = new RegExp(
  `(\\s*)(?:([A-Za-z_\\u00a1-\\uffff][\\w\\u00a1-\\uffff]*)|(\\.?\\d(?:[eEpP][-+]|[\\w.])*)|(${QUOTED})|["'].*|${PUNCTUATOR}|\\S)`,
  "ys",
);

function kindOf([, , name, number, quoted]: RegExpExecArray): TokenKind {
  if (name) return "name";
  if (number) return "number";
  if (!quoted) return "other";
  return quoted.startsWith('"') ? "string" : "character";
}

export function tokenise(line: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(line));) {
    const space = match[1].length;
    tokens.push({
      kind: kindOf(match),
      text: match[0].slice(space),
      spaced: space > 0,
      offset: match.index + space,
    });
  }
  return tokens;
}

/** Whether two tokens written side by side would read as something else. */
function wouldMerge(left: Token, right: Token): boolean {
  if (left.kind === "string" || left.kind === "character") return false;
  TOKEN.lastIndex = 0;
  return TOKEN.exec(left.text + right.text.slice(0, 2))?.[0] !== left.text;
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, at) => (at > 0 && token.spaced ? ` ${token.text}` : token.text)).join("");
}

/** As `spell`, but keeps apart tokens that expansion made neighbours. */
export function spellApart(tokens: readonly Token[]): string {
  const apart = (token: Token, at: number): boolean => token.spaced || wouldMerge(tokens[at - 1], token);
  return tokens.map((token, at) => (at > 0 && apart(token, at) ? ` ${token.text}` : token.text)).join("");
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}
