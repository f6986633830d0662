import type { Command, OptionValues } from "commander";
import type { Diagnostic } from "../../base/diagnostics.js";
import type { Program } from "../../board/program.js";
import type { ElfFile } from "../../elf/model.js";
import type { Machine } from "../../sim/machine.js";
import type { Stop } from "../../sim/stop.js";

/**
 * A plug-in of `erc32 run`. Every run loads this much of every feature, so `attach` imports the
 * rest on demand.
 */
export interface RunFeature {
  addOptions?(command: Command): void;
  /** Called once the program is loaded. Returns nothing if this run does not use the feature. */
  attach(run: Run, options: OptionValues): Promise<Attachment | undefined> | Attachment | undefined;
}

/** What a feature sees of the run. */
export interface Run {
  readonly machine: Machine;
  /** The image as the user named it, or the first source. */
  readonly name: string;
  /** Every file that the run reads, which no output may overwrite. */
  readonly inputs: readonly string[];
  /** The bytes of the image. */
  readonly image: Uint8Array;
  /** The image decoded, if it is an ELF file. */
  readonly elf: ElfFile | undefined;
  /** What was loaded from it. */
  readonly program: Program;
  /** Whether --stats or --stats-json was given. */
  readonly wantsStats: boolean;
  /**
   * Runs in slices, serving the event loop, the UARTs and --realtime between them, until the
   * machine stops, the run's time is up, or `pause` is called.
   */
  resume(): Promise<Outcome>;
  /** Calls `action` once `resume` reaches the first instruction boundary at or after `cycle`. */
  at(cycle: number, action: () => void): void;
  /** Makes `resume` return 'paused'. From a hook, that is at the next instruction boundary. */
  pause(): void;
  /** From a hook: ends the run as a crash, with the usual report. */
  abort(failure: Failure): void;
  /** Prints a diagnostic in mid-run, in order with the program's output. */
  warn(diagnostic: Diagnostic): void;
  /** Writes out what the UARTs have sent; for a driver that steps the machine itself. */
  flush(): void;
}

/** A fault that a feature found, such as a stack overflow. */
export interface Failure {
  readonly message: string;
  /** The instruction at fault, if it is not the next one. */
  readonly pc?: number;
  readonly details?: readonly string[];
  readonly help?: string;
}

export type Outcome =
  | Exclude<Stop, { reason: "time" }>
  /** --for elapsed; --limit was reached; Ctrl-C; `pause` was called. */
  | { readonly reason: "elapsed" | "limit" | "interrupted" | "paused" }
  /** The debugger ended the run, or nobody reads its output any more. */
  | { readonly reason: "killed" }
  | { readonly reason: "aborted"; readonly failure: Failure };

/** A feature's part in one run. */
export interface Attachment {
  /** Takes over from the plain `run.resume()`, as a debugger does. At most one feature may.
   * Ctrl-C ends the run without waiting for it, so `finish` must release what it holds. */
  drive?(): Promise<Outcome>;
  /** Lines to add to a crash report. */
  crashLines?(): string[];
  /** Lines to add to --stats, and keys to add to --stats-json. */
  stats?(): { readonly lines: readonly string[]; readonly json: Record<string, unknown> };
  /** Called however the run ended, before the reports: write files, close servers. */
  finish?(outcome: Outcome): Promise<void> | void;
}
