import type { SourceSpan } from "../base/diagnostics.js";
import { hex } from "../base/units.js";
import { type LineTable, readLineTable } from "../elf/line-table.js";
import type { ElfFile } from "../elf/model.js";
import { SymbolIndex } from "../elf/symbol-index.js";
import type { Place } from "./stack/model.js";

/** Turns addresses into names and source lines. */
export class Places {
  readonly symbols: SymbolIndex;
  private lines?: LineTable;

  constructor(private readonly image: ElfFile) {
    this.symbols = new SymbolIndex(image);
  }

  name(address: number): string {
    return this.symbols.describe(address);
  }

  /** The instruction at `address`, which runs as a part of the routine at `routine`. */
  at(routine: number, address = routine): Place {
    const row = (this.lines ??= readLineTable(this.image)).at(address);
    return { function: this.name(routine), address, ...(row && { file: row.file, line: row.line }) };
  }
}

export function spanOf({ file, line }: Place): SourceSpan | undefined {
  return file === undefined ? undefined : { file, line };
}

/** `main.c:12`, or without a line table the address. */
export function describePlace({ file, line, address }: Place): string {
  return file === undefined ? hex(address) : `${file}:${line}`;
}
