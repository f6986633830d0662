import { type SourceSpan, fail } from "../../base/diagnostics.js";
import type { Inclusion, LineOrigin } from "./options.js";
import { QUOTED } from "./tokens.js";

/** Physical lines joined at backslashes and across comments, with the comments blanked. */
export interface LogicalLine extends LineOrigin {
  text: string;
}

export function spanIn({ inclusion, line, text }: LogicalLine, offset?: number, length?: number): SourceSpan {
  const column = (offset ?? Math.max(text.search(/\S/), 0)) + 1;
  return { file: inclusion.file, line, column, length, lineText: text };
}

const COMMENT_OR_QUOTE = new RegExp(`/\\*|//|${QUOTED}|["'].*`, "gs");

/** Reads one file as logical lines. */
export class LineReader {
  /** Of the next physical line. */
  line = 1;
  private offset = 0;

  constructor(
    private readonly text: string,
    public inclusion: Inclusion,
  ) {}

  next(): LogicalLine | undefined {
    if (this.offset >= this.text.length) return undefined;
    const line = this.line;
    const logical = { inclusion: this.inclusion, line, text: this.spliced() };
    if (logical.text.includes("/")) this.blankComments(logical);
    return logical;
  }

  private spliced(): string {
    let joined = "";
    while (this.offset < this.text.length) {
      const end = this.text.indexOf("\n", this.offset);
      const physical = this.text.slice(this.offset, end);
      this.offset = end + 1;
      this.line++;
      const trimmed = physical.trimEnd();
      if (!trimmed.endsWith("\\")) return joined + physical;
      joined += trimmed.slice(0, -1);
    }
    return joined;
  }

  private blankComments(logical: LogicalLine): void {
    let rest = logical.text;
    let kept = "";
    let blank = true;
    let from = 0;
    COMMENT_OR_QUOTE.lastIndex = 0;
    for (let match; (match = COMMENT_OR_QUOTE.exec(rest));) {
      if (!match[0].startsWith("/")) continue;
      const before = rest.slice(from, match.index);
      kept += before;
      blank &&= before.trim() === "";
      from = rest.length;
      if (match[0] === "//") break;
      let start = match.index;
      let end = rest.indexOf("*/", start + 2);
      if (end < 0) {
        const opening = spanIn({ ...logical, line: this.line - 1, text: rest }, start, 2);
        for (start = 0; end < 0; end = rest.indexOf("*/")) {
          if (this.offset >= this.text.length) fail("this comment is never closed", { span: opening });
          // A statement belongs to the line on which it starts.
          if (blank) [kept, logical.line] = ["", this.line];
          rest = this.spliced();
        }
      }
      COMMENT_OR_QUOTE.lastIndex = from = end + 2;
      kept += rest.slice(start, from).replace(/[^\t]/g, " ");
    }
    logical.text = kept + rest.slice(from);
  }
}
