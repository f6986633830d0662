// A macro's body, cut once into literal text and parameters, so that a call only joins strings.
import {
  afterCharacter,
  afterName,
  AMPERSAND,
  APOSTROPHE,
  AT_SIGN,
  BACKSLASH,
  BANG,
  isNamePart,
  isNameStart,
  NEWLINE,
  OPEN_PARENTHESIS,
  QUOTE,
} from "../source/characters.js";
import type { Piece, Place } from "../source/source.js";

export interface Template {
  pieces: Piece[];
  /** Names declared with LOCAL. The values of a call are its parameters, then `\@`, then these. */
  locals: string[];
}

const LOCAL = /local[ \t]+([\w.$ \t,]+)/iy;

class Cutter {
  readonly pieces: Piece[] = [];
  readonly locals: string[] = [];
  private readonly indexes: Map<string, number>;
  private readonly text: string;
  private literalStart: number;
  private inString = false;

  constructor(
    private readonly body: Place,
    private readonly parameters: readonly string[],
    private readonly alternate: boolean,
  ) {
    this.indexes = new Map(parameters.map((name, index) => [name, index]));
    this.text = body.source.text;
    this.literalStart = body.start;
  }

  cut(): void {
    const { start, end } = this.body;
    for (let at = start; at < end;) at = this.step(at);
    this.replace(end, end, "\n");
  }

  /** Puts `content` in place of a stretch, and gives where that ends. */
  private replace(start: number, end: number, content: string | number): number {
    const { literalStart, pieces } = this;
    if (start > literalStart)
      pieces.push({ start: literalStart, end: start, content: this.text.slice(literalStart, start) });
    if (content !== "") pieces.push({ start, end, content });
    return (this.literalStart = end);
  }

  private step(at: number): number {
    const { text } = this;
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) return this.escape(at);
    if (code === AMPERSAND) return this.parameter(at, at + 1, true) ?? at + 1;
    if (isNamePart(code))
      return this.alternate && isNameStart(code) ? this.bareName(at) : afterName(text, at);
    if (code === QUOTE || code === NEWLINE) this.inString = code === QUOTE && !this.inString;
    else if (this.inString) return at + 1;
    else if (code === APOSTROPHE) return afterCharacter(text, at);
    else if (code === BANG) return this.replace(at, text.indexOf("\n", at), "");
    return at + 1;
  }

  private escape(at: number): number {
    const { text } = this;
    const next = text.charCodeAt(at + 1);
    if (next === AT_SIGN) return this.replace(at, at + 2, this.parameters.length);
    if (next === OPEN_PARENTHESIS) {
      const literal = /^\(([^)\n]*)\)/.exec(text.slice(at + 1, this.body.end));
      if (literal) return this.replace(at, at + 1 + literal[0].length, literal[1]);
    }
    return this.parameter(at, at + 1, false) ?? at + (next === QUOTE ? 2 : 1);
  }

  /** Replaces the name at `nameStart`, if it is a parameter, with its prefix and perhaps an "&" that ends it. */
  private parameter(start: number, nameStart: number, takesAmpersand: boolean): number | undefined {
    const end = afterName(this.text, nameStart);
    const index = this.indexes.get(this.text.slice(nameStart, end));
    if (index === undefined) return undefined;
    return this.replace(
      start,
      takesAmpersand && this.text.charCodeAt(end) === AMPERSAND ? end + 1 : end,
      index,
    );
  }

  private bareName(at: number): number {
    LOCAL.lastIndex = at;
    const names = this.inString ? undefined : LOCAL.exec(this.text)?.[1];
    if (names === undefined) return this.parameter(at, at, true) ?? afterName(this.text, at);
    for (const name of names.match(/[\w.$]+/g) ?? []) {
      this.indexes.set(name, this.parameters.length + this.locals.push(name));
    }
    return this.replace(at, LOCAL.lastIndex, "");
  }
}

/** After `.altmacro`, a parameter needs no backslash. */
export function makeTemplate(body: Place, parameters: readonly string[], alternate: boolean): Template {
  const cutter = new Cutter(body, parameters, alternate);
  cutter.cut();
  return { pieces: cutter.pieces, locals: cutter.locals };
}
