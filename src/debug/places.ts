import { type SourceSpan, collecting } from "../base/diagnostics.js";
import { hex } from "../base/units.js";
import { type LineTable, readLineTable } from "../elf/line-table.js";
import type { ElfFile } from "../elf/model.js";
import { SymbolIndex } from "../elf/symbol-index.js";
import { disassembleLine } from "../isa/disassemble.js";
import type { Machine } from "../sim/machine.js";

/** Puts addresses of code into words, with whatever symbols and lines the image has. */
export class Places {
  private readonly symbols: SymbolIndex | undefined;
  private readonly lines: LineTable | undefined;

  constructor(
    private readonly machine: Machine,
    elf: ElfFile | undefined,
  ) {
    this.symbols = elf && new SymbolIndex(elf);
    // Damaged debug information must not cost the user the report.
    this.lines = elf && collecting([], () => readLineTable(elf));
  }

  span(pc: number): SourceSpan | undefined {
    const row = this.lines?.at(pc);
    return row && { file: row.file, line: row.line };
  }

  /** "0x02001234 in main+0x14". */
  name(pc: number): string {
    return this.symbols?.at(pc) ? `${hex(pc)} in ${this.symbols.describe(pc)}` : hex(pc);
  }

  /** "0x02001234 in main+0x14: ld [%o0], %o1". */
  withInstruction(pc: number): string {
    const word = this.machine.peek(pc);
    if (word === undefined) return this.name(pc);
    const label = (target: number): string => this.symbols?.describe(target) ?? hex(target);
    return `${this.name(pc)}: ${disassembleLine(word, pc, { label })}`;
  }
}
