import { closeSync, fstatSync, openSync, readFileSync, readSync, readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { fail } from "../base/diagnostics.js";
import {
  type FileReader,
  type NamedBytes,
  baseName,
  dirName,
  joinPath,
  withExtension,
} from "../base/files.js";
import { nearest } from "../base/suggest.js";
import { MiB, formatSize } from "../base/units.js";
import { Interrupted } from "./interruptible.js";

/** Far above any ERC32 image with its debug information, and below the longest string Node can hold. */
const MAX_INPUT_SIZE = 256 * MiB;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the file system is read-only",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

/** Turns a system error into a diagnostic; anything else is thrown on. */
export function failOnFile(verb: string, path: string, thrown: unknown, help?: string): never {
  const { code, message } = thrown as NodeJS.ErrnoException;
  if (code === undefined) throw thrown;
  if (code === "EINTR") throw new Interrupted();
  return fail(`cannot ${verb} '${path}': ${CAUSES[code] ?? message}`, { help });
}

/** For a path that does not exist: one beside it that is spelt nearly so, or has an extension more. */
function suggestFile(path: string): string | undefined {
  const name = baseName(path);
  try {
    const names = readdirSync(dirName(path)).sort();
    const meant = names.find((other) => withExtension(other, "") === name) ?? nearest(name, names);
    return meant && `did you mean '${joinPath(dirName(path), meant)}'?`;
  } catch {
    return undefined;
  }
}

function refuseIfHuge(size: number, path: string): void {
  if (size > MAX_INPUT_SIZE) fail(`'${path}' is larger than the limit of ${formatSize(MAX_INPUT_SIZE)}`);
}

/** Waits a moment for a pipe that is not ready. Whoever shares it may have made it non-blocking. */
export function waitForPipe(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

function readChunk(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== "EAGAIN") throw thrown;
      waitForPipe();
    }
  }
}

function readAll(descriptor: number, path: string): Uint8Array {
  const status = fstatSync(descriptor);
  refuseIfHuge(status.size, path);
  if (status.isFile()) return readFileSync(descriptor);
  // A pipe or device does not say how long it is, and may never end.
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(1 << 16);
  for (let total = 0, count; (count = readChunk(descriptor, chunk)) > 0;) {
    refuseIfHuge((total += count), path);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
  return Buffer.concat(chunks);
}

/** Every path read so far, so that no output overwrites an input. */
export const pathsRead = new Set<string>();

function readPath(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = path === "-" ? 0 : openSync(path, "r");
    const bytes = readAll(descriptor, path);
    pathsRead.add(path);
    // A plain Uint8Array: Buffer's `slice` does not copy, which would surprise the stages.
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  } catch (thrown) {
    const isMissing = (thrown as NodeJS.ErrnoException).code === "ENOENT";
    return failOnFile("read", path, thrown, isMissing ? suggestFile(path) : undefined);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

/** The real file system. The path "-" is standard input. */
export const diskFiles: FileReader = {
  exists(path): boolean {
    try {
      return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
    } catch {
      return false;
    }
  },
  read: readPath,
};

export function readInput(path: string): NamedBytes {
  return { name: path === "-" ? "<stdin>" : path, bytes: readPath(path) };
}

/** A path inside the installed package. This file and the bundles all lie two folders down. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}
