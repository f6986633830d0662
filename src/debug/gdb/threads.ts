/** Tasks and running handlers as a debugger's threads, each with the registers that it sees or will see. */
import { formatSeconds } from "../../base/units.js";
import type { Context, LiveState } from "../../rts/live-state.js";
import { type System, type Task, priorityOfLevel } from "../../rts/system.js";
import type { Machine } from "../../sim/machine.js";
import { liveStateOf, stateInWords } from "../kernel-state.js";
import {
  type Cell,
  cellsOf,
  interruptedRegisters,
  liveFloats,
  runningRegisters,
  savedFloats,
  savedRegisters,
  standingAt,
} from "./thread-registers.js";
import { FlushedMemory } from "../windows.js";

export interface Thread {
  /** From 1, and the same for the whole run. */
  readonly id: number;
  readonly name: string;
  readonly priority: number | undefined;
  readonly state: string;
  /** In the order of `REGISTER_NAMES`. They hold until the machine runs on. */
  readonly registers: readonly Cell[];
}

export class Threads {
  private readonly live: LiveState | undefined;

  /** Without a `system`, the program is one thread. */
  constructor(
    private readonly machine: Machine,
    private readonly system: System | undefined,
  ) {
    if (system?.idle) this.live = liveStateOf(machine, system);
  }

  get hasKernel(): boolean {
    return this.live !== undefined;
  }

  currentId(): number {
    return this.idOf(this.live?.context());
  }

  list(): Thread[] {
    const { machine, live, system } = this;
    const threads = live && system ? live.tasks.flatMap((task) => this.threadsOf(task, live, system)) : [];
    const current = this.currentId();
    if (threads.some(({ id }) => id === current)) return threads.sort((a, b) => a.id - b.id);
    // There is no kernel, or its state names nothing that we know.
    const registers = cellsOf(runningRegisters(machine), liveFloats(machine));
    const name = live ? "unknown" : "main";
    return [...threads, { id: current, name, priority: undefined, state: "running", registers }];
  }

  private idOf(context: Context | undefined): number {
    const tasks = this.live?.tasks ?? [];
    if (context?.kind === "task") return 1 + tasks.indexOf(context.task);
    return 1 + tasks.length + (context?.interrupt.level ?? 0);
  }

  /** The task, and before it the handlers that have interrupted it, innermost first. */
  private threadsOf(task: Task, live: LiveState, system: System): Thread[] {
    const { machine } = this;
    const memory = new FlushedMemory(machine);
    const running = live.context() !== undefined && live.runningTask() === task;
    let state = this.describe(task, live);
    const saved = live.savedRegisters(task);
    let registers = running ? runningRegisters(machine) : savedRegisters(saved, memory);
    const begin = system.layout.constant("new_task");
    if (state === "not activated") registers = standingAt(task.body || begin, begin);
    // What follows a task's last instruction is another routine.
    if (state === "finished") registers = standingAt(saved.pc - 4, begin);

    const threads: Thread[] = [];
    const add = (context: Context, priority: number | undefined): void => {
      const floats =
        live.fpuOwner() === context ? liveFloats(machine) : savedFloats(live.savedFloats(context));
      threads.push({
        id: this.idOf(context),
        name: context.name,
        priority,
        state,
        registers: cellsOf(registers, floats),
      });
    };
    let context = live.contextOf(task);
    while (context?.kind === "handler" && threads.length < system.interrupts.length) {
      const { level } = context.interrupt;
      state = `handler of interrupt ${level}, ${state}`;
      add(context, priorityOfLevel(system, level));
      const interrupted = interruptedRegisters(registers, context.stack, system, memory);
      [registers, context, state] = [
        interrupted.registers,
        live.contextAt(interrupted.context),
        "interrupted",
      ];
    }

    const [base, active] = [live.basePriority(task) ?? task.priority, live.activePriority(task)];
    if (threads.length === 0 && active !== undefined && active !== base) state += `, at ceiling ${active}`;
    const own = live.contextAt(task.descriptor);
    if (own) add(own, base);
    return threads;
  }

  private describe(task: Task, live: LiveState): string {
    return stateInWords(live.stateOf(task), (until) =>
      formatSeconds(Math.max(Number(until - live.clock()), 0) / this.machine.board.clockHz),
    );
  }
}
