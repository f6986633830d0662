import { fail } from "../../base/diagnostics.js";

export interface FileEntry {
  name: string;
  /** An index into `folders`. */
  folder: number;
}

/** The files and folders of a line table, numbered as GNU as numbers them. */
export class FileTable {
  /** The first is the folder of the compilation. */
  readonly folders: (string | undefined)[] = [undefined];
  readonly entries: (FileEntry | undefined)[] = [];
  private readonly folderIndexes = new Map<string, number>();
  private readonly numbers = new Map<string, number>();

  has(number: number): boolean {
    return this.entries[number] !== undefined;
  }

  /** The number of a source file, given when it is first asked for. */
  numberOf(path: string): number {
    let number = this.numbers.get(path);
    if (number === undefined) {
      this.numbers.set(path, (number = this.numbers.size + 1));
      this.declare(number, path);
    }
    return number;
  }

  /** `base` is the folder that a relative path starts from; for file 0, that of the compilation. */
  declare(number: number, path: string, base?: string): void {
    const slash = path.lastIndexOf("/");
    let [folder, name] = slash > 0 ? [path.slice(0, slash), path.slice(slash + 1)] : [base ?? "", path];
    if (number > 0 && base !== undefined) [folder, name] = [base, path];
    const setsBase = number === 0 && this.folders[0] === undefined && base !== undefined;
    if (setsBase) this.folderIndexes.set(withoutSlash((this.folders[0] = base)), 0);
    const entry = { name, folder: this.folderIndex(withoutSlash(folder), setsBase && slash > 0) };
    const known = this.entries[number];
    if (known && (known.name !== name || this.folders[known.folder] !== this.folders[entry.folder])) {
      fail(`file ${number} is already '${known.name}'`);
    }
    this.entries[number] ??= entry;
  }

  private folderIndex(folder: string, fresh: boolean): number {
    if (folder === "") return 0;
    const known = this.folderIndexes.get(folder);
    if (known !== undefined && !fresh) return known;
    const index = this.folders.push(folder) - 1;
    if (known === undefined) this.folderIndexes.set(folder, index);
    return index;
  }
}

const withoutSlash = (folder: string): string => folder.replace(/(?<=.)\/$/, "");
