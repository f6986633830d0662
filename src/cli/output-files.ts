import { basename, dirname, join, resolve } from "node:path";
import fs from "fs-extra";
import { fail } from "../base/diagnostics.js";
import { isElf } from "../elf/headers.js";
import { failOnFile, pathsRead } from "./host.js";
import { interruptible } from "./interruptible.js";
import { stdout } from "./terminal.js";

const BUFFER_SIZE = 1 << 16;
const CLOSED = -1;
const unfinished = new Set<OutputFile>();
process.on("exit", () => unfinished.forEach((file) => file.discard()));

/** One at a time: Node's recursive mkdir never returns where a folder exists but can hold none, as /proc does. */
export function makeFolders(path: string): void {
  if (fs.pathExistsSync(path)) return;
  if (dirname(path) !== path) makeFolders(dirname(path));
  try {
    fs.mkdirSync(path);
  } catch (thrown) {
    // Another job of a parallel make may have got there first.
    if ((thrown as NodeJS.ErrnoException).code !== "EEXIST") throw thrown;
  }
}

function statusOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

function refuseIfInput(path: string, output: fs.Stats): void {
  for (const input of pathsRead) {
    const status = statusOf(input);
    if (status?.ino === output.ino && status.dev === output.dev) {
      fail(`cannot write '${path}': it is also the input '${input}'`, { help: "choose another output name" });
    }
  }
}

/** `-o main.s util.s` is a forgotten output name, and would cost the user a source. */
function refuseIfSource(path: string): void {
  if (!/\.(sx?|asm|inc|[ch]|ad[bs]|ld)$/i.test(path)) return;
  fail(`will not overwrite '${path}', which looks like a source`, {
    help: "the output's name goes straight after its flag; if this is the one you mean, remove the file first",
  });
}

interface OutputOptions {
  executable?: boolean;
  /** The command updates a file that it has read, as `ar` does. */
  replacesInput?: boolean;
  /** The output may itself be a source, as that of `as -E` is. */
  replacesSource?: boolean;
}

/**
 * A file written under a temporary name and renamed by `commit`, so a failed or interrupted run leaves
 * the old file whole. Devices and pipes are written in place, and "-" is standard output.
 */
export class OutputFile {
  private descriptor = CLOSED;
  private rename: { from: string; to: string } | undefined;
  private pending = "";
  /** Once a write has failed the file is gone, and whoever goes on to use it gets the same cause. */
  private failure: unknown;

  constructor(
    private readonly path: string,
    options: OutputOptions = {},
  ) {
    if (path === "-") return;
    this.guarded(() => {
      const existing = statusOf(path);
      if (existing && !existing.isFile()) {
        this.descriptor = fs.openSync(path, "w");
        return;
      }
      if (existing && !options.replacesInput) refuseIfInput(path, existing);
      if (existing && !options.replacesSource) refuseIfSource(path);
      if (existing) fs.accessSync(path, fs.constants.W_OK);
      // Write through a symbolic link rather than over it.
      const to = existing ? fs.realpathSync(path) : resolve(path);
      if ([...unfinished].some(({ rename }) => rename?.to === to))
        fail(`'${path}' is named for two outputs`, { help: "give each its own file" });
      const from = join(dirname(to), `.${basename(to).slice(0, 50)}.${process.pid}.${unfinished.size}.tmp`);
      makeFolders(dirname(to));
      this.rename = { from, to };
      unfinished.add(this);
      this.descriptor = fs.openSync(from, "wx", options.executable ? 0o777 : 0o666);
    });
  }

  /** Text is buffered, so it is cheap to write a line at a time. */
  write(data: string | Uint8Array): void {
    if (typeof data === "string") this.pending += data;
    if (typeof data !== "string" || this.pending.length >= BUFFER_SIZE) this.flush();
    if (typeof data !== "string") this.emit(data);
  }

  /** Writes the last of the data, if any, and gives the file its name. */
  commit(data: string | Uint8Array = ""): void {
    this.write(data);
    this.flush();
    this.guarded(() => {
      this.close();
      if (this.rename) fs.renameSync(this.rename.from, this.rename.to);
    });
    unfinished.delete(this);
  }

  discard(): void {
    this.close();
    if (unfinished.delete(this) && this.rename && fs.existsSync(this.rename.from))
      fs.removeSync(this.rename.from);
  }

  private flush(): void {
    const text = this.pending;
    this.pending = "";
    if (text !== "") this.emit(text);
  }

  private emit(data: string | Uint8Array): void {
    if (this.path === "-") stdout.write(data);
    else this.guarded(() => fs.writeFileSync(this.descriptor, data));
  }

  private close(): void {
    const descriptor = this.descriptor;
    this.descriptor = CLOSED;
    if (descriptor !== CLOSED) fs.closeSync(descriptor);
  }

  private guarded(work: () => void): void {
    try {
      if (!this.failure) return work();
    } catch (thrown) {
      this.failure = thrown;
      this.discard();
    }
    failOnFile("write", this.path, this.failure);
  }
}

export function writeOutput(path: string, data: string | Uint8Array, options?: OutputOptions): void {
  const replacesSource = typeof data === "string" || !isElf(data);
  interruptible(() => new OutputFile(path, { replacesSource, ...options }).commit(data));
}

/** None replaces its old file until all have been written. */
export function writeTogether(outputs: { path: string; data: string | Uint8Array }[]): void {
  interruptible(() => {
    const files = outputs.map(({ path, data }) => {
      const file = new OutputFile(path);
      file.write(data);
      return file;
    });
    for (const file of files) file.commit();
  });
}
