import type { Diagnostic } from "../base/diagnostics.js";
import type { Board } from "../board/board.js";
import type { BuildHost } from "./host.js";
import type { BuildOptions } from "./options.js";

/** What every step of one build shares. */
export interface Job {
  options: BuildOptions;
  board: Board;
  host: BuildHost;
  diagnostics: Diagnostic[];
}
