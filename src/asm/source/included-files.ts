import { fail } from "../../base/diagnostics.js";
import { dirName, type FileReader, findFile } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import { type SourceFile, sourceFile } from "./source.js";

export function refuseIfBinary(name: string, text: string): void {
  if (!text.includes("\0")) return;
  const help = text.startsWith("\x7fELF")
    ? "an object goes to 'erc32 ld'"
    : "to take in binary data, use .incbin";
  fail(`'${name}' is a binary file, not assembly source`, { help });
}

export function decodeSource(name: string, bytes: Uint8Array): SourceFile {
  const { text, encoding } = decodeText(bytes);
  refuseIfBinary(name, text);
  return sourceFile(name, text, encoding === "latin1");
}

/** Finds and reads the files of `.include` and `.incbin`, each once. */
export class IncludedFiles {
  readonly dependencies = new Set<string>();
  private readonly paths = new Map<string, string>();
  private readonly contents = new Map<string, Uint8Array>();
  private readonly sources = new Map<string, SourceFile>();

  constructor(
    private readonly files: FileReader,
    private readonly includePaths: readonly string[],
  ) {}

  /** GNU as looks in the working folder and then along -I. Beside the including file comes last, so both agree. */
  find(name: string, includer: string): string {
    const key = `${includer}\0${name}`;
    const folders = [...new Set([".", ...this.includePaths, dirName(includer)])];
    const path = this.paths.get(key) ?? findFile(this.files, name, folders);
    if (path === undefined) {
      fail(`cannot find '${name}'`, {
        help: `looked in ${folders.map((each) => `'${each}'`).join(", ")}; add its folder with -I`,
      });
    }
    this.paths.set(key, path);
    return path;
  }

  bytes(path: string): Uint8Array {
    const bytes = this.contents.get(path) ?? this.files.read(path);
    this.contents.set(path, bytes);
    this.dependencies.add(path);
    return bytes;
  }

  source(path: string): { file: SourceFile; isNew: boolean } {
    const known = this.sources.get(path);
    const file = known ?? decodeSource(path, this.bytes(path));
    this.sources.set(path, file);
    return { file, isNew: known === undefined };
  }
}
