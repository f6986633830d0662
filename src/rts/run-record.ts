/**
 * What was observed during one simulated run, as plain data. `erc32 run --record` stores it as
 * JSON, and `erc32 report --run` draws it. All times are cycle counts.
 */
import { crc32 } from "../base/crc32.js";
import type { ElfFile } from "../elf/model.js";

export const RUN_RECORD_FORMAT = "erc32-run";
export const RUN_RECORD_VERSION = 1;

/** Identifies an image by the bytes that it loads. */
export function imageChecksum(image: ElfFile): number {
  return image.segments.reduce((sum, { data }) => crc32(data, sum), 0);
}

export interface RunRecord {
  format: typeof RUN_RECORD_FORMAT;
  version: number;
  imageChecksum: number;
  clockHz: number;
  start: number;
  end: number;
  /** Everything that had the processor. Other parts of the record refer to these by index. */
  activities: Activity[];
  schedule: Schedule;
  stacks: StackUse[];
  /** Sorted by self time, largest first. */
  profile: FunctionProfile[];
}

/** A task, an interrupt level's handler, or the idle loop. A program without tasks is one task. */
export interface Activity {
  name: string;
  kind: "task" | "handler" | "idle";
  priority: number | null;
  cycles: number;
  /** How often it was released, or for a handler, entered. */
  activations: number;
  preemptions: number;
  /** Processor time from a release to the next suspension. Null until an activation completes. */
  execution: Spread | null;
  /** From the moment it was due to the next suspension. */
  response: Spread | null;
  /** From the moment it was due to its first instruction. */
  jitter: Spread | null;
}

export interface Spread {
  best: number;
  mean: number;
  worst: number;
}

export interface Schedule {
  /** Who had the processor, in order of time and without overlap. */
  slices: Slice[];
  /** Protected actions, in the order in which they ended. They may nest and span preemptions. */
  actions: ProtectedAction[];
  marks: Mark[];
  /** Where the schedule stops, when the run had more events than a record keeps. */
  truncatedAt: number | null;
}

export interface Slice {
  activity: number;
  start: number;
  end: number;
}

export interface ProtectedAction extends Slice {
  object: string;
}

/** An activity was released, was preempted, or took over the FPU. */
export interface Mark {
  activity: number;
  cycle: number;
  kind: "release" | "preemption" | "fpu";
}

export interface StackUse {
  /** The task or interrupt that owns the stack. */
  name: string;
  /** The lowest address. */
  base: number;
  size: number;
  /** The high-water mark: bytes from the top down to the lowest stack pointer. */
  used: number;
}

/** One function's cycles within one activity. */
export interface FunctionProfile {
  name: string;
  address: number;
  activity: number;
  calls: number;
  self: number;
  /** With what it called, counting recursion once. */
  total: number;
}

/** The same with where the cycles went, which a record leaves out. */
export interface FunctionDetail extends FunctionProfile {
  costs: { address: number; cycles: number }[];
  callees: CallCost[];
  /** Cycles during which it was the outermost function of its activity. */
  asRoot: number;
}

export interface CallCost {
  /** The instruction that called, jumped or trapped. */
  site: number;
  callee: FunctionProfile;
  calls: number;
  cycles: number;
}

/** Receives a schedule as it happens. */
export interface ScheduleListener {
  slice(slice: Slice): void;
  action(action: ProtectedAction): void;
  mark(mark: Mark): void;
}
