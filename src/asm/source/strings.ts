// String and character constants.
import { encodeUtf8 } from "../../base/text.js";
import { afterString, BACKSLASH, NEWLINE, QUOTE } from "./characters.js";
import { isLatin1 } from "./locate.js";
import { failAt, type Reporter } from "./reporter.js";
import type { Scanner } from "./scanner.js";
import type { Place } from "./source.js";

const CONTROL_ESCAPES: Readonly<Record<string, number>> = { b: 8, t: 9, n: 10, f: 12, r: 13 };
const STRING_ESCAPES: Readonly<Record<string, number>> = { ...CONTROL_ESCAPES, v: 11, "\n": 10 };

/** As in GNU as, a hexadecimal escape takes every digit, and an octal one accepts 8 and 9. */
const ESCAPE = /\\(?:(\d{1,3})|[xX]([\da-fA-F]*)|([^]))/y;
const NON_ASCII = /[^\0-\x7f]+/y;

export class Strings {
  private warnedOfLatin1 = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly reporter: Reporter,
  ) {}

  /** The bytes of the string that comes next. */
  bytes(): number[] {
    const { scanner } = this;
    if (scanner.peek() !== QUOTE) scanner.expected("a string in double quotes");
    const { text, at: start } = scanner;
    const bytes: number[] = [];
    let at = start + 1;
    for (let code; (code = text.charCodeAt(at)) !== QUOTE;) {
      if (code === NEWLINE || at + 2 >= text.length) {
        scanner.at = afterString(text, start);
        scanner.fail("the string has no closing quote", start);
      }
      if (code === BACKSLASH) at = this.escape(at, bytes);
      else if (code > 127) at = this.nonAscii(at, bytes);
      else {
        bytes.push(code);
        at++;
      }
    }
    scanner.at = at + 1;
    return bytes;
  }

  /** The string that comes next, as a name or a message. */
  text(): string {
    const { scanner } = this;
    const plain = scanner.match(/"([^"\\\n]*)"/y);
    return plain ? plain[1] : new TextDecoder().decode(Uint8Array.from(this.bytes()));
  }

  /** The value of the character constant at a place. */
  character(place: Place): number {
    const body = place.source.text.slice(place.start + 1, place.end);
    const escaped = body.startsWith("\\");
    const character = body[escaped ? 1 : 0] ?? failAt(place, "expected a character after the apostrophe");
    const code = character.charCodeAt(0);
    if (code > 127 && !this.keepsLatin1(place)) {
      failAt(place, "this character takes several bytes in UTF-8, but a character constant is one byte", {
        help: "write its number, or put it in a string",
      });
    }
    if (escaped && /[0-7]/.test(character)) {
      this.reporter.warning(
        place,
        `'\\${character}' is the digit, ${code}, as in GNU as: not an octal escape`,
        {
          help: "write the number itself",
        },
      );
    }
    return (escaped ? CONTROL_ESCAPES[character] : undefined) ?? code;
  }

  private escape(at: number, bytes: number[]): number {
    ESCAPE.lastIndex = at;
    const [whole, octal, hexadecimal, other]: (string | undefined)[] = ESCAPE.exec(this.scanner.text) ?? [];
    if (octal !== undefined)
      bytes.push([...octal].reduce((value, digit) => value * 8 + Number(digit), 0) & 0xff);
    else if (hexadecimal !== undefined) bytes.push(parseInt(`0${hexadecimal.slice(-2)}`, 16));
    else if (other === undefined || other > "\x7f") return at + 1;
    else bytes.push(STRING_ESCAPES[other] ?? other.charCodeAt(0));
    return at + (whole?.length ?? 1);
  }

  private nonAscii(start: number, bytes: number[]): number {
    const { source, text } = this.scanner;
    NON_ASCII.lastIndex = start;
    NON_ASCII.test(text);
    const end = NON_ASCII.lastIndex;
    const run = text.slice(start, end);
    if (this.keepsLatin1({ source, start, end })) for (const each of run) bytes.push(each.charCodeAt(0));
    else for (const byte of encodeUtf8(run)) bytes.push(byte);
    return end;
  }

  private keepsLatin1(place: Place): boolean {
    if (!isLatin1(place)) return false;
    if (!this.warnedOfLatin1) {
      this.reporter.warning(
        place,
        "the file is not UTF-8, so its characters are taken as Latin-1, one byte each",
        {
          help: "save it as UTF-8 to get UTF-8 bytes, or write the bytes as escapes such as \\351",
        },
      );
    }
    this.warnedOfLatin1 = true;
    return true;
  }
}
