// Links test programs with the run time, but without the driver's checks, which would refuse the faulty ones.
import { join } from "node:path";
import type { Diagnostic } from "../../../src/base/diagnostics.js";
import { renderDiagnostic } from "../../../src/base/render-diagnostic.js";
import { type Board, makeBoard } from "../../../src/board/board.js";
import { NodeBuildHost } from "../../../src/cli/build-host.js";
import { readArchive } from "../../../src/elf/archive.js";
import { DEFAULT_PRIORITIES, recipeFor, type RunTime } from "../../../src/rts/profiles.js";
import { readSystem } from "../../../src/rts/system.js";
import { ROOT, utf8 } from "../../support/files.js";
import { tools } from "./bundled.js";

const { assembleUnit, link, readElf, runtimeLibrary, SymbolIndex } = tools;

/** Each way to assemble the run time that gives different code. `unchecked` is ravenscar without exceptions. */
export const VARIANTS = ["zfp", "ravenscar", "unchecked", "extended"] as const;
export type Variant = (typeof VARIANTS)[number];
export const KERNELS = ["ravenscar", "unchecked", "extended"] as const;

export interface LinkSettings {
  board?: Partial<Board>;
  priorities?: number;
  /** Another object. */
  extra?: Uint8Array;
  /** Keeps all of the run time, used or not. */
  whole?: boolean;
}

/** A machine takes time to build in proportion to its memory. */
const SMALL_BOARD = { ramSize: 256 * 1024, promSize: 128 * 1024 };

const host = new NodeBuildHost();

function remembered<A extends unknown[], R>(make: (...args: A) => R) {
  const results = new Map<string, R>();
  return (...args: A) => {
    const key = JSON.stringify(args);
    const result = results.get(key) ?? make(...args);
    results.set(key, result);
    return result;
  };
}

export const runTimeOf = (variant: Variant, priorities = DEFAULT_PRIORITIES): RunTime => ({
  profile: variant === "unchecked" ? "ravenscar" : variant,
  exceptions: variant !== "unchecked",
  priorities,
});

const libraryOf = remembered((runTime: RunTime) => runtimeLibrary(runTime, host));

export const runTimeObjects = (variant: Variant) =>
  readArchive(libraryOf(runTimeOf(variant)).bytes, variant).members;

function required<T>(result: T | undefined, diagnostics: Diagnostic[]): T {
  if (result === undefined) throw new Error(diagnostics.map((each) => renderDiagnostic(each)).join("\n"));
  return result;
}

/** `source` may use the macros of prelude.inc. */
export const assembleProgram = remembered((source: string, priorities: number = DEFAULT_PRIORITIES) => {
  const { object, diagnostics } = assembleUnit(
    { name: "program.s", bytes: utf8(`.include "prelude.inc"\n${source}\n`) },
    { includePaths: [join(ROOT, "test/rts/harness")], symbols: { RTS_PRIORITIES: priorities } },
    host,
  );
  return required(object, diagnostics);
});

export function linkProgram(variant: Variant, source: string, settings: LinkSettings = {}) {
  const runTime = runTimeOf(variant, settings.priorities);
  const recipe = recipeFor(runTime);
  const board = makeBoard({ ...SMALL_BOARD, ...settings.board });
  const script = join(host.runtimeFolder, recipe.script);
  const result = link({
    inputs: [
      { name: "program.o", bytes: assembleProgram(source, runTime.priorities) },
      ...(settings.extra ? [{ name: "extra.o", bytes: settings.extra }] : []),
      { ...libraryOf(runTime), runtime: true, wholeArchive: settings.whole },
    ],
    script: { name: script, bytes: host.files.read(script) },
    files: host.files,
    libraryPaths: [join(host.runtimeFolder, recipe.libraryPath)],
    defsyms: { __ram_size: board.ramSize, __clock_hz: board.clockHz },
    gcSections: !settings.whole,
  });
  // All of the support library refers to symbols that only some programs define.
  const draft = settings.whole ? result.draft : undefined;
  const image = draft ?? readElf(required(result.image, result.diagnostics), "program");
  return { image, board, system: required(readSystem(image), []), symbols: new SymbolIndex(image) };
}
