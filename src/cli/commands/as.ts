import { type Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { assemble } from "../../asm/assemble.js";
import { applyUnary, type Integer, parseInteger } from "../../asm/expressions/integer.js";
import type { AssembleOptions } from "../../asm/options.js";
import { preprocess } from "../../asm/preprocessor/preprocess.js";
import { type Diagnostic, fail } from "../../base/diagnostics.js";
import { type NamedBytes, withExtension } from "../../base/files.js";
import { RUNTIME_NAME } from "../../build/assemble-unit.js";
import { normaliseArguments } from "../as/arguments.js";
import { dependencyRule, escapeForMake } from "../as/dependencies.js";
import { preprocessedText } from "../as/preprocessed-text.js";
import { diskFiles, packagePath, readInput } from "../host.js";
import { addExamples, parsedBy, repeatable } from "../options.js";
import { writeOutput, writeTogether } from "../output-files.js";
import { expandResponseFiles } from "../response-files.js";
import { report, stderr, stdout } from "../terminal.js";

interface Flags {
  output?: string;
  I?: string[];
  defsym?: Record<string, Integer>;
  genDebug?: boolean;
  dwarfVersion?: string;
  debugPrefixMap?: [string, string][];
  listing?: string;
  keepLocals?: boolean;
  relax?: boolean;
  pic?: boolean;
  alternate?: boolean;
  warn: boolean;
  fatalWarnings?: boolean;
  cpp?: boolean;
  D?: string[];
  U?: string[];
  include?: string[];
  E?: boolean;
  dependencies?: boolean;
  MD?: string;
  MF?: string;
  MT?: string;
  MP?: boolean;
  v?: boolean;
  version?: boolean;
}

function parseDefinition(text: string): Record<string, Integer> {
  const [, name, sign, digits = ""]: (string | undefined)[] = /^([\w.$]+)=(-?)(\w+)$/.exec(text) ?? [];
  const value = parseInteger(digits);
  if (name === undefined || value === undefined) return fail(`'${text}' is not NAME=NUMBER`);
  return { [name]: sign ? applyUnary("-", value) : value };
}

function parsePrefixes(text: string): [string, string] {
  const match = /^(.*?)=(.*)$/s.exec(text) ?? fail(`'${text}' is not OLD=NEW`);
  return [match[1], match[2]];
}

function addFlags(command: Command): void {
  command
    .argument("[files...]", "sources, read as one; standard input if there is none")
    .option("-o, --output <file>", "the object to write (default: a.out)")
    .option("-I <folder>", "look here for included files", repeatable)
    .option("--defsym <name=number>", "define a symbol", (text, earlier?: Flags["defsym"]) => ({
      ...earlier,
      ...parsedBy(parseDefinition)(text),
    }))
    .option("-g, --gen-debug", "describe the source's lines in DWARF")
    .addOption(new Option("--dwarf-version <number>").choices(["2", "3", "4", "5"]).hideHelp())
    .option(
      "--debug-prefix-map <old=new>",
      "rewrite paths in DWARF",
      (text, earlier: Flags["debugPrefixMap"] = []) => [...earlier, parsedBy(parsePrefixes)(text)],
    )
    .option("--listing <file>", "list address, bytes, cycles and source; -al lists to standard output")
    .option("-L, --keep-locals", "keep .L labels in the symbol table")
    .option("--relax", "turn a near tail call into a branch (also -relax)")
    .addOption(new Option("--no-relax").hideHelp())
    .addOption(new Option("--pic").hideHelp())
    .option("--alternate", "start as if after .altmacro")
    .option("-W, --no-warn", "show no warnings")
    .option("--fatal-warnings", "treat warnings as errors")
    .option("--version", "show the version")
    .addOption(new Option("-v").hideHelp())
    .optionsGroup("C preprocessor, for .S files:")
    .option("--cpp", "preprocess whatever the file's extension")
    .option("--no-cpp", "do not preprocess")
    .option("-D <name[=value]>", "define a macro", repeatable)
    .option("-U <name>", "undefine a macro", repeatable)
    .option("--include <file>", "read this file first (also -include)", repeatable)
    .option("-E", "only preprocess, to standard output or -o")
    .optionsGroup("Dependencies for make:")
    .option("--dependencies", "write them beside the object, with the extension .d (also -MD, -MMD)")
    .option("--MD <file>", "write them to this file (also -MF)")
    .addOption(new Option("--MF <file>").hideHelp())
    .option("--MT <target>", "name the rule's target (also -MT)")
    .option("--MP", "add an empty rule for each included file (also -MP)");
}

function optionsFrom(flags: Flags): AssembleOptions {
  return {
    files: diskFiles,
    includePaths: [...(flags.I ?? []), packagePath("rts-sources/include")],
    symbols: flags.defsym,
    preprocess: flags.cpp,
    defines: flags.D,
    undefines: flags.U,
    forcedIncludes: flags.include,
    debug: flags.genDebug,
    dwarfVersion: Number(flags.dwarfVersion ?? 3),
    directory: process.cwd(),
    prefixMap: [[packagePath("rts-sources"), RUNTIME_NAME], ...(flags.debugPrefixMap ?? [])],
    listing: flags.listing !== undefined,
    keepLocals: flags.keepLocals,
    relax: flags.relax,
    pic: flags.pic,
    alternateMacros: flags.alternate,
  };
}

function reportAsAsked(diagnostics: readonly Diagnostic[], { warn, fatalWarnings }: Flags): boolean {
  return report(
    diagnostics.flatMap((diagnostic): Diagnostic[] => {
      if (diagnostic.severity !== "warning") return [diagnostic];
      return warn ? [{ ...diagnostic, severity: fatalWarnings ? "error" : "warning" }] : [];
    }),
  );
}

function onlyPreprocess(sources: NamedBytes[], flags: Flags): void {
  const results = sources.map((source) => preprocess(source, { ...optionsFrom(flags), files: diskFiles }));
  const diagnostics = results.flatMap((result) => result.diagnostics);
  if (reportAsAsked(diagnostics, flags))
    writeOutput(flags.output ?? "-", Buffer.concat(results.map(preprocessedText)));
}

function run(paths: string[], flags: Flags): void {
  if (flags.version || flags.v) {
    (flags.version ? stdout : stderr).write(
      `erc32 as ${manifest.version} (compatible with the GNU assembler)\n`,
    );
    if (flags.version || (paths.length === 0 && flags.output === undefined)) return;
  }
  const sources = (paths.length > 0 ? paths : ["-"]).map(readInput);
  if (flags.E) return onlyPreprocess(sources, flags);
  const { object, diagnostics, listing, dependencies } = assemble(sources, optionsFrom(flags));
  if (!reportAsAsked(diagnostics, flags) || !object) return;

  const output = flags.output ?? "a.out";
  const outputs: [string | undefined, string | Uint8Array | undefined][] = [
    [flags.listing, listing],
    [
      flags.MD ?? flags.MF ?? (flags.dependencies ? withExtension(output, ".d") : undefined),
      dependencyRule(
        flags.MT ?? escapeForMake(output),
        paths.filter((path) => path !== "-"),
        dependencies,
        flags.MP ?? false,
      ),
    ],
    [output, object],
  ];
  writeTogether(
    outputs.flatMap(([path, data]) => (path === undefined || data === undefined ? [] : { path, data })),
  );
}

export function define(command: Command): void {
  addFlags(command);
  addExamples(
    command,
    "erc32 as -g start.s -o start.o",
    "erc32 as -DBOARD=2 -I include -MD -al=traps.lst traps.S -o traps.o",
  );
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => {
    try {
      return parseOptions(normaliseArguments(expandResponseFiles(args)));
    } catch (thrown) {
      if (thrown instanceof InvalidArgumentError) command.error(`error: ${thrown.message}`);
      throw thrown;
    }
  };
  command.action((paths: string[], flags: Flags) => {
    if (paths.length === 0 && !flags.version && !flags.v && process.stdin.isTTY)
      command.error("error: no input files");
    run(paths, flags);
  });
}
