/**
 * The kernel's state, read from the memory of a running program. It is exact whenever traps are enabled,
 * and at the places that events.ts lists. Nothing here trusts that memory: a program may have overwritten it.
 */

import { type Interrupt, priorityOfLevel, type Stack, type System, type Task } from "./system.js";

/** Reads an unsigned word of memory or of the MEC, without side effects; undefined where there is none. */
export type ReadWord = (address: number) => number | undefined;

/** What code runs on behalf of. Each has its own stack, and its own floating-point registers. */
export type Context =
  | { kind: "task"; name: string; stack: Stack; task: Task }
  | { kind: "handler"; name: string; stack: Stack; interrupt: Interrupt };

export type TaskState =
  | { state: "running" | "ready" | "not activated" | "finished" }
  /** Without `until`, for ever. */
  | { state: "delayed"; until?: bigint }
  /** `on` is the name of a protected or suspension object, if it was declared. */
  | { state: "waiting"; on?: string };

/** The registers of a task that is not running. Its locals and ins are in the frame at its %sp. */
export interface SavedRegisters {
  pc: number;
  npc: number;
  /** As the task will see it. */
  psr: number;
  wim: number;
  y: number;
  /** %g0 to %g7, then %o0 to %o7. After a call to the kernel, those that a call may clobber are stale. */
  registers: number[];
}

/** %f0 to %f31 as bits, and the FSR. */
export interface SavedFloats {
  registers: number[];
  fsr: number;
}

/**
 * A return address in this code belongs to a trap window, the first frame on a handler's stack. Its %l0 to
 * %l2 are the interrupted PSR, PC and nPC, %l6 and %l7 the interrupted %y and %g1, and its ins the
 * interrupted outs.
 */
interface InterruptCode {
  start: number;
  end: number;
  /** From that window's %sp to the interrupted %g2 to %g7. */
  globalsOffset: number;
}

const WINDOWS = 8;
const PSR_ET = 0x20;
/** Bounds a walk along links that may be damaged; no RAM has room for more descriptors and stacks. */
const LONGEST_CHAIN = 100_000;

export class LiveState {
  private readonly contexts = new Map<number, Context>();
  private readonly kernel: number | undefined;
  private readonly queueEnd: number | undefined;
  /** The environment task, the declared ones, and the idle task. */
  readonly tasks: Task[];

  constructor(
    private readonly system: System,
    private readonly readWord: ReadWord,
  ) {
    this.kernel = system.layout.address("kernel");
    this.queueEnd = system.layout.address("queue_end");
    this.tasks = [system.environment, ...system.tasks, ...(system.idle ? [system.idle] : [])];
    for (const task of this.tasks) {
      this.contexts.set(task.descriptor, { kind: "task", name: task.name, stack: task.stack, task });
    }
    for (const interrupt of system.interrupts) {
      const { name, stack } = interrupt;
      const descriptor = stack.base + stack.size - system.layout.constant("INTERRUPT_SIZE");
      this.contexts.set(descriptor, { kind: "handler", name, stack, interrupt });
    }
  }

  /** Turns a descriptor's address, as an event gives it, into its task or handler. */
  contextAt(descriptor: number): Context | undefined {
    return this.contexts.get(descriptor);
  }

  /** The running task or, if one has interrupted it, the innermost handler. In zfp, the environment task. */
  context(): Context | undefined {
    return this.contextAt(this.kernelField("CONTEXT"));
  }

  /** In a handler, the task that it interrupted. */
  runningTask(): Task | undefined {
    return this.taskAt(this.kernelField("RUNNING"));
  }

  /** What a task is executing, or will when it resumes: itself, or a handler. */
  contextOf(task: Task): Context | undefined {
    return this.isRunning(task)
      ? this.context()
      : this.contextAt(this.field(task.descriptor, "TASK_CONTEXT"));
  }

  /** Whose values the FPU's registers are. Any other context has `savedFloats`. */
  fpuOwner(): Context | undefined {
    return this.contextAt(this.kernelField("FPU_OWNER"));
  }

  /** The ready tasks in the order in which they would run, without the running and idle tasks. */
  readyQueue(): Task[] {
    return this.queue("READY");
  }

  /** The delayed tasks, earliest first, without those that delay for ever. */
  alarmQueue(): Task[] {
    return this.queue("ALARMS");
  }

  /** Whether the clock's interrupt can do no more than count: no task waits for a time that will come. */
  onlyKeepsTime(): boolean {
    return this.kernel !== undefined && this.kernelField("ALARMS") === this.queueEnd;
  }

  stateOf(task: Task): TaskState {
    const { layout, objects, suspensionObjects, idle } = this.system;
    if (this.isRunning(task)) return { state: "running" };
    if (task === idle || this.readyQueue().includes(task)) return { state: "ready" };
    const until = this.wakeTime(task);
    if (this.alarmQueue().includes(task)) return { state: "delayed", until };
    if (until >> BigInt(layout.constant("NEVER_SHIFT")) !== 0n) return { state: "delayed" };

    const pc = this.field(task.descriptor, "TASK_PC");
    if (pc === 0 || pc === layout.address("new_task")) return { state: "not activated" };
    if (pc === layout.address("finished")) return { state: "finished" };
    const object =
      objects.find(({ descriptor }) => this.field(descriptor, "OBJECT_WAITER") === task.descriptor) ??
      suspensionObjects.find(
        ({ descriptor }) => this.field(descriptor, "SUSPENSION_WAITER") === task.descriptor,
      );
    return { state: "waiting", on: object?.name };
  }

  /** Undefined for the idle task, for a task not yet created, and in zfp. */
  basePriority(task: Task): number | undefined {
    return this.hasPriority(task) ? this.priorityOf(task.descriptor) : undefined;
  }

  /** The base priority, or the ceiling of the innermost protected action. */
  activePriority(task: Task): number | undefined {
    const holder = this.isRunning(task)
      ? this.kernelField("HOLDER")
      : this.field(task.descriptor, "TASK_HOLDER");
    return holder === task.descriptor || holder === 0 ? this.basePriority(task) : this.priorityOf(holder);
  }

  /** The time that the task gave to its latest delay. */
  wakeTime(task: Task): bigint {
    const [high, low] = this.words(task.descriptor, "TASK_WAKE", 2);
    return (BigInt(high) << 32n) | BigInt(low);
  }

  /** What rts_clock would return. It counts cycles, from a little after the program's start. */
  clock(): bigint {
    const { layout } = this.system;
    const pending = this.readWord(layout.constant("PENDING")) ?? 0;
    const high = this.kernelField("CLOCK_HIGH") + ((pending >>> layout.constant("RTC_LEVEL")) & 1);
    const low = ~(this.readWord(layout.constant("RTC_COUNTER")) ?? 0) >>> 0;
    return (BigInt(high) << 32n) | BigInt(low);
  }

  savedRegisters({ descriptor }: Task): SavedRegisters {
    const trapPsr = this.field(descriptor, "TASK_PSR");
    return {
      pc: this.field(descriptor, "TASK_PC"),
      npc: this.field(descriptor, "TASK_NPC"),
      psr: ((trapPsr & -WINDOWS) | ((trapPsr + 1) % WINDOWS) | PSR_ET) >>> 0,
      wim: this.field(descriptor, "TASK_WIM"),
      y: this.field(descriptor, "TASK_Y"),
      registers: [
        0,
        ...this.words(descriptor, "TASK_GLOBALS", 8).slice(1),
        ...this.words(descriptor, "TASK_OUTS", 8),
      ],
    };
  }

  savedFloats(context: Context): SavedFloats {
    const descriptor = [...this.contexts].find(([, known]) => known === context)?.[0] ?? 0;
    const area = this.field(descriptor, "CONTEXT_FPU");
    return { registers: this.words(area, "FPU_REGISTERS", 32), fsr: this.field(area, "FPU_FSR") };
  }

  /** Undefined if the program has no handlers. */
  interruptCode(): InterruptCode | undefined {
    const { layout } = this.system;
    const start = layout.address("interrupt_start");
    if (start === undefined) return undefined;
    return {
      start,
      end: layout.constant("interrupt_end"),
      globalsOffset: layout.constant("INTERRUPT_GLOBALS"),
    };
  }

  private isRunning(task: Task): boolean {
    return this.kernelField("RUNNING") === task.descriptor;
  }

  private hasPriority(task: Task): boolean {
    return (
      this.kernel !== undefined && task !== this.system.idle && this.field(task.descriptor, "TASK_PC") !== 0
    );
  }

  private priorityOf(holder: number): number {
    const rank = this.field(holder, "HOLDER_RANK");
    return priorityOfLevel(this.system, rank >> this.system.layout.constant("RANK_SHIFT"));
  }

  private taskAt(descriptor: number): Task | undefined {
    const context = this.contextAt(descriptor);
    return context?.kind === "task" ? context.task : undefined;
  }

  private queue(head: string): Task[] {
    const tasks: Task[] = [];
    let descriptor = this.kernelField(head);
    for (let steps = 0; steps < LONGEST_CHAIN; steps++) {
      if (descriptor === 0 || descriptor === this.queueEnd) break;
      const task = this.taskAt(descriptor);
      if (task && task !== this.system.idle) tasks.push(task);
      descriptor = this.field(descriptor, "TASK_NEXT");
    }
    return tasks;
  }

  /** 0 in zfp, which is also the descriptor of its environment task. */
  private kernelField(name: string): number {
    return this.kernel === undefined ? 0 : this.field(this.kernel, `KERNEL_${name}`);
  }

  private field(base: number, name: string): number {
    return this.readWord(base + this.system.layout.constant(name)) ?? 0;
  }

  private words(base: number, name: string, count: number): number[] {
    return Array.from({ length: count }, (_, index) => this.field(base + 4 * index, name));
  }
}
