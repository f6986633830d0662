import { assemble } from "../asm/assemble.js";
import type { AssembleOptions, AssembleResult } from "../asm/options.js";
import { type NamedBytes, joinPath } from "../base/files.js";
import type { BuildHost } from "./host.js";

/** How images and messages name the run time's folder, wherever it is installed. */
export const RUNTIME_NAME = "rts-sources";

/** Assembles with the run time's includes in reach, and no trace of where they are installed. */
export function assembleUnit(source: NamedBytes, options: AssembleOptions, host: BuildHost): AssembleResult {
  return assemble(source, {
    files: host.files,
    ...options,
    includePaths: [...(options.includePaths ?? []), joinPath(host.runtimeFolder, "include")],
    prefixMap: [[host.runtimeFolder, RUNTIME_NAME]],
  });
}
