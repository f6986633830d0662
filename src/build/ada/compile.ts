import { type Diagnostic, DiagnosticError, collecting, fail, hasErrors } from "../../base/diagnostics.js";
import { type NamedBytes, dirName, joinPath } from "../../base/files.js";
import { encodeUtf8 } from "../../base/text.js";
import type { CompilerOptions } from "../compiler.js";
import type { BuildHost } from "../host.js";
import { generatedUnits, readKernelLayout } from "./generated-units.js";
import { BINDER_UNIT, type CompiledUnit, Gnat } from "./gnat.js";
import { identifiersIn, readLibraryInfo, withoutSecondaryStack } from "./library-info.js";
import { type AdaSource, SourceSet, withBracketedLetters } from "./source-set.js";
import { droppedHandlers } from "./task-handlers.js";

export interface AdaAssembly extends NamedBytes {
  /** Whether it is part of the run time, rather than of the application. */
  runtime: boolean;
}

export interface CompiledAda {
  /** Assembly, named after the source that it comes from. */
  sources: AdaAssembly[];
  /** The expanded Ada and the binder's, by file name. */
  listings: [name: string, text: string][];
  /** How the program spells each of its identifiers, by its lower-case form. */
  spellings: Map<string, string>;
  /** The size of the kernel's part of a protected object. */
  objectSize: number;
  warnings: Diagnostic[];
}

/**
 * Once a unit has a handler, GNAT warns of every check in it that no handler covers. Its switch for that would
 * also hide that a handler can never be entered, which matters.
 */
function isAboutUnhandledCheck({ severity, notes = [] }: Diagnostic): boolean {
  const pattern = /may (call Last_Chance_Handler|result in unhandled exception)/;
  return severity === "warning" && notes.some(({ message }) => pattern.test(message));
}

/** GNAT takes this unit for an internal one, but it is public in bare-board run times. */
function isAboutMachineReset({ severity, message }: Diagnostic): boolean {
  return severity === "warning" && message.startsWith('"System.Machine_Reset" is an internal');
}

/** Compiles the roots and, in turn, every unit that they need. It goes on past a unit with errors. */
function compileClosure(
  roots: AdaSource[],
  gnat: Gnat,
  sources: SourceSet,
  flags: string[],
): { units: Map<AdaSource, CompiledUnit>; warnings: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const units = new Map<AdaSource, CompiledUnit>();
  const wanted = new Set(roots);
  for (const source of wanted) {
    const unit = collecting(diagnostics, () => gnat.compile(source));
    if (!unit) continue;
    units.set(source, unit);
    diagnostics.push(...unit.warnings);
    for (const name of readLibraryInfo(unit.info).needs) wanted.add(sources.unitOf(name));
  }
  // Subunits are not compiled by themselves, and show only among what a unit has read.
  const bodies = [...units.values()].flatMap(({ read }) => read.map(([name]) => sources.find(name)));
  for (const body of new Set(bodies))
    if (body && !body.runtime && body.name.endsWith(".adb")) diagnostics.push(...droppedHandlers(body));
  const shown = diagnostics
    .filter((each) => !isAboutMachineReset(each))
    .filter((each) => flags.includes("-gnatw.x") || !isAboutUnhandledCheck(each));
  // A message about a specification comes again from each unit that reads it.
  const distinct = [...new Map(shown.map((each) => [JSON.stringify(each), each])).values()];
  if (hasErrors(distinct)) throw new DiagnosticError(distinct);
  return { units, warnings: distinct };
}

/** Of the given units, the subprogram that no other unit needs. Without one, `main` is in C or assembly. */
function findMain(roots: AdaSource[], units: Map<AdaSource, CompiledUnit>): AdaSource | undefined {
  const infos = new Map([...units].map(([source, unit]) => [source, readLibraryInfo(unit.info)]));
  const needed = new Set([...infos.values()].flatMap((info) => info.needs));
  const mains = roots.filter((root) => infos.get(root)?.mayBeMain && !needed.has(root.name));
  if (mains.length > 1) {
    fail(`both '${mains[0].path}' and '${mains[1].path}' could be the main subprogram`, {
      help: "name only the main one: the units that it needs are found by themselves",
    });
  }
  return mains.at(0);
}

/**
 * The declaration records are assembled apart, and must be able to name a task or a body that only its own
 * unit uses. A name that starts with its unit's cannot clash.
 */
function withGlobalNames({ assembly, info }: CompiledUnit): string {
  const { symbolPrefix } = readLibraryInfo(info);
  const symbols = Array.from(assembly.matchAll(/^\t\.type\t([\w.]+), [#@]/gm), (match) => match[1]);
  const own = symbols.filter((symbol) => symbol.startsWith(`${symbolPrefix}__`));
  return assembly + own.map((symbol) => `\t.global ${symbol}\n`).join("");
}

/** What the binder's code lacks: the environment task's priority, and the way to the program's own handler. */
function programSettings(main: CompiledUnit | undefined, units: CompiledUnit[]): string {
  const priority = main && readLibraryInfo(main.info).mainPriority;
  const hasHandler = units.some(({ assembly }) => /^__gnat_last_chance_handler:/m.test(assembly));
  return [
    '\t.include "ada.inc"\n',
    priority === undefined ? "" : `\tenvironment_task priority=${priority}\n`,
    hasHandler ? "\tada_last_chance\n" : "",
  ].join("");
}

function spellingsIn(units: Map<AdaSource, CompiledUnit>): Map<string, string> {
  const names = [...units].flatMap(([source, unit]) => (source.runtime ? [] : identifiersIn(unit.info)));
  return new Map(names.reverse().map((name) => [name.toLowerCase(), name]));
}

/** The few parts of the Ada layer that are in assembly. */
function assemblyUnits(hasEntries: boolean, host: BuildHost): AdaAssembly[] {
  return ["language/defaults.s", "language/exceptions.s", ...(hasEntries ? ["tasking/entries.s"] : [])]
    .map((name) => joinPath(host.runtimeFolder, `ada/${name}`))
    .map((name) => ({ name, bytes: host.files.read(name), runtime: true }));
}

/** Compiles and binds the Ada program that the given files are part of. Errors are thrown as a DiagnosticError. */
export function compileAda(paths: string[], options: CompilerOptions, host: BuildHost): CompiledAda {
  for (const path of paths) host.files.read(path);
  const layout = readKernelLayout(host);
  const folders = [...paths.map(dirName), ...options.includePaths];
  const encodingChosen = options.flags.some((flag) => flag.startsWith("-gnatW"));
  const rewrite = encodingChosen ? (text: string): string => text : withBracketedLetters;
  const sources = new SourceSet(host, folders, generatedUnits(options.board, layout), rewrite);
  const roots = [...new Set(paths.map((path) => sources.unitOf(path)))];
  const gnat = new Gnat(host, sources, options);
  const { units, warnings } = compileClosure(roots, gnat, sources, options.flags);

  const main = findMain(roots, units);
  const infos = new Map([...units].map(([source, unit]) => [source.name, withoutSecondaryStack(unit.info)]));
  const binding = gnat.bind([...new Set(main ? [main, ...roots] : roots)], main !== undefined, infos);
  const settings = programSettings(main && units.get(main), [...units.values()]);

  return {
    sources: [
      ...[...units].map(([{ path, runtime }, unit]) => ({
        name: path,
        bytes: encodeUtf8(withGlobalNames(unit)),
        runtime,
      })),
      { name: `${BINDER_UNIT}.adb`, bytes: encodeUtf8(binding.assembly + settings), runtime: false },
      ...assemblyUnits(infos.has("s-tposen.adb"), host),
    ],
    listings: [
      ...[...units].map(([{ name }, { expanded = "" }]): [string, string] => [`${name}.dg`, expanded]),
      ...Object.entries(binding.files),
    ],
    spellings: spellingsIn(units),
    objectSize: layout.RTS_OBJECT_SIZE,
    warnings: [...warnings, ...binding.warnings],
  };
}
