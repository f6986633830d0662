// The first half of a build: every input becomes an object or an archive.
import { collecting, fail } from "../base/diagnostics.js";
import { type NamedBytes, baseName, dirName, extensionOf, joinPath, withExtension } from "../base/files.js";
import { isArchive } from "../elf/archive.js";
import { isElf } from "../elf/read.js";
import type { FileInput } from "../link/options.js";
import { type CompiledAda, compileAda } from "./ada/compile.js";
import { RUNTIME_NAME, assembleUnit } from "./assemble-unit.js";
import { compileC } from "./c.js";
import type { CompilerOptions } from "./compiler.js";
import type { Job } from "./job.js";

const HINTS: [RegExp, string][] = [
  [/^\.(ld|lds|x)$/i, "name a linker script with -T"],
  [/^\.(h|inc)$/i, "a header is included by a source, not built; name its folder with -I"],
  [/^\.gpr$/i, "name the main subprogram's .adb file, and the project's source folders with -I"],
  [/^\.ada$/i, "split it into .ads and .adb files with gnatchop"],
];

const isAda = (name: string): boolean => /\.ad[bs]$/i.test(name);

export class Translator {
  /** The program's Ada part, if it has one, once `translateInputs` has run. */
  ada: CompiledAda | undefined;
  private readonly tempNames = new Set<string>();

  constructor(private readonly job: Job) {}

  /** Goes on past an input with errors, so that one run shows them all. */
  translateInputs(): FileInput[] {
    const { options, diagnostics } = this.job;
    const adaFiles = options.inputs.filter(isAda);
    const others = options.inputs.filter((name) => !isAda(name));
    const objects = others.map((name) => collecting(diagnostics, () => this.translate(name)));
    if (adaFiles.length > 0) objects.push(collecting(diagnostics, () => this.translateAda(adaFiles)));
    return objects.flatMap((some) => some ?? []);
  }

  /** Gives nothing if the source has errors, which are then in the job's diagnostics. */
  assemble(source: NamedBytes, kind: "written" | "generated"): FileInput[] {
    const { options, host, diagnostics } = this.job;
    const { includePaths = [], defines, symbols } = options;
    const tempName = this.tempNameFor(source.name);
    if (kind === "generated") this.saveTemp(`${tempName}.s`, source.bytes);
    const result =
      kind === "written"
        ? assembleUnit(
            source,
            { defines, symbols, debug: true, includePaths: [dirName(source.name), ...includePaths] },
            host,
          )
        : assembleUnit(
            { ...source, name: `${source.name} (as assembly)` },
            { includePaths, symbols, preprocess: false },
            host,
          );
    for (const diagnostic of result.diagnostics) diagnostics.push(diagnostic);
    if (!result.object) return [];
    this.saveTemp(`${tempName}.o`, result.object);
    return [{ name: source.name, bytes: result.object }];
  }

  private translate(name: string): FileInput[] {
    const { host, options, diagnostics } = this.job;
    const bytes = host.files.read(name);
    const extension = extensionOf(name);
    if (isElf(bytes) || isArchive(bytes) || /^\.[oa]$/i.test(extension)) return [{ name, bytes }];
    if (/^\.(s|sx|asm)$/i.test(extension)) return this.assemble({ name, bytes }, "written");
    if (/^\.c$/i.test(extension)) {
      const { assembly, warnings } = compileC(name, this.compilerOptions(options.cFlags), host);
      diagnostics.push(...warnings);
      return this.assemble({ name, bytes: assembly }, "generated");
    }
    return fail(`cannot tell what kind of file '${name}' is`, {
      help: HINTS.find(([pattern]) => pattern.test(extension))?.[1] ?? "sources end in .s, .S, .c or .adb",
    });
  }

  private translateAda(paths: string[]): FileInput[] {
    const { host, options, diagnostics } = this.job;
    if (options.runtime === false) fail("Ada cannot be built with --no-runtime");
    this.ada = compileAda(paths, this.compilerOptions(options.adaFlags), host);
    diagnostics.push(...this.ada.warnings);
    for (const [name, text] of this.ada.listings) this.saveTemp(name, text);
    return this.ada.sources.flatMap(({ runtime, ...source }) =>
      this.assemble(source, isAda(source.name) ? "generated" : "written").map((object) => ({
        ...object,
        name: object.name.replace(host.runtimeFolder, RUNTIME_NAME),
        runtime,
      })),
    );
  }

  private compilerOptions(flags: string[] = []): CompilerOptions {
    const {
      compiler,
      optimization = "2",
      includePaths = [],
      defines = [],
      profile,
      saveTemps,
    } = this.job.options;
    const traceable = saveTemps !== undefined;
    return {
      compiler,
      optimization,
      includePaths,
      defines,
      flags,
      traceable,
      profile,
      board: this.job.board,
    };
  }

  /** Sources in different folders or languages may share a name. */
  private tempNameFor(path: string): string {
    const stem = withExtension(baseName(path), "");
    let name = stem;
    for (let copy = 2; this.tempNames.has(name); copy++) name = `${stem}~${copy}`;
    this.tempNames.add(name);
    return name;
  }

  private saveTemp(name: string, data: string | Uint8Array): void {
    const { options, host } = this.job;
    if (options.saveTemps !== undefined) host.write(joinPath(options.saveTemps, name), data);
  }
}
