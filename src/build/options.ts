import type { Diagnostic } from "../base/diagnostics.js";
import type { Board } from "../board/board.js";
import type { Profile } from "../rts/profiles.js";

export interface BuildOptions {
  /** The paths of sources (.s, .S, .c, .adb), objects and archives. */
  inputs: string[];
  /** What is left out is as on the default board. */
  board?: Partial<Board>;
  /** By default `ravenscar` if the program uses tasking, and else `zfp`. */
  profile?: Profile;
  /** False links only what is given, from the start of RAM. */
  runtime?: boolean;
  /** The path of a linker script to use instead of ours. */
  script?: string;
  entry?: string;
  /** For `.include`, `#include` and Ada units. */
  includePaths?: string[];
  /** NAME or NAME=VALUE, for .S and .c sources. */
  defines?: string[];
  /** Constants for the assembler and the linker. */
  symbols?: Record<string, number>;
  libraryPaths?: string[];
  /** NAME for each libNAME.a. */
  libraries?: string[];
  /** A SPARC GCC, by name or path. */
  compiler?: string;
  /** What follows -O; "2" by default. */
  optimization?: string;
  cFlags?: string[];
  adaFlags?: string[];
  /** A folder that receives the expanded Ada, assembly and objects. */
  saveTemps?: string;
  /** Only warn of a stack that is smaller than its bound. */
  allowStackOverflow?: boolean;
  /** Fail if a stack's bound is unknown. */
  requireStackBounds?: boolean;
}

export interface BuildResult {
  /** An ELF image; absent if there is an error. */
  image?: Uint8Array;
  diagnostics: Diagnostic[];
}
