// Collects the rows of the line table: a compiler's, from `.loc`, or with -g those of the source itself.
import type { AssembleOptions } from "../options.js";
import type { SectionTable } from "../sections/section-table.js";
import { addressOf, type Position, type Section, type Subsection } from "../sections/section.js";
import { debugLine } from "../source/locate.js";
import type { Scanner } from "../source/scanner.js";
import type { AsmSymbol } from "../symbols.js";
import { FileTable } from "./file-table.js";

export const IS_STATEMENT = 1;
export const BASIC_BLOCK = 2;
export const PROLOGUE_END = 4;
export const EPILOGUE_BEGIN = 8;

export interface Row extends Position {
  file: number;
  line: number;
  column: number;
  flags: number;
  isa: number;
  discriminator: number;
  /** Gets this row's number among those at its address. */
  view: AsmSymbol | undefined;
  resetsView: boolean;
}

export class LineRecorder {
  files = new FileTable();
  version: number;
  /** Whether the rows describe the assembly source. A compiler's first `.file` with a number ends that. */
  ownLines: boolean;
  private readonly rows = new Map<Subsection, Row[]>();
  /** The last row of a `.loc`: the next keeps its column, `is_stmt` and `isa`. */
  private last: Row | undefined;
  private pending: Row | undefined;
  private cachedSequences: Map<Section, Row[]> | undefined;

  constructor(
    private readonly sections: SectionTable,
    private readonly options: AssembleOptions,
  ) {
    this.ownLines = options.debug ?? false;
    this.version = Math.max(options.dwarfVersion ?? 3, 3);
  }

  /** The rows of each section that has any, in order of address. Only for after reading. */
  get sequences(): Map<Section, Row[]> {
    const sections = (): Set<Section> => new Set([...this.rows.keys()].map(({ section }) => section));
    return (this.cachedSequences ??= new Map(
      [...sections()].map((section) => [
        section,
        section.subsections.flatMap((each) => this.rows.get(each) ?? []),
      ]),
    ));
  }

  declareFile(number: number, path: string, folder?: string): void {
    if (this.ownLines) {
      this.ownLines = false;
      this.rows.clear();
      this.files = new FileTable();
    }
    if (number === 0) this.version = 5;
    this.files.declare(number, path, folder);
  }

  /** Starts the row of a `.loc`, which waits for its position. */
  startRow(file: number, line: number): Row {
    this.placePending();
    const row = this.makeRow(file, line);
    if (this.last) {
      row.column = this.last.column;
      row.flags = this.last.flags & IS_STATEMENT;
      row.isa = this.last.isa;
    }
    return (this.last = this.pending = row);
  }

  placePending(): void {
    if (this.pending) this.add(this.pending);
    this.pending = undefined;
  }

  beforeInstruction(scanner: Scanner): void {
    if (!this.ownLines) return this.placePending();
    const { file, line } = debugLine(scanner.statement());
    const number = this.files.numberOf(this.mapped(file));
    const last = this.rows.get(this.sections.current)?.at(-1);
    if (last?.line !== line || last.file !== number) this.add(this.makeRow(number, line));
  }

  /** A path as the debug information should have it. */
  mapped(path: string): string {
    const pair = this.options.prefixMap?.findLast(([old]) => path.startsWith(old));
    return pair ? pair[1] + path.slice(pair[0].length) : path;
  }

  /** Views count the rows at one address, so they follow from the layout. */
  numberViews(): void {
    if (this.ownLines) return;
    for (const rows of this.sequences.values()) {
      let view = 0;
      rows.forEach((row, index) => {
        view = index === 0 || row.resetsView || addressOf(row) > addressOf(rows[index - 1]) ? 0 : view + 1;
        if (row.view) row.view.offset = view;
      });
    }
  }

  private makeRow(file: number, line: number): Row {
    const { fragment } = this.sections.current;
    return {
      fragment,
      offset: 0,
      file,
      line,
      column: 0,
      flags: IS_STATEMENT,
      isa: 0,
      discriminator: 0,
      view: undefined,
      resetsView: false,
    };
  }

  private add(row: Row): void {
    const { current } = this.sections;
    if (!current.section.isCode || !current.section.isStored || row.line === 0) return;
    row.fragment = current.fragment;
    row.offset = current.fragment.length;
    const rows = this.rows.get(current);
    if (rows) rows.push(row);
    else this.rows.set(current, [row]);
  }
}
