import { fail } from "./diagnostics.js";
import { encodeUtf8 } from "./text.js";

/** A file's name, as diagnostics should show it, and its content. */
export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** How the stages reach files that their input names. */
export interface FileReader {
  /** Whether there is a file, not a folder, at this path. */
  exists(path: string): boolean;
  /** Throws a DiagnosticError that names the path and the cause. */
  read(path: string): Uint8Array;
}

export function isAbsolute(path: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(path);
}

function nameStart(path: string): number {
  return Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1;
}

/** The folder of a path; "." if it names none. */
export function dirName(path: string): string {
  const start = nameStart(path);
  return start === 0 ? "." : path.slice(0, Math.max(start - 1, 1));
}

export function baseName(path: string): string {
  return path.slice(nameStart(path));
}

/** With its dot, as written; "" if there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > nameStart(path) ? path.slice(dot) : "";
}

export function withExtension(path: string, extension: string): string {
  return path.slice(0, path.length - extensionOf(path).length) + extension;
}

/** `name` as seen from `folder`. ".." stays, since only the file system knows where a link leads. */
export function joinPath(folder: string, name: string): string {
  if (isAbsolute(name) || folder === "." || folder === "") return name;
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** The path of `name` in the first of `folders` that has it. */
export function findFile(files: FileReader, name: string, folders: readonly string[]): string | undefined {
  return folders.map((folder) => joinPath(folder, name)).find((path) => files.exists(path));
}

function withoutDots(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Files held in memory, in front of those of `fallback`. */
export function memoryFiles(
  contents: Record<string, string | Uint8Array> = {},
  fallback?: FileReader,
): FileReader {
  const byPath = new Map(Object.entries(contents).map(([path, content]) => [withoutDots(path), content]));
  return {
    exists: (path) => byPath.has(withoutDots(path)) || (fallback?.exists(path) ?? false),
    read(path): Uint8Array {
      const content = byPath.get(withoutDots(path));
      if (content === undefined) return fallback?.read(path) ?? fail(`cannot read '${path}': no such file`);
      return typeof content === "string" ? encodeUtf8(content) : content;
    },
  };
}
