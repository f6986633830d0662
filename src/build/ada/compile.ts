import { type Diagnostic, collecting, fail, hasErrors } from "../../base/diagnostics.js";
import { type NamedBytes, baseName, dirName, joinPath, withExtension } from "../../base/files.js";
import { encodeUtf8 } from "../../base/text.js";
import { type CompilerOptions, RUNTIME_NAME, saveTemp } from "../compiler.js";
import type { BuildHost } from "../host.js";
import { generatedUnits, readKernelLayout } from "./generated-units.js";
import { BINDER_UNIT, type CompiledUnit, Gnat } from "./gnat.js";
import { identifiersIn, readLibraryInfo, withoutSecondaryStack } from "./library-info.js";
import { type AdaSource, SourceSet } from "./source-set.js";

export interface AdaAssembly extends NamedBytes {
  /** Whether it is part of the run time, rather than of the application. */
  runtime: boolean;
}

export interface CompiledAda {
  /** Assembly; none if there are errors. */
  sources: AdaAssembly[];
  /** How the program spells each of its identifiers, by its lower-case form. */
  spellings: Map<string, string>;
  /** The size of the kernel's part of a protected object. */
  objectSize: number;
  diagnostics: Diagnostic[];
}

/** Compiles the roots and, in turn, every unit that they need. It goes on past a unit with errors. */
function compileClosure(
  roots: AdaSource[],
  gnat: Gnat,
  sources: SourceSet,
  diagnostics: Diagnostic[],
): Map<AdaSource, CompiledUnit> {
  const units = new Map<AdaSource, CompiledUnit>();
  const wanted = new Set(roots);
  for (const source of wanted) {
    const unit = collecting(diagnostics, () => gnat.compile(source));
    if (!unit) continue;
    units.set(source, unit);
    diagnostics.push(...unit.warnings);
    for (const name of readLibraryInfo(unit.info).needs) wanted.add(sources.unitOf(name));
  }
  return units;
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
function withGlobalNames(assembly: string, unitName: string): string {
  const symbols = Array.from(assembly.matchAll(/^\t\.type\t([\w.]+), [#@]/gm), (match) => match[1]);
  const own = symbols.filter((symbol) => symbol.startsWith(`${unitName}__`));
  return assembly + own.map((symbol) => `\t.global ${symbol}\n`).join("");
}

/** What the binder's code lacks: the environment task's priority, and the way to the program's own handler. */
function programSettings(priority: number | undefined, assemblies: string[]): string {
  const hasHandler = assemblies.some((assembly) => /^__gnat_last_chance_handler:/m.test(assembly));
  return [
    '\t.include "ada.inc"\n',
    priority === undefined ? "" : `\tenvironment_task priority=${priority}\n`,
    hasHandler ? "\tada_last_chance\n" : "",
  ].join("");
}

function build(paths: string[], options: CompilerOptions, host: BuildHost, result: CompiledAda): void {
  const layout = readKernelLayout(host);
  const folders = [...paths.map(dirName), ...(options.includePaths ?? [])];
  const sources = new SourceSet(host, folders, generatedUnits(options.board, layout));
  const roots = [...new Set(paths.map((path) => sources.unitOf(path)))];
  const gnat = new Gnat(host, sources, options);
  const units = compileClosure(roots, gnat, sources, result.diagnostics);
  if (hasErrors(result.diagnostics)) return;

  const main = findMain(roots, units);
  const infos = new Map([...units].map(([source, unit]) => [source.name, withoutSecondaryStack(unit.info)]));
  const binding = gnat.bind(main ? [main, ...roots.filter((root) => root !== main)] : roots, !!main, infos);
  result.diagnostics.push(...binding.warnings);
  for (const [name, text] of Object.entries(binding.files)) saveTemp(host, options, name, text);

  const add = (name: string, assembly: string, runtime: boolean): void => {
    saveTemp(host, options, withExtension(baseName(name), ".s"), assembly);
    result.sources.push({ name, bytes: encodeUtf8(assembly), runtime });
  };
  let priority: number | undefined;
  for (const [source, unit] of units) {
    const info = readLibraryInfo(unit.info);
    add(source.path, withGlobalNames(unit.assembly, info.symbolPrefix), source.runtime);
    if (unit.expanded !== undefined) saveTemp(host, options, `${source.name}.dg`, unit.expanded);
    if (source === main) priority = info.mainPriority;
    if (source.runtime) continue;
    for (const name of identifiersIn(unit.info)) {
      if (!result.spellings.has(name.toLowerCase())) result.spellings.set(name.toLowerCase(), name);
    }
  }
  const assemblies = [...units.values()].map((unit) => unit.assembly);
  add(`${BINDER_UNIT}.adb`, binding.assembly + programSettings(priority, assemblies), false);

  const hasEntries = infos.has("s-tposen.adb");
  for (const name of [
    "language/defaults.s",
    "language/exceptions.s",
    ...(hasEntries ? ["tasking/entries.s"] : []),
  ]) {
    const bytes = host.files.read(joinPath(host.runtimeFolder, `ada/${name}`));
    result.sources.push({ name: `${RUNTIME_NAME}/ada/${name}`, bytes, runtime: true });
  }
  result.objectSize = layout.RTS_OBJECT_SIZE;
}

/** Compiles and binds the Ada program that the given files are part of. */
export function compileAda(paths: string[], options: CompilerOptions, host: BuildHost): CompiledAda {
  const result: CompiledAda = {
    sources: [],
    spellings: new Map(),
    objectSize: 0,
    diagnostics: [],
  };
  collecting(result.diagnostics, () => build(paths, options, host, result));
  return hasErrors(result.diagnostics) ? { ...result, sources: [] } : result;
}
