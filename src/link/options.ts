import type { Diagnostic } from "../base/diagnostics.js";
import type { FileReader, NamedBytes } from "../base/files.js";
import type { RegionUsage } from "../elf/link-record.js";
import type { ElfFile, ElfSection } from "../elf/model.js";

/** An object or an archive, recognised by its content. Text is read as a script that adds to the main one. */
export interface FileInput extends NamedBytes {
  /** Marks it as part of the run time in the link record. */
  runtime?: boolean;
  /** Takes every member of an archive, needed or not. */
  wholeArchive?: boolean;
}

/** `libNAME.a` in `libraryPaths`, or with `:NAME` a file of exactly that name. */
export interface LibraryInput {
  library: string;
  wholeArchive?: boolean;
}

/** Archives that are searched again and again until they add nothing more. */
export interface GroupInput {
  group: LinkInput[];
}

/** A script that replaces the default one. Its place among the inputs is that of the files it names. */
export interface ScriptInput {
  script: NamedBytes;
}

export type LinkInput = FileInput | LibraryInput | GroupInput | ScriptInput;

export interface LinkOptions {
  /** In order: an archive supplies only what the inputs before it need. */
  inputs: LinkInput[];
  /** Short for a `ScriptInput` before all others. Without a script, sections go to RAM from 0x02000000. */
  script?: NamedBytes;
  /** Reaches libraries and the files that scripts name. */
  files?: FileReader;
  libraryPaths?: string[];
  /** Symbols, as numbers or script expressions. Scripts see them everywhere, MEMORY included. */
  defsyms?: Record<string, number | string>;
  /** A symbol or an address; overrides the script's ENTRY. */
  entry?: string;
  /** Symbols to take from archives and to keep, as with -u. */
  undefinedSymbols?: string[];
  /** The same, but it is an error if nothing defines them. */
  requiredSymbols?: string[];
  /** References to `name` go to `__wrap_name`, and those to `__real_name` go to `name`. */
  wrap?: string[];
  /** Addresses of output sections, as with -Ttext. */
  sectionStarts?: Record<string, number>;
  /** Removes the sections that nothing uses. */
  gcSections?: boolean;
  /** Takes the first of several definitions instead of failing. */
  allowMultipleDefinitions?: boolean;
  /** What to say about a section that the script does not place. */
  orphans?: "place" | "warn" | "error" | "discard";
  /** Orders each file's common symbols by alignment. */
  sortCommon?: "ascending" | "descending";
  /** Sorts what every wildcard of the script matches. */
  sortSections?: "name" | "alignment";
  strip?: "debug" | "all";
  /** Leaves out all local symbols, or only the assembler's `.L` labels. */
  discardLocals?: "all" | "temporary";
  /** Makes one object, not an image, as with -r. */
  relocatable?: boolean;
  /** Sections that are not loaded, such as notes, to add as they are. */
  extraSections?: ElfSection[];
  /** Adds the link record. */
  record?: boolean;
  /** Makes a map in the layout of GNU's, with a cross-reference table if asked. */
  map?: boolean | "with-references";
}

export interface Overflow {
  region: RegionUsage;
  /** The error, which is also in `diagnostics`, so that a caller who can explain more can replace it. */
  diagnostic: Diagnostic;
}

export interface UndefinedSymbol {
  name: string;
  /** The file and section of each reference, and the routine or datum it is in, if known. */
  referrers: { file: string; section: string; symbol?: string }[];
  /** The error; those of the first twenty symbols are also in `diagnostics`. */
  diagnostic: Diagnostic;
}

export interface LinkResult {
  /** Absent if there is an error. */
  image?: Uint8Array;
  diagnostics: Diagnostic[];
  regions: RegionUsage[];
  overflows: Overflow[];
  undefinedSymbols: UndefinedSymbol[];
  /** The image as laid out, when it does not fit or symbols are undefined (they are then 0). Not for running. */
  draft?: ElfFile;
  map?: string;
  /** What the script's OUTPUT command names. */
  outputName?: string;
  /** The sections that `gcSections` removed. */
  removed: { file: string; section: string }[];
}
