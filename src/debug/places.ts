import { hex } from "../base/units.js";
import { CodePlaces, type SourceLine } from "../elf/code-places.js";
import type { ElfFile } from "../elf/model.js";
import type { SymbolIndex } from "../elf/symbol-index.js";
import { disassembleLine } from "../isa/disassemble.js";
import type { Machine } from "../sim/machine.js";

/** Puts addresses of code into words, with whatever symbols and lines the image has. */
export class Places {
  private readonly code: CodePlaces | undefined;

  constructor(
    private readonly machine: Machine,
    elf: ElfFile | undefined,
  ) {
    this.code = elf && new CodePlaces(elf);
  }

  get symbols(): SymbolIndex | undefined {
    return this.code?.symbols;
  }

  span(pc: number): SourceLine | undefined {
    return this.code?.sourceAt(pc);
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
