import { collecting, fail } from "../base/diagnostics.js";
import { didYouMean } from "../base/suggest.js";
import { type LineTable, readLineTable } from "./line-table.js";
import type { ElfFile, ElfSymbol } from "./model.js";
import { SymbolIndex } from "./symbol-index.js";

export interface SourceLine {
  file: string;
  line: number;
}

/** The symbols and source lines of an image's code. */
export class CodePlaces {
  readonly symbols: SymbolIndex;
  /** Read when first needed; null if it is damaged, which must cost the user only the lines. */
  private lines?: LineTable | null;

  constructor(private readonly image: ElfFile) {
    this.symbols = new SymbolIndex(image);
  }

  sourceAt(address: number): SourceLine | undefined {
    if (this.lines === undefined) this.lines = collecting([], () => readLineTable(this.image)) ?? null;
    const row = this.lines?.at(address);
    return row && { file: row.file, line: row.line };
  }
}

/** Every candidate with a name that the user gave: static routines may share one. Fails if there is none. */
export function symbolsNamed(name: string, candidates: readonly ElfSymbol[], complaint: string): ElfSymbol[] {
  const named = candidates.filter((symbol) => symbol.name === name);
  if (named.length > 0) return named;
  const names = candidates.map((symbol) => symbol.name);
  return fail(complaint, { help: didYouMean(name, names) });
}
