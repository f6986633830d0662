import { alignTable } from "../base/table.js";
import { formatCount, formatSeconds, hex } from "../base/units.js";
import type { ElfFile } from "../elf/model.js";
import { type Occurrence, readOccurrence } from "../rts/last-chance.js";
import type { LiveState } from "../rts/live-state.js";
import { type System, readSystem } from "../rts/system.js";
import type { Machine } from "../sim/machine.js";
import { type Frame, backtrace } from "./backtrace.js";
import { liveStateOf, stateInWords } from "./kernel-state.js";
import { Places } from "./places.js";

/** A label and its text. */
export type Fact = readonly [string, string];

/** More than this many tasks are only counted. */
const MAX_TASKS_LISTED = 32;

/** Where a stopped program is, in words: for crashes, time limits, Ctrl-C and endless sleep. */
export class Scene {
  readonly places: Places;
  private readonly system: System | undefined;
  private readonly kernel: LiveState | undefined;

  constructor(
    readonly machine: Machine,
    elf: ElfFile | undefined,
  ) {
    this.places = new Places(machine, elf);
    this.system = elf && readSystem(elf);
    this.kernel = this.system && liveStateOf(machine, this.system);
  }

  get pc(): number {
    return this.machine.processor.state.pc;
  }

  /** The exception that reached the run time's last-chance handler, if one has. */
  get occurrence(): Occurrence | undefined {
    return this.system && readOccurrence(this.system, (address) => this.machine.peek(address));
  }

  /** The place, the given facts, the task, the time, and the calls that led to `pc`. */
  describe(pc: number = this.pc, facts: readonly Fact[] = []): string[] {
    const { cycles, board, asleep, mec } = this.machine;
    const context = this.kernel?.context();
    const rows: Fact[] = [
      ["at", this.places.withInstruction(pc) + (asleep ? " (powered down)" : "")],
      ...facts,
    ];
    if (context) rows.push([context.kind, context.name]);
    rows.push(["time", `${formatSeconds(cycles / board.clockHz)} (cycle ${formatCount(cycles)})`]);
    if (mec.errors.resetCause !== "system") rows.push(["last reset", mec.errors.resetCause]);
    return [...alignTable(rows), ...this.calls(pc)];
  }

  /** What each task waits for; or, with no tasks, the place. */
  describeSleep(): string[] {
    const { kernel, system } = this;
    if (!kernel || !system?.idle) return [`at ${this.places.name(this.pc)}`];
    const tasks = kernel.tasks.filter((task) => task !== system.idle);
    const rows = tasks
      .slice(0, MAX_TASKS_LISTED)
      .map((task) => [task.name, stateInWords(kernel.stateOf(task))]);
    const more = tasks.length - rows.length;
    return [...alignTable(rows), ...(more > 0 ? [`and ${formatCount(more)} more`] : [])];
  }

  /** Frames inside the one at `pc` belong to trap handlers that gave up, and are left out. */
  private calls(pc: number): string[] {
    const frames = backtrace(this.machine, this.places, this.system);
    const shown = frames.slice(
      Math.max(
        frames.findIndex((frame) => frame.pc === pc),
        0,
      ),
    );
    return ["backtrace:", ...alignTable(shown.map(frameRow)).map((line) => `  ${line}`)];
  }
}

function frameRow({ pc, routine = "", source, repeats, interrupted }: Frame, index: number): string[] {
  const remarks = [
    source ? `${source.file}:${source.line}` : "",
    repeats > 1 ? `(${formatCount(repeats)} times)` : "",
    interrupted && index > 0 ? "(trapped here)" : "",
  ];
  return [`#${index}`, hex(pc), routine, remarks.filter(Boolean).join(" ")];
}
