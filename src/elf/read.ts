import { readWord, viewOf } from "../base/bytes.js";
import {
  GRP_COMDAT,
  PT_LOAD,
  RELOCATION_SIZE,
  SHF_ALLOC,
  SHF_TLS,
  SHN_ABS,
  SHN_COMMON,
  SHT_GROUP,
  SHT_NOBITS,
  SHT_NULL,
  SHT_REL,
  SHT_RELA,
  SHT_STRTAB,
  SHT_SYMTAB,
  SYMBOL_BINDINGS,
  SYMBOL_SIZE,
  SYMBOL_TYPES,
  SYMBOL_VISIBILITIES,
} from "./constants.js";
import {
  type ElfHeaders,
  failDamaged,
  readHeaders,
  type SectionHeader,
  type SegmentHeader,
} from "./headers.js";
import {
  type ElfFile,
  type ElfGroup,
  type ElfSection,
  type ElfSegment,
  type ElfSymbol,
  isCompressed,
  SECTION_ABSOLUTE,
  SECTION_COMMON,
  SECTION_UNDEFINED,
} from "./model.js";
import { relocationKind } from "./relocations.js";
import { readStringTable, type StringLookup } from "./string-table.js";

export { isElf } from "./headers.js";

/** Stands in `indexOf` for a section that the model folds away. */
const FOLDED = -1;

const isPowerOfTwo = (value: number): boolean => value > 0 && (value & (value - 1)) === 0;

/** Decodes what the headers point to, checking every index and offset so that users of the model need not. */
class Reader {
  private readonly sections: ElfSection[] = [];
  private readonly symbols: ElfSymbol[] = [];
  /** From the file's section numbers to the model's. */
  private readonly indexOf: number[] = [];

  constructor(
    private readonly headers: ElfHeaders,
    private readonly file: string,
  ) {}

  read(): ElfFile {
    const { type, entry, flags } = this.headers;
    const symbolTable = this.headers.sections.find((header) => header.type === SHT_SYMTAB);
    const groups: ElfGroup[] = [];
    if (this.headers.sections.length > 0) this.readSections(symbolTable);
    if (symbolTable) this.readSymbols(symbolTable);
    for (const header of this.headers.sections) {
      if (header.type === SHT_GROUP) groups.push(this.readGroup(header));
      else if (type !== "object") continue;
      else if (header.type === SHT_RELA) this.readRelocations(header);
      else if (header.type === SHT_REL)
        this.fail("it has relocations without addends, which SPARC does not use");
    }
    const segments = this.headers.segments.map((header) => this.readSegment(header));
    return { type, entry, flags, sections: this.sections, symbols: this.symbols, segments, groups };
  }

  private fail(problem: string): never {
    return failDamaged(this.file, problem);
  }

  private strings(index: number): StringLookup {
    const header = this.headers.sections.at(index);
    if (header?.type !== SHT_STRTAB) this.fail(`section ${index} should be a string table`);
    return readStringTable(header.data);
  }

  private readSections(symbolTable: SectionHeader | undefined): void {
    const { sections: headers, namesIndex } = this.headers;
    const nameAt = this.strings(namesIndex);
    headers.forEach((header, index) => {
      const { type, flags, address, size, entrySize, data } = header;
      const bookkeeping =
        type === SHT_SYMTAB ||
        type === SHT_GROUP ||
        (type === SHT_RELA && (this.headers.type === "object" || !(flags & SHF_ALLOC)));
      const folded =
        bookkeeping ||
        type === SHT_NULL ||
        index === 0 ||
        index === namesIndex ||
        index === symbolTable?.link;
      this.indexOf.push(folded ? FOLDED : this.sections.length);
      if (folded) return;
      const name = nameAt(header.nameOffset) ?? this.fail(`section ${index} has no name`);
      const alignment = header.alignment || 1;
      if (!isPowerOfTwo(alignment)) this.fail(`the alignment of '${name}' is not a power of two`);
      this.sections.push({ name, type, flags, address, size, alignment, entrySize, data, relocations: [] });
    });
    headers.forEach(({ link }, index) => {
      const own = this.indexOf[index];
      const linked = this.indexOf[link] ?? FOLDED;
      if (own !== FOLDED && linked !== FOLDED) this.sections[own].link = linked;
    });
  }

  private symbolSection(number: number, name: string): number {
    if (number === 0) return SECTION_UNDEFINED;
    if (number === SHN_ABS) return SECTION_ABSOLUTE;
    if (number === SHN_COMMON) return SECTION_COMMON;
    if (number >= this.indexOf.length)
      this.fail(`symbol '${name}' is in section ${number}, which does not exist`);
    // The signature of a group may be defined in the group's own section.
    return this.indexOf[number] === FOLDED ? SECTION_ABSOLUTE : this.indexOf[number];
  }

  private readSymbols({ data, link }: SectionHeader): void {
    if (data.length % SYMBOL_SIZE !== 0) this.fail("the symbol table ends inside a symbol");
    const nameAt = this.strings(link);
    const view = viewOf(data);
    for (let at = SYMBOL_SIZE; at < data.length; at += SYMBOL_SIZE) {
      const nameOffset = view.getUint32(at);
      const name =
        nameOffset === 0 ? "" : (nameAt(nameOffset) ?? this.fail(`symbol ${at / SYMBOL_SIZE} has no name`));
      const info = data[at + 12];
      const section = this.symbolSection(view.getUint16(at + 14), name);
      const value = view.getUint32(at + 4);
      if (section === SECTION_COMMON && value !== 0 && !isPowerOfTwo(value)) {
        this.fail(`the alignment of '${name}' is not a power of two`);
      }
      this.symbols.push({
        name,
        value,
        size: view.getUint32(at + 8),
        binding: SYMBOL_BINDINGS[info >> 4] ?? "global",
        type: SYMBOL_TYPES[info & 15] ?? "none",
        visibility: SYMBOL_VISIBILITIES[data[at + 13] & 3],
        section,
      });
    }
  }

  private readRelocations({ data, info }: SectionHeader): void {
    const index = this.indexOf[info] ?? FOLDED;
    if (index === FOLDED) this.fail(`it has relocations for section ${info}, which cannot have any`);
    const { name, relocations, data: target } = this.sections[index];
    // Their offsets are into the unpacked bytes, which we never have.
    if (isCompressed(this.sections[index])) return;
    if (data.length % RELOCATION_SIZE !== 0) this.fail(`the relocations of '${name}' end inside an entry`);
    const view = viewOf(data);
    for (let at = 0; at < data.length; at += RELOCATION_SIZE) {
      const offset = view.getUint32(at);
      const symbol = (view.getUint32(at + 4) >>> 8) - 1;
      const type = data[at + 7];
      if (symbol >= this.symbols.length)
        this.fail(`a relocation of '${name}' names a symbol that does not exist`);
      if (offset + 8 > target.length && offset + (relocationKind(type)?.size ?? 0) > target.length) {
        this.fail(`a relocation lies outside '${name}'`);
      }
      relocations.push({ offset, type, symbol, addend: view.getInt32(at + 8) });
    }
  }

  private readGroup({ data, info }: SectionHeader): ElfGroup {
    if (data.length < 4 || data.length % 4 !== 0 || info < 1 || info > this.symbols.length) {
      this.fail("a section group has no flags or no name");
    }
    const sections: number[] = [];
    for (let at = 4; at < data.length; at += 4) {
      const index =
        this.indexOf[readWord(data, at)] ?? this.fail("a group names a section that does not exist");
      if (index !== FOLDED) sections.push(index);
    }
    return { signature: info - 1, comdat: (readWord(data, 0) & GRP_COMDAT) !== 0, sections };
  }

  private readSegment({ offset, ...segment }: SegmentHeader): ElfSegment {
    const { type, address, memorySize, data } = segment;
    if (type === PT_LOAD && memorySize < data.length)
      this.fail("a segment is larger in the file than in memory");
    const holds = (header: SectionHeader): boolean => {
      if (!(header.flags & SHF_ALLOC) || header.size === 0) return false;
      if (header.type !== SHT_NOBITS)
        return header.offset >= offset && header.offset + header.size <= offset + data.length;
      if (header.flags & SHF_TLS && type === PT_LOAD) return false;
      return header.address >= address && header.address + header.size <= address + memorySize;
    };
    const sections: number[] = [];
    this.headers.sections.forEach((header, index) => {
      if (this.indexOf[index] !== FOLDED && holds(header)) sections.push(this.indexOf[index]);
    });
    return { ...segment, sections };
  }
}

/**
 * Reads an object or an image, whose sections then share `bytes`. Throws a DiagnosticError that names
 * `name` if the file is damaged or is not 32-bit big-endian SPARC.
 */
export function readElf(bytes: Uint8Array, name: string): ElfFile {
  return new Reader(readHeaders(bytes, name), name).read();
}
