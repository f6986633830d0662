const TAB = 0x09;
export const NEWLINE = 0x0a;
const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const PERCENT = 0x25;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const OPEN_PARENTHESIS = 0x28;
export const CLOSE_PARENTHESIS = 0x29;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const AT_SIGN = 0x40;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;

const NAME_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w.$]/.test(String.fromCharCode(code))),
);

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** As in GNU as, every character outside ASCII may be part of a name. */
export function isNamePart(code: number): boolean {
  return code > 127 || NAME_CHARACTERS[code] === 1;
}

export function isNameStart(code: number): boolean {
  return isNamePart(code) && !isDigit(code);
}

/** Space, tab, vertical tab, form feed and carriage return. */
export function isBlank(code: number): boolean {
  return code === SPACE || (code >= TAB && code <= 0x0d && code !== NEWLINE);
}

/** "!" starts a comment that runs to the end of the line. */
export function endsStatement(code: number): boolean {
  return code === NEWLINE || code === SEMICOLON || code === BANG;
}

// Every text ends in a newline, which stops each of these loops.

export function afterBlanks(text: string, at: number): number {
  while (isBlank(text.charCodeAt(at))) at++;
  return at;
}

export function afterName(text: string, at: number): number {
  while (isNamePart(text.charCodeAt(at))) at++;
  return at;
}

/** From an opening quote to just past the closing one, or to the end of the line if there is none. */
export function afterString(text: string, at: number): number {
  for (at++; ; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === NEWLINE) return at;
    if (code === BACKSLASH && at + 2 < text.length) at++;
  }
}

/** Past a character constant, whose closing apostrophe is optional: 'a, 'a' or '\n'. */
export function afterCharacter(text: string, at: number): number {
  at += text.charCodeAt(at + 1) === BACKSLASH ? 2 : 1;
  if (text.charCodeAt(at) === NEWLINE) return at;
  return text.charCodeAt(at + 1) === APOSTROPHE ? at + 2 : at + 1;
}

/** Past a string, a character constant, or any one other character. */
export function afterQuoted(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (code === QUOTE) return afterString(text, at);
  return code === APOSTROPHE ? afterCharacter(text, at) : at + 1;
}

export function statementEnd(text: string, at: number): number {
  while (!endsStatement(text.charCodeAt(at))) at = afterQuoted(text, at);
  return at;
}
