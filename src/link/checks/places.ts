/** Says where in the user's sources a byte of an object came from. */
import { collecting, type Diagnostic, type Note, type SourceSpan } from "../../base/diagnostics.js";
import type { FileReader } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import { formatCount, hex } from "../../base/units.js";
import { type LineTable, readLineTable } from "../../elf/line-table.js";
import { SymbolIndex } from "../../elf/symbol-index.js";
import { MAX_ERRORS_SHOWN } from "../limits.js";
import { cached } from "../maps.js";
import type { InputObject, InputSection, Position } from "../state.js";

/** An object names its sources itself, so only what looks like one is opened. */
const SOURCE_FILE = /\.(s|inc|c|h|cc|cpp|adb|ads)$/i;

/** Tables are read on first use: a link without errors needs none. */
export class Places {
  private readonly lines = new Map<InputObject, LineTable>();
  private readonly symbols = new Map<InputObject, SymbolIndex>();
  private readonly sources = new Map<string, string[]>();

  constructor(private readonly files: FileReader | undefined) {}

  /** The routine or datum that holds the place. */
  owner({ section: { file, index }, offset }: Position): string | undefined {
    return cached(this.symbols, file, () => new SymbolIndex(file.elf)).at(offset, index)?.symbol.name;
  }

  /** The source line if the object has a line table, else the object. `subject` is underlined if the line has it. */
  span({ section: { file, index }, offset }: Position, subject = ""): SourceSpan {
    const row = cached(this.lines, file, () => readLineTable(file.elf)).at(offset, index);
    if (!row) return { file: file.name };
    const lineText = cached(this.sources, row.file, () => this.readSource(row.file))[row.line - 1] as
      string | undefined;
    const column = subject === "" ? 0 : (lineText?.indexOf(subject) ?? -1) + 1;
    return {
      file: row.file,
      line: row.line,
      lineText,
      ...(column > 0 && { column, length: subject.length }),
    };
  }

  /** Such as `in 'main' (.text+0x1c)`. */
  within(position: Position): string {
    const owner = this.owner(position);
    const place = `${position.section.name}+${hex(position.offset, 1)}`;
    return owner === undefined ? `at ${place}` : `in '${owner}' (${place})`;
  }

  note(verb: string, position: Position, subject?: string): Note {
    return { message: `${verb} ${this.within(position)}`, span: this.span(position, subject) };
  }

  private readSource(path: string): string[] {
    const { files } = this;
    if (!files || !SOURCE_FILE.test(path) || !files.exists(path)) return [];
    return collecting([], () => decodeText(files.read(path)).text.split("\n")) ?? [];
  }
}

export function describeSection({ file, name }: InputSection): string {
  return `'${name}' of ${file.name}`;
}

/** The first few of a kind of error, and a count of the rest, which are never built. */
export function firstErrors<T>(
  items: readonly T[],
  what: string,
  describe: (item: T) => Diagnostic,
): Diagnostic[] {
  const shown = items.slice(0, MAX_ERRORS_SHOWN).map(describe);
  const rest = items.length - shown.length;
  return rest === 0
    ? shown
    : [...shown, { severity: "note", message: `and ${formatCount(rest)} more ${what}` }];
}
