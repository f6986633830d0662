// The texts that the assembler reads, and places in them. A place costs three words; locate.ts turns
// it into a file, a line and a chain of expansions only when someone needs to see it.
import type { LineOrigin } from "../preprocessor/options.js";
import { blankComments } from "./comments.js";

/** A file's content, shared by every inclusion of it. */
export interface SourceFile {
  name: string;
  /** As written, for showing. */
  original: string;
  /** The same length, with C comments blanked. It ends in a newline. */
  text: string;
  latin1: boolean;
  /** For each line, if the text came out of the preprocessor. */
  origins?: LineOrigin[];
}

export interface FileSource {
  kind: "file";
  text: string;
  file: SourceFile;
  includedAt?: Place;
}

/** A stretch of a macro's body: literal text, or a parameter that stands for one of the values. */
export interface Piece {
  start: number;
  end: number;
  content: string | number;
}

export interface Expansion {
  kind: "macro" | "repeat";
  text: string;
  name: string;
  calledAt: Place;
  /** The source that the pieces are stretches of. */
  body: Source;
  pieces: readonly Piece[];
  values: readonly string[];
}

export type Source = FileSource | Expansion;

export interface Place {
  source: Source;
  start: number;
  end: number;
}

export function sourceFile(
  name: string,
  original: string,
  latin1: boolean,
  origins?: LineOrigin[],
): SourceFile {
  return { name, original, text: blankComments(original), latin1, origins };
}

export function fileSource(file: SourceFile, includedAt?: Place): FileSource {
  return { kind: "file", text: file.text, file, includedAt };
}

/** The line that led to this source being read. */
export function parentOf(source: Source): Place | undefined {
  return source.kind === "file" ? source.includedAt : source.calledAt;
}
