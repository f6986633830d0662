import { type SourceSpan, fail } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import { encodeUtf8 } from "../../base/text.js";

/** A string, perhaps unclosed; a comment; a separator; or a word. */
const TOKEN = /"(?:[^"\\]+|\\.)*"?|#.*|[,+]|[^\s",+#]+/g;
const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, e: 27, "0": 0, "\\": 92, '"': 34 };

interface Token {
  readonly text: string;
  readonly index: number;
}

/** Reads the words of one line of a scenario. Keywords may be in any case. */
export class ScenarioLine {
  private readonly tokens: Token[];
  private next = 0;

  constructor(
    readonly file: string,
    private readonly line: number,
    private readonly lineText: string,
  ) {
    const tokens = Array.from(lineText.matchAll(TOKEN), ({ 0: text, index }) => ({ text, index }));
    this.tokens = tokens.filter(({ text }) => !text.startsWith("#"));
  }

  /** The word that was read last, or the end of the line if there was none left. */
  get span(): SourceSpan {
    const { file, line, lineText, tokens } = this;
    const last = tokens[tokens.length - 1];
    const { text, index } = tokens[this.next - 1] ?? { text: " ", index: last.index + last.text.length };
    return { file, line, lineText, column: index + 1, length: text.length };
  }

  get atEnd(): boolean {
    return this.next >= this.tokens.length;
  }

  get atString(): boolean {
    return this.upcoming.startsWith('"');
  }

  get atNumber(): boolean {
    return /^\d/.test(this.upcoming);
  }

  private get upcoming(): string {
    return this.tokens[this.next]?.text ?? "";
  }

  word(what: string): string {
    return this.tokens[this.next++]?.text ?? fail(`expected ${what}`);
  }

  accept(keyword: string): boolean {
    const found = this.upcoming.toLowerCase() === keyword;
    if (found) this.next++;
    return found;
  }

  choice<T extends string>(choices: readonly T[]): T {
    const what = choices.map((choice) => `'${choice}'`).join(" or ");
    const word = this.word(what);
    const choice = choices.find((choice) => choice.toLowerCase() === word.toLowerCase());
    return choice ?? fail(`expected ${what}, not '${word}'`, { help: didYouMean(word, choices) });
  }

  /** Decimal or 0x hexadecimal. */
  number(what: string, max = 0xffffffff): number {
    const word = this.word(what);
    if (!/^(\d+|0x[\da-f]+)$/i.test(word)) fail(`expected ${what}, not '${word}'`);
    return Number(word) <= max ? Number(word) : fail(`${word} is too large: the most is ${max}`);
  }

  /** A number and its unit, which may be a word of its own. */
  quantity(what: string, isKeyword: (word: string) => boolean): string {
    const amount = this.word(what);
    const unitFollows =
      /\d$/.test(amount) && /^\p{L}/u.test(this.upcoming) && !isKeyword(this.upcoming.toLowerCase());
    return unitFollows ? `${amount} ${this.word(what)}` : amount;
  }

  /** In a path, a backslash is just that. */
  path(): string {
    return this.word("a file name").replace(/^"(.*)"$/s, "$1");
  }

  /** Text is sent as UTF-8, and `\xNN` is one byte. */
  string(): Uint8Array {
    const pieces =
      this.word("a string")
        .slice(1)
        .match(/\\x[\da-f]{2}|\\.|"|[^\\"]+/gi) ?? [];
    if (pieces.pop() !== '"') fail("the string has no closing quote");
    const bytes = pieces.flatMap((piece) => {
      if (!piece.startsWith("\\")) return [...encodeUtf8(piece)];
      if (piece.length === 4) return parseInt(piece.slice(2), 16);
      return (
        ESCAPES[piece[1]] ??
        fail(`'${piece}' is not an escape`, { help: String.raw`they are \n \r \t \e \0 \\ \" and \xNN` })
      );
    });
    return Uint8Array.from(bytes);
  }

  expectEnd(): void {
    if (!this.atEnd) fail(`unexpected '${this.word("a word")}' after the event`);
  }
}
