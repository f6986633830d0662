import type { Diagnostic } from "../../base/diagnostics.js";
import type { FileReader } from "../../base/files.js";

export interface PreprocessOptions {
  files: FileReader;
  includePaths?: readonly string[];
  /** As after -D: "NAME", "NAME=VALUE" or "F(x)=VALUE". */
  defines?: readonly string[];
  /** As after -U. They apply after the defines. */
  undefines?: readonly string[];
  /** As after -include: read before the source. */
  forcedIncludes?: readonly string[];
}

/** One reading of a file. */
export interface Inclusion {
  file: string;
  /** Whether its bytes are Latin-1, so that each character of its text stands for one byte. */
  latin1: boolean;
  /** The #include line; absent for the source itself. */
  includedAt?: LineOrigin;
}

export interface LineOrigin {
  inclusion: Inclusion;
  line: number;
  /** Set if macros changed the line: the line as written, and the outermost macros that it used. */
  expansion?: { lineText: string; macros: { name: string; file: string; line: number }[] };
}

export interface Preprocessed {
  /** Without C comments and directives; each line ends in "\n". Lines with no macro keep their columns. */
  text: string;
  /** One for each line of `text`. */
  origins: LineOrigin[];
  /** Every included file, once, in the order first read. */
  dependencies: string[];
  diagnostics: Diagnostic[];
}
