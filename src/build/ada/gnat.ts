import type { Diagnostic } from "../../base/diagnostics.js";
import { baseName, joinPath, withExtension } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import { RUNTIME_NAME } from "../assemble-unit.js";
import { Compiler, type CompilerOptions, failAsMissing, warningsOf } from "../compiler.js";
import type { BuildHost, ProgramResult } from "../host.js";
import { Cache } from "./cache.js";
import { readLibraryInfo, withoutDates } from "./library-info.js";
import { type AdaSource, CONFIGURATION, type SourceSet } from "./source-set.js";
import { annotateVariableFrames } from "./variable-frames.js";

export interface CompiledUnit {
  /** The text of the .ali file. */
  info: string;
  assembly: string;
  /** The source after expansion, if intermediate files were asked for. */
  expanded?: string;
  warnings: Diagnostic[];
  /** The digest of each file that the compiler read. */
  read: [name: string, digest: string | null][];
}

export interface Binding {
  assembly: string;
  /** The binder's Ada, by file name. */
  files: Record<string, string>;
  warnings: Diagnostic[];
}

/** The run time is compiled one way, without checks, whatever the program's flags. */
const RUNTIME_FLAGS = ["-Os", "-gnatn", "-gnatpg", "-gnatws", "-gnatyN"];
/** Names that the language or GNAT keeps for the run time. */
const PREDEFINED = /^([aigs]-.*|ada|gnat|interfac|system|unchconv)\.ad[bs]$/;
/** The expanded code among its source lines, on standard output, and each routine's objects of dynamic size. */
const INSIGHT_FLAGS = ["-gnatG", "-gnatL", "-gnatb", "-fcallgraph-info=su,da"];
export const BINDER_UNIT = "b~program";

/** GNAT's compiler and binder, behind a cache. Errors are thrown as DiagnosticErrors. */
export class Gnat {
  private readonly compiler: Compiler;
  private readonly units: Cache<CompiledUnit>;
  private readonly bindings: Cache<Binding>;

  constructor(
    private readonly host: BuildHost,
    private readonly sources: SourceSet,
    private readonly options: CompilerOptions,
  ) {
    this.compiler = new Compiler(host, "Ada", options);
    this.units = new Cache(host);
    this.bindings = new Cache(host);
  }

  /** Compiles the unit, unless it was compiled this way before and nothing that it read has changed. */
  compile(source: AdaSource): CompiledUnit {
    const flags = this.flagsFor(source);
    // The run time's entries serve every program, and those for one clock do not push out another's.
    const place = source.runtime ? this.options.board.clockHz : this.host.absolute(source.path);
    const key = [this.compiler.identity, flags, source.path, place];
    const cached = this.units.get(key);
    if (cached?.read.every(([name, digest]) => this.digestOf(name) === digest)) return cached;

    const result = this.start(`${source.folder.seen}/${source.name}`, [...flags, ...INSIGHT_FLAGS]);
    const warnings = this.check({ ...result, stdout: new Uint8Array() }, source.path);
    const [assembly, info, callGraph] = [".s", ".ali", ".ci"].map((end) =>
      this.output(withExtension(source.name, end)),
    );
    const expanded = decodeText(result.stdout).text;
    const read = readLibraryInfo(info).dependencies.map(baseName);
    const unit: CompiledUnit = {
      info: withoutDates(info),
      assembly: annotateVariableFrames(assembly, callGraph, expanded, withExtension(source.name, "")),
      expanded: this.options.traceable ? expanded : undefined,
      warnings,
      read: read.map((name) => [name, this.digestOf(name)]),
    };
    // A flag may have led the compiler to a file that we cannot watch.
    if (unit.read.every(([, digest]) => digest !== null)) this.units.set(key, unit);
    return unit;
  }

  /**
   * Checks that the units make a program, orders their elaboration, and gives the code that carries it out:
   * `adainit` and, if the first of `roots` is the main subprogram, `main`.
   */
  bind(roots: AdaSource[], hasMain: boolean, infos: Map<string, string>): Binding {
    const names = roots.map((root) => withExtension(root.name, ".ali"));
    const key = [this.compiler.identity, names, hasMain, [...infos]];
    const cached = this.bindings.get(key);
    if (cached) return cached;

    const work = this.sources.workFolder();
    for (const [name, info] of infos) this.host.write(joinPath(work, withExtension(name, ".ali")), info);
    const binder = this.compiler.program.replace(/gcc(?=[^/]*$)/, "gnatbind");
    const args = ["-x", "-minimal", ...this.searchPath(), "-nostdlib", ...(hasMain ? [] : ["-n"])];
    const result =
      this.host.run(binder, [...args, "-o", `${BINDER_UNIT}.adb`, ...names], { cwd: work }) ??
      failAsMissing("Ada", `'${binder}', which was not found`);
    const warnings = this.check(result, roots[0].path);

    // The build finds the end of elaboration as the return from adainit, so that stays a subprogram.
    const flags = ["-I.", "-O2", "-fno-inline", "-gnatA", "-gnatws", "-gnatWb", "-gnatiw"];
    this.check(this.start(`${BINDER_UNIT}.adb`, flags), "the binder's code");
    const assembly = this.output(`${BINDER_UNIT}.s`);
    const files = [".ads", ".adb"].map((end) => [BINDER_UNIT + end, this.output(BINDER_UNIT + end)] as const);
    const binding = { assembly, files: Object.fromEntries(files), warnings };
    this.bindings.set(key, binding);
    return binding;
  }

  private digestOf(name: string): string | null {
    return this.sources.find(name)?.digest() ?? null;
  }

  private flagsFor(source: AdaSource): string[] {
    const { optimization, flags, profile } = this.options;
    if (PREDEFINED.test(source.name)) return RUNTIME_FLAGS;
    const configurations = [CONFIGURATION, ...(profile === "zfp" ? ["zfp.adc"] : [])];
    return [
      `-O${optimization}`,
      "-gnatn",
      ...configurations.filter((name) => this.sources.find(name)).map((name) => `-gnatec=${name}`),
      ...flags,
    ];
  }

  private searchPath(): string[] {
    return ["-nostdinc", ...this.sources.folders.map((folder) => `-I${folder.seen}`)];
  }

  /** A file of pragmas is one of the sources, if it is in their folders; else it is where the user says. */
  private locate(flag: string): string {
    const path = /^-gnatec=?(.+)/.exec(flag)?.[1];
    if (path === undefined) return flag;
    const source = this.sources.find(baseName(path));
    return `-gnatec=${source ? `${source.folder.seen}/${source.name}` : this.host.absolute(path)}`;
  }

  private start(file: string, flags: string[]): ProgramResult {
    const work = this.sources.workFolder();
    return this.compiler.run(
      [
        ...this.compiler.flags,
        ...this.searchPath(),
        "-I-",
        `-fdebug-prefix-map=${work}=.`,
        ...this.sources.folders.map(({ seen, shown }) => `-fdebug-prefix-map=${seen}=${shown}`),
        ...flags.map((flag) => this.locate(flag)),
        file,
      ],
      work,
    );
  }

  /** Gives a tool's warnings, or throws its errors. */
  private check(result: ProgramResult, subject: string): Diagnostic[] {
    const stderr = result.stderr.replaceAll(this.host.runtimeFolder, RUNTIME_NAME);
    return warningsOf({ ...result, stderr }, subject, (name) => {
      const source = this.sources.find(baseName(name));
      return { file: source?.path ?? name, text: source?.text() };
    });
  }

  private output(name: string): string {
    return decodeText(this.host.files.read(joinPath(this.sources.workFolder(), name))).text;
  }
}
