import { SHF_COMPRESSED } from "./constants.js";

/**
 * An ELF32 SPARC file as plain data, for objects and images alike.
 *
 * The file's bookkeeping (the null section and symbol, and the symbol, string, relocation and group
 * sections) is folded away: `readElf` removes it and `writeElf` makes it again. Every index below
 * counts from 0 in the arrays of this model, not in the file's tables.
 */
export interface ElfFile {
  type: "object" | "image";
  entry: number;
  /** `e_flags`; 0 for V7 and V8 code. */
  flags: number;
  sections: ElfSection[];
  /** In any order: `writeElf` moves the local symbols to the front. */
  symbols: ElfSymbol[];
  segments: ElfSegment[];
  groups: ElfGroup[];
}

export interface ElfSection {
  name: string;
  /** One of the `SHT_` constants. */
  type: number;
  /** A set of the `SHF_` constants. */
  flags: number;
  /** The run-time address; 0 in an object. */
  address: number;
  /** Equals `data.length`, except for `SHT_NOBITS`, whose `data` is empty. */
  size: number;
  /** A power of two. */
  alignment: number;
  entrySize: number;
  data: Uint8Array;
  relocations: ElfRelocation[];
  /** The section that `sh_link` names, as with `SHF_LINK_ORDER` or `.stab`. */
  link?: number;
}

export interface ElfRelocation {
  /** From the start of the section. */
  offset: number;
  /** One of the `R_SPARC_` constants. */
  type: number;
  /** An index into `symbols`, or `NO_SYMBOL`. */
  symbol: number;
  /** Signed. */
  addend: number;
}

export const NO_SYMBOL = -1;

/** Values of `ElfSymbol.section` that are not an index. */
export const SECTION_UNDEFINED = -1;
export const SECTION_ABSOLUTE = -2;
export const SECTION_COMMON = -3;

export type SymbolBinding = "local" | "global" | "weak";
export type SymbolType = "none" | "object" | "function" | "section" | "file" | "tls";
export type SymbolVisibility = "default" | "internal" | "hidden" | "protected";

export interface ElfSymbol {
  /** Empty for a section symbol. */
  name: string;
  /** The offset in its section (object), the address (image), or the alignment (common). */
  value: number;
  size: number;
  binding: SymbolBinding;
  type: SymbolType;
  visibility: SymbolVisibility;
  /** An index into `sections`, or one of the `SECTION_` constants. */
  section: number;
}

export interface ElfSegment {
  /** One of the `PT_` constants. */
  type: number;
  /** A set of the `PF_` constants. */
  flags: number;
  /** Where the bytes are when the program runs. */
  address: number;
  /** Where a loader puts them; differs from `address` for data that start-up copies from PROM. */
  loadAddress: number;
  /** At least `data.length`; the rest is zero. */
  memorySize: number;
  alignment: number;
  /** The bytes in the file, which include those of `sections`. */
  data: Uint8Array;
  sections: number[];
}

/** Sections that are kept or dropped together; of the COMDAT groups of one name, one is kept. */
export interface ElfGroup {
  /** The index of the symbol that names the group. */
  signature: number;
  comdat: boolean;
  sections: number[];
}

/** A section with the usual defaults: no flags, byte alignment, and the size of its data. */
export function makeSection(fields: Partial<ElfSection> & Pick<ElfSection, "name" | "type">): ElfSection {
  const data = fields.data ?? new Uint8Array(0);
  return {
    flags: 0,
    address: 0,
    size: data.length,
    alignment: 1,
    entrySize: 0,
    data,
    relocations: [],
    ...fields,
  };
}

/** A symbol with the usual defaults: global, without type or size. */
export function makeSymbol(fields: Partial<ElfSymbol> & Pick<ElfSymbol, "name" | "section">): ElfSymbol {
  return { value: 0, size: 0, binding: "global", type: "none", visibility: "default", ...fields };
}

/** In either of the two ways that `gcc -gz` packs debug data. */
export function isCompressed({ name, flags }: ElfSection): boolean {
  return (flags & SHF_COMPRESSED) !== 0 || name.startsWith(".zdebug");
}

export function findSection(file: ElfFile, name: string): ElfSection | undefined {
  return file.sections.find((section) => section.name === name);
}

/** Where a loader puts the section of an image that has this index. */
export function loadAddressOf(file: ElfFile, index: number): number {
  const { address } = file.sections[index];
  const segment = file.segments.find(({ sections }) => sections.includes(index));
  return segment ? (segment.loadAddress + address - segment.address) >>> 0 : address;
}
