import { memoryFiles } from "../../src/base/files.js";
import { renderDiagnostic } from "../../src/base/render-diagnostic.js";
import { build } from "../../src/build/build.js";
import type { BuildOptions } from "../../src/build/options.js";
import { NodeBuildHost } from "../../src/cli/build-host.js";
import { diskFiles } from "../../src/cli/host.js";

type Sources = Record<string, string | Uint8Array>;

/** Builds in this process. Sources are held in memory; for C and Ada, give paths on disk as `inputs`. */
export function tryBuild(sources: Sources, options: Partial<BuildOptions> = {}) {
  const host = new NodeBuildHost(memoryFiles(sources, diskFiles));
  try {
    const result = build({ inputs: Object.keys(sources), ...options }, host);
    return { ...result, messages: result.diagnostics.map((each) => renderDiagnostic(each)).join("\n") };
  } finally {
    host.dispose();
  }
}

/** The image; throws with the messages if there is none. */
export function buildImage(sources: Sources, options: Partial<BuildOptions> = {}) {
  const { image, messages } = tryBuild(sources, options);
  if (!image) throw new Error(messages);
  return image;
}
