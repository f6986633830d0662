import { fail } from "../../base/diagnostics.js";
import { findFile } from "../../base/files.js";
import { objectOfBytes, objectOfSymbols } from "../../link/input/synthetic.js";
import type { LinkInput, LinkOptions } from "../../link/options.js";
import type { FlatFormat } from "../../loader/flat-formats.js";
import { diskFiles, readInput } from "../host.js";

type PendingInput = () => LinkInput;

/** What the command line asks for. Flags change it from left to right; no input is read until all are known. */
export class Request {
  readonly options: Omit<LinkOptions, "inputs"> = {};
  readonly libraryPaths: string[] = [];
  output: string | undefined;
  format: FlatFormat | undefined;
  /** "-" is standard output. */
  mapPath: string | undefined;
  crossReferences = false;
  printUsage = false;
  printRemoved = false;
  printVersion = false;
  printScript = false;
  fatalWarnings = false;
  /** These apply to the files that follow. */
  wholeArchive = false;
  rawInput = false;

  private readonly inputs: PendingInput[] = [];
  private readonly openGroups: PendingInput[][] = [];

  get isEmpty(): boolean {
    return this.inputs.length === 0;
  }

  private add(input: PendingInput): void {
    (this.openGroups.at(-1) ?? this.inputs).push(input);
  }

  addFile(path: string): void {
    const { wholeArchive, rawInput } = this;
    this.add(() => (rawInput ? objectOfBytes(readInput(path)) : { ...readInput(path), wholeArchive }));
  }

  addLibrary(library: string): void {
    const { wholeArchive } = this;
    this.add(() => ({ library, wholeArchive }));
  }

  addScript(path: string): void {
    this.add(() => ({ script: readInput(findFile(diskFiles, path, [".", ...this.libraryPaths]) ?? path) }));
  }

  addSymbolsOf(path: string): void {
    this.add(() => objectOfSymbols(readInput(path)));
  }

  /** A group that is never ended runs to the end of the line. */
  startGroup(): void {
    const members: PendingInput[] = [];
    this.add(() => ({ group: members.map((read) => read()) }));
    this.openGroups.push(members);
  }

  endGroup(): void {
    if (!this.openGroups.pop()) fail("there is no --start-group before it");
  }

  readInputs(): LinkInput[] {
    return this.inputs.map((read) => read());
  }
}
