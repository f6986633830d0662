import { SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE } from "../elf/constants.js";
import type { ElfFile, ElfSection, ElfSymbol } from "../elf/model.js";
import { lastAtOrBelow } from "../elf/search.js";

/** The symbols that name a place in memory, in order of address. */
export function placedSymbols(image: ElfFile): ElfSymbol[] {
  const placed = image.symbols.filter(
    ({ name, type, section }) =>
      name !== "" && type !== "section" && section >= 0 && (image.sections[section].flags & SHF_ALLOC) !== 0,
  );
  return placed.sort((a, b) => a.value - b.value);
}

/** A table of records with a function pointer shows one within so many bytes. */
const TABLE_SAMPLE = 256;

/** An image's memory before it runs, and the extents of its functions and objects. */
export class CodeImage {
  private readonly sections: ElfSection[];
  private readonly symbols: ElfSymbol[];
  private readonly sized: ElfSymbol[];
  private readonly functionStarts = new Set<number>();

  /** `fixedWords` are words of writable memory that are known never to change. */
  constructor(
    image: ElfFile,
    private readonly fixedWords: ReadonlyMap<number, number>,
  ) {
    this.sections = image.sections
      .filter(({ flags, data }) => flags & SHF_ALLOC && data.length > 0)
      .sort((a, b) => a.address - b.address);
    this.symbols = placedSymbols(image);
    this.sized = this.symbols.filter(({ size }) => size > 0);
    for (const { type, binding, value } of this.symbols) {
      // Hand-written code often has no types, but its routines are the labels that it exports.
      const exported = type === "none" && binding !== "local" && !this.extentAt(value - 1);
      if ((type === "function" || exported) && this.isCode(value)) this.functionStarts.add(value);
    }
  }

  private sectionAt(address: number, size: number): ElfSection | undefined {
    const section = this.sections[lastAtOrBelow(this.sections, address, (each) => each.address)];
    const fits = section && address % size === 0 && address + size <= section.address + section.data.length;
    return fits ? section : undefined;
  }

  private read(section: ElfSection | undefined, address: number, size: number): number | undefined {
    if (!section) return undefined;
    let value = 0;
    for (let at = address - section.address, left = size; left > 0; left--)
      value = value * 256 + section.data[at++];
    return value;
  }

  /** The word of code at an address. */
  instruction(address: number): number | undefined {
    const section = this.sectionAt(address, 4);
    return section && section.flags & SHF_EXECINSTR ? this.read(section, address, 4) : undefined;
  }

  /** The unsigned value at an address in a section that is not writable. */
  constant(address: number, size = 4): number | undefined {
    if (size === 4 && this.fixedWords.has(address)) return this.fixedWords.get(address);
    const section = this.sectionAt(address, size);
    return section && !(section.flags & SHF_WRITE) ? this.read(section, address, size) : undefined;
  }

  /**
   * The same, for a load. Assembly may keep variables among its code, since RAM protects nothing,
   * so there only declared objects and tables of addresses count as constant.
   */
  loaded(address: number, size: number): number | undefined {
    const value = this.constant(address, size);
    if (
      value === undefined ||
      !this.isCode(address - (address % 4)) ||
      this.extentAt(address)?.type === "object"
    )
      return value;
    const isEntry = (at: number): boolean => this.holdsCode(at) && !this.isLabel(at);
    return size === 4 && this.isCode(value) && (isEntry(address) || isEntry(address + 4)) ? value : undefined;
  }

  isCode(address: number): boolean {
    return this.instruction(address) !== undefined;
  }

  /** Whether the word at an address is a constant that points into the code. */
  holdsCode(address: number): boolean {
    return this.isCode(this.constant(address) ?? -1);
  }

  /** Whether an address is in the code, or in or just past a constant table that points there. */
  leadsToCode(address: number): boolean {
    const inTable = (at: number): boolean => {
      const table = this.extentAt(at);
      if (!table) return this.holdsCode(at);
      for (let offset = 0; offset < Math.min(table.size, TABLE_SAMPLE); offset += 4) {
        if (this.holdsCode(table.value + offset)) return true;
      }
      return false;
    };
    return address % 4 === 0 && (this.isCode(address) || inTable(address) || inTable(address - 4));
  }

  /** GCC puts such a table among the code, outside every symbol. */
  isSwitchTable(address: number): boolean {
    const first = this.instruction(address);
    return first !== undefined && !this.extentAt(address) && this.extentAt(first)?.type === "function";
  }

  startsFunction(address: number): boolean {
    return this.functionStarts.has(address);
  }

  get functions(): number[] {
    return [...this.functionStarts];
  }

  /** The symbol whose stated size covers an address. */
  extentAt(address: number): ElfSymbol | undefined {
    const symbol = this.sized[lastAtOrBelow(this.sized, address, (each) => each.value)];
    return symbol && address < symbol.value + symbol.size ? symbol : undefined;
  }

  isLabel(address: number): boolean {
    return this.endOfLabel(address) !== undefined;
  }

  /** If a symbol is at `address`, where the next one or the end of the section is. */
  endOfLabel(address: number): number | undefined {
    const index = lastAtOrBelow(this.symbols, address, (each) => each.value);
    const section = this.sectionAt(address, 1);
    if (!section || this.symbols[index]?.value !== address) return undefined;
    return Math.min(this.symbols[index + 1]?.value ?? Infinity, section.address + section.size);
  }
}
