import {
  afterBlanks,
  afterName,
  BANG,
  endsStatement,
  isBlank,
  isNamePart,
  isNameStart,
  statementEnd,
} from "./characters.js";
import { type Extras, failAt } from "./reporter.js";
import { fileSource, type Place, type Source, sourceFile } from "./source.js";

/** Longer words are cut short in messages. */
const LONGEST_SHOWN = 40;

export function shortened(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** A cursor in the text being read. There are no tokens: each statement takes what it needs from the characters. */
export class Scanner {
  source: Source = fileSource(sourceFile("", "", false));
  text = "";
  at = 0;
  /** Where the current statement starts, after its labels. */
  statementStart = 0;
  /** After an error, reading goes on at the end of the statement that is here. */
  recovery = 0;

  moveTo(source: Source, at: number): void {
    this.source = source;
    this.text = source.text;
    this.at = this.statementStart = this.recovery = at;
  }

  /** Skips blanks, and gives the code of the next character. */
  peek(): number {
    const text = this.text;
    let at = this.at;
    let code = text.charCodeAt(at);
    while (isBlank(code)) code = text.charCodeAt(++at);
    this.at = at;
    return code;
  }

  /** Skips blanks, and gives the offset of what comes next. */
  mark(): number {
    return (this.at = afterBlanks(this.text, this.at));
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  expect(code: number): void {
    if (!this.accept(code)) this.expected(`'${String.fromCharCode(code)}'`);
  }

  atEnd(): boolean {
    return endsStatement(this.peek());
  }

  /** The name that comes next, or "". */
  name(): string {
    if (!isNameStart(this.peek())) return "";
    const start = this.at;
    return this.text.slice(start, (this.at = afterName(this.text, start + 1)));
  }

  expectName(what: string): string {
    return this.name() || this.expected(what);
  }

  /** Takes what a sticky pattern matches next. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.mark();
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Takes the rest of the statement. */
  rest(): string {
    const start = this.mark();
    return this.text.slice(start, (this.at = statementEnd(this.text, start))).trimEnd();
  }

  expectEnd(): void {
    if (this.atEnd()) return;
    const start = this.at;
    const rest = shortened(this.rest());
    const help = isNamePart(rest.charCodeAt(0)) || rest.startsWith("%") ? "is a comma missing?" : undefined;
    this.fail(`unexpected '${rest}' at the end of the statement`, start, {
      help: /^[#@]/.test(rest) ? "a comment after a statement starts with '!'" : help,
    });
  }

  /** Without trailing blanks. */
  place(start: number, end = this.at): Place {
    while (end > start && isBlank(this.text.charCodeAt(end - 1))) end--;
    return { source: this.source, start, end };
  }

  /** The current statement, as far as it has been read. */
  statement(): Place {
    return this.place(this.statementStart);
  }

  fail(message: string, start: number, extras?: Extras): never {
    return failAt(this.place(start), message, extras);
  }

  expected(what: string, help?: string): never {
    const code = this.peek();
    const start = this.at;
    if (endsStatement(code)) {
      const comment = code === BANG && /[\w(=]/.test(this.text[start + 1]);
      return this.fail(`expected ${what}`, start, {
        help: comment ? "on SPARC, '!' starts a comment" : help,
      });
    }
    this.at = afterName(this.text, start + 1);
    return this.fail(`expected ${what}, not '${shortened(this.text.slice(start, this.at))}'`, start, {
      help,
    });
  }
}
