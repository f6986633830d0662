import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import fs from "fs-extra";
import type { FileReader } from "../base/files.js";
import { MiB } from "../base/units.js";
import type { BuildHost, ProgramResult } from "../build/host.js";
import { diskFiles, failOnFile, packagePath } from "./host.js";
import { makeFolders, OutputFile } from "./output-files.js";

/** These would slip the host's headers or Ada library into a cross build. */
const HOST_SEARCH_PATHS = ["CPATH", "C_INCLUDE_PATH", "ADA_INCLUDE_PATH", "ADA_OBJECTS_PATH"];
const MAX_PROGRAM_OUTPUT = 256 * MiB;

/** A build's access to this computer. `dispose` removes its scratch folders. */
export class NodeBuildHost implements BuildHost {
  readonly runtimeFolder = packagePath("rts-sources");
  private readonly scratch: string[] = [];
  private cache: string | undefined;

  constructor(readonly files: FileReader = diskFiles) {}

  prebuilt(name: string): Uint8Array | undefined {
    const path = packagePath(`dist/runtime/${name}`);
    return diskFiles.exists(path) ? diskFiles.read(path) : undefined;
  }

  list(folder: string): string[] {
    try {
      return fs.readdirSync(folder).sort();
    } catch (thrown) {
      const missing = ["ENOENT", "ENOTDIR"].includes((thrown as NodeJS.ErrnoException).code ?? "");
      return missing ? [] : failOnFile("list", folder, thrown);
    }
  }

  write(path: string, data: string | Uint8Array): void {
    const ours = [this.cache, ...this.scratch].some((folder) => folder && resolve(path).startsWith(folder));
    new OutputFile(path, { replacesInput: ours, replacesSource: true }).commit(data);
  }

  scratchFolder(): string {
    try {
      this.scratch.push(fs.mkdtempSync(join(tmpdir(), "erc32-")));
    } catch (thrown) {
      failOnFile("make a temporary folder in", tmpdir(), thrown);
    }
    return this.scratch[this.scratch.length - 1];
  }

  cacheFolder(): string {
    if (this.cache) return this.cache;
    try {
      const { ERC32_CACHE, XDG_CACHE_HOME } = process.env;
      const folder = resolve(ERC32_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "erc32"));
      makeFolders(folder);
      fs.accessSync(folder, fs.constants.W_OK);
      return (this.cache = folder);
    } catch {
      return (this.cache = this.scratchFolder());
    }
  }

  absolute(path: string): string {
    return resolve(path);
  }

  hash(data: string | Uint8Array): string {
    return createHash("sha256").update(data).digest("hex");
  }

  run(program: string, args: string[], { cwd }: { cwd?: string } = {}): ProgramResult | undefined {
    const inherited = Object.entries(process.env).filter(([name]) => !HOST_SEARCH_PATHS.includes(name));
    const env = {
      ...Object.fromEntries(inherited),
      LC_ALL: "C",
      SOURCE_DATE_EPOCH: process.env.SOURCE_DATE_EPOCH ?? "0",
    };
    const path = program.includes("/") ? resolve(program) : program;
    const { status, stdout, stderr, error } = spawnSync(path, args, {
      cwd,
      env,
      maxBuffer: MAX_PROGRAM_OUTPUT,
    });
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") return undefined;
    if (error) failOnFile("run", program, error);
    return { status, stdout: new Uint8Array(stdout), stderr: stderr.toString() };
  }

  dispose(): void {
    for (const folder of this.scratch.splice(0)) fs.removeSync(folder);
  }
}
