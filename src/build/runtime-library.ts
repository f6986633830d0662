import { DiagnosticError } from "../base/diagnostics.js";
import { type NamedBytes, baseName, joinPath, withExtension } from "../base/files.js";
import { writeArchive } from "../elf/archive.js";
import { type RunTime, recipeFor } from "../rts/profiles.js";
import { assembleUnit } from "./assemble-unit.js";
import type { BuildHost } from "./host.js";

function filesIn(folder: string, pattern: RegExp, host: BuildHost): string[] {
  const names = host.list(joinPath(host.runtimeFolder, folder));
  return names.filter((name) => pattern.test(name)).map((name) => `${folder}/${name}`);
}

function unitsOf(runTime: RunTime, host: BuildHost): string[] {
  return [...recipeFor(runTime).sources, ...filesIn("support", /\.s$/i, host)];
}

/** Assembles a run time into an archive, one member for each unit. */
export function assembleRuntime(runTime: RunTime, host: BuildHost): Uint8Array {
  const { symbols } = recipeFor(runTime);
  const members = unitsOf(runTime, host).map((unit) => {
    const name = joinPath(host.runtimeFolder, unit);
    const { object, diagnostics } = assembleUnit(
      { name, bytes: host.files.read(name) },
      { symbols, debug: true },
      host,
    );
    if (!object) throw new DiagnosticError(diagnostics);
    return { name: withExtension(baseName(unit), ".o"), bytes: object };
  });
  return writeArchive(members);
}

/** The name of a run time's archive as prebuilt. It follows the sources, so an edit to them takes effect at once. */
export function prebuiltName(runTime: RunTime, host: BuildHost): string {
  const includes = ["include", "include/rts"].flatMap((folder) => filesIn(folder, /\.inc$/, host));
  const hashes = [...unitsOf(runTime, host), ...includes].map((path) =>
    host.hash(host.files.read(joinPath(host.runtimeFolder, path))),
  );
  return `${runTime.profile}-${host.hash(JSON.stringify([runTime, hashes])).slice(0, 16)}.a`;
}

export function runtimeLibrary(runTime: RunTime, host: BuildHost): NamedBytes {
  const bytes = host.prebuilt(prebuiltName(runTime, host)) ?? assembleRuntime(runTime, host);
  return { name: `lib${runTime.profile}.a`, bytes };
}
