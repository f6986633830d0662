// The library's interface. Every name here is promised for all later releases; docs/library.md describes them.
import type { Diagnostic } from "./base/diagnostics.js";
import { renderDiagnostic } from "./base/render-diagnostic.js";

export { type Inspection, inspectMap, inspectSize, inspectStacks } from "./library/inspect.js";
export { type LoadOptions, type LoadResult, load } from "./library/load.js";
export { assemble, build, link } from "./library/stages.js";
export type { AssembleOptions, AssembleResult, BuildOptions, LinkOptions } from "./library/stages.js";

export type { Diagnostic };
export type { Board } from "./board/board.js";
export type { BuildResult } from "./build/options.js";
export type { MemoryMap } from "./inspect/memory/model.js";
export type { Sizes } from "./inspect/memory/sizes.js";
export type { Stacks } from "./inspect/stack/model.js";
export type { Machine, RunOptions, Snapshot } from "./sim/machine.js";
export type { Stop } from "./sim/stop.js";
export type { Device, DevicePort, DeviceWiring } from "./sim/world/devices.js";
export type { Stimulus } from "./sim/world/stimulus.js";

/** A diagnostic as the command line prints it, without colour. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  return renderDiagnostic(diagnostic);
}
