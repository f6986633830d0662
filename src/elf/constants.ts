/** Numbers from the System V ABI and its SPARC supplement, under their usual names. */

export const SHT_NULL = 0;
export const SHT_PROGBITS = 1;
export const SHT_SYMTAB = 2;
export const SHT_STRTAB = 3;
export const SHT_RELA = 4;
export const SHT_NOTE = 7;
export const SHT_NOBITS = 8;
export const SHT_REL = 9;
export const SHT_INIT_ARRAY = 14;
export const SHT_FINI_ARRAY = 15;
export const SHT_PREINIT_ARRAY = 16;
export const SHT_GROUP = 17;
export const SHT_GNU_ATTRIBUTES = 0x6ffffff5;

export const SHF_WRITE = 0x1;
export const SHF_ALLOC = 0x2;
export const SHF_EXECINSTR = 0x4;
export const SHF_MERGE = 0x10;
export const SHF_STRINGS = 0x20;
export const SHF_INFO_LINK = 0x40;
export const SHF_LINK_ORDER = 0x80;
export const SHF_GROUP = 0x200;
export const SHF_TLS = 0x400;
export const SHF_COMPRESSED = 0x800;
export const SHF_GNU_RETAIN = 0x200000;
export const SHF_EXCLUDE = 0x80000000;

export const PT_LOAD = 1;
export const PT_NOTE = 4;
export const PT_TLS = 7;

export const PF_X = 1;
export const PF_W = 2;
export const PF_R = 4;

/** Sizes in bytes of the ELF32 records. */
export const FILE_HEADER_SIZE = 52;
export const SEGMENT_HEADER_SIZE = 32;
export const SECTION_HEADER_SIZE = 40;
export const SYMBOL_SIZE = 16;
export const RELOCATION_SIZE = 12;

export const EM_SPARC = 2;
export const GRP_COMDAT = 1;

export const SHN_ABS = 0xfff1;
export const SHN_COMMON = 0xfff2;

/** Section numbers from here up are reserved, and ELF's escape for larger counts is not supported. */
export const MAX_SECTIONS = 0xff00;

/** Indexed by the number that the symbol table stores. */
export const SYMBOL_BINDINGS = ["local", "global", "weak"] as const;
export const SYMBOL_TYPES = ["none", "object", "function", "section", "file", undefined, "tls"] as const;
export const SYMBOL_VISIBILITIES = ["default", "internal", "hidden", "protected"] as const;

/** Where debug data puts removed code when 0 is taken: no board has code here, and a routine's end does not wrap to 0. */
export const REMOVED_CODE_ADDRESS = 0xfe000000;

/** Real images have a few. Matching them with the sections takes time that grows with the product. */
export const MAX_SEGMENTS = 1024;
