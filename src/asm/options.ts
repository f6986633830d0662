import type { Diagnostic } from "../base/diagnostics.js";
import type { FileReader } from "../base/files.js";

export interface AssembleOptions {
  /** Where `.include`, `.incbin` and `#include` find files. Without it they find none. */
  files?: FileReader;
  includePaths?: readonly string[];
  /** Constants defined before the first line, as by --defsym. */
  symbols?: Readonly<Record<string, number | bigint>>;
  /** Whether to run the C preprocessor first. By default, if the name ends in ".S" or ".sx". */
  preprocess?: boolean;
  /** For the preprocessor, as after -D: "NAME", "NAME=VALUE" or "F(x)=VALUE". */
  defines?: readonly string[];
  /** For the preprocessor, as after -U. */
  undefines?: readonly string[];
  /** For the preprocessor, as after -include. */
  forcedIncludes?: readonly string[];
  /** Describe the source's own lines in DWARF, unless it has a compiler's `.file` and `.loc`. */
  debug?: boolean;
  /** The version of the line table made from `.loc`: 3 by default, and 5 after `.file 0`. */
  dwarfVersion?: number;
  /** The folder that DWARF's relative file names start from; "." by default. */
  directory?: string;
  /** Pairs of an old prefix and a new one, for the paths that the assembler itself puts in DWARF. */
  prefixMap?: readonly (readonly [string, string])[];
  listing?: boolean;
  /** Keep `.L` labels in the symbol table. */
  keepLocals?: boolean;
  /** Turn a tail call within a section into a branch, as the -relax that gcc passes does. */
  relax?: boolean;
  /** Write the relocations of position-independent code, as -KPIC does. */
  pic?: boolean;
  /** Start as if after `.altmacro`. */
  alternateMacros?: boolean;
}

export interface AssembleResult {
  /** An ELF32 relocatable object; absent if there was an error. */
  object?: Uint8Array;
  diagnostics: Diagnostic[];
  /** Address, bytes, cycles and source, if asked for and there was no error. */
  listing?: string;
  /** The files that the source included, each once, in the order first read. */
  dependencies: string[];
}
