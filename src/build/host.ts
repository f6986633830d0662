import type { FileReader } from "../base/files.js";

export interface ProgramResult {
  /** Null if a signal ended it. */
  status: number | null;
  stdout: Uint8Array;
  stderr: string;
}

/** What a build needs from the machine it runs on. Failures are DiagnosticErrors that name the path. */
export interface BuildHost {
  files: FileReader;
  /** The absolute path of rts-sources. */
  runtimeFolder: string;
  /** The run time's units as assembled when the package was built, by a name that `build` chooses. */
  prebuilt(name: string): Uint8Array | undefined;
  /** The names in a folder, sorted; none if there is no such folder. */
  list(folder: string): string[];
  /** Whole or not at all, making the folders on the way. */
  write(path: string, data: string | Uint8Array): void;
  /** A new empty folder, removed when the build ends. */
  scratchFolder(): string;
  /** A folder that outlives the build; a scratch folder if the user has no writable cache. */
  cacheFolder(): string;
  absolute(path: string): string;
  /** SHA-256, in hexadecimal. */
  hash(data: string | Uint8Array): string;
  /** Runs a program with no shell, in the C locale. Undefined if it is not installed. */
  run(program: string, args: string[], options?: { cwd?: string }): ProgramResult | undefined;
}
