import { assemble } from "../asm/assemble.js";
import type { AssembleOptions, AssembleResult } from "../asm/options.js";
import { type NamedBytes, joinPath } from "../base/files.js";
import { explainIncludes } from "./explain-includes.js";
import type { BuildHost } from "./host.js";

/** How images and messages name the run time's folder, wherever it is installed. */
export const RUNTIME_NAME = "rts-sources";

/** Assembles with the run time's includes in reach, and no trace of where they are installed. */
export function assembleUnit(source: NamedBytes, options: AssembleOptions, host: BuildHost): AssembleResult {
  const folder = joinPath(host.runtimeFolder, "include");
  const result = assemble(source, {
    files: host.files,
    ...options,
    includePaths: [...(options.includePaths ?? []), folder],
    prefixMap: [[host.runtimeFolder, RUNTIME_NAME]],
  });
  return { ...result, diagnostics: explainIncludes(result, folder, host.files) };
}
