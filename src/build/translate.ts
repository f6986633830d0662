// The first half of a build: every input becomes an object or an archive.
import { type Diagnostic, collecting, fail } from "../base/diagnostics.js";
import { type NamedBytes, baseName, dirName, extensionOf, joinPath, withExtension } from "../base/files.js";
import { isArchive } from "../elf/archive.js";
import { isElf } from "../elf/read.js";
import type { FileInput } from "../link/options.js";
import { assembleUnit } from "./assemble-unit.js";
import type { Job } from "./job.js";

const HINTS: [RegExp, string][] = [
  [/^\.(ld|lds|x)$/i, "name a linker script with -T"],
  [/^\.(h|inc)$/i, "a header is included by a source, not built; name its folder with -I"],
];

/** Gives nothing if the source has errors, which are then in the job's diagnostics. */
export function assembleSource(source: NamedBytes, kind: "written" | "generated", job: Job): FileInput[] {
  const { includePaths = [], defines, symbols, saveTemps } = job.options;
  const written = { defines, debug: true, includePaths: [dirName(source.name), ...includePaths] };
  const options = kind === "written" ? written : { includePaths, preprocess: false };
  const { object, diagnostics } = assembleUnit(source, { ...options, symbols }, job.host);
  for (const diagnostic of diagnostics) job.diagnostics.push(diagnostic);
  if (!object) return [];
  if (saveTemps !== undefined)
    job.host.write(joinPath(saveTemps, withExtension(baseName(source.name), ".o")), object);
  return [{ name: source.name, bytes: object }];
}

function translate(name: string, job: Job): FileInput[] {
  const bytes = job.host.files.read(name);
  const extension = extensionOf(name);
  if (isElf(bytes) || isArchive(bytes) || /^\.[oa]$/i.test(extension)) return [{ name, bytes }];
  if (/^\.(s|sx|asm)$/i.test(extension)) return assembleSource({ name, bytes }, "written", job);
  return fail(`cannot tell what kind of file '${name}' is`, {
    help: HINTS.find(([pattern]) => pattern.test(extension))?.[1] ?? "sources end in .s, .S, .c or .adb",
  });
}

/** Goes on past an input with errors, so that one run shows them all. */
export function translateInputs(job: Job): { objects: FileInput[] } {
  const diagnostics: Diagnostic[] = job.diagnostics;
  const objects = job.options.inputs.flatMap(
    (name) => collecting(diagnostics, () => translate(name, job)) ?? [],
  );
  return { objects };
}
