/** Running, stepping and reversing the machine on a debugger's behalf. */
import { PSR_ET } from "../../sim/cpu/state.js";
import type { RemoveHook } from "../../sim/cpu/hooks.js";
import type { Machine, Snapshot } from "../../sim/machine.js";
import { History, type Journey } from "../reverse/history.js";
import { lastStep, stepBack, undoLastTrap, undoRetries } from "../reverse/steps.js";
import { haltedInTrap } from "./thread-registers.js";
import type { Threads } from "./threads.js";
import { SIGNAL } from "./signals.js";
import { type Hit, StopPoints } from "./stop-points.js";

/** Longer than any kernel service. A program that keeps traps off for good is stopped after this many. */
const MAX_SETTLING_INSTRUCTIONS = 5000;

/** Why the host stopped running the machine. */
export type Pause =
  | { readonly reason: "paused" }
  | { readonly reason: "exited"; readonly status: number }
  /** The run is over, but its state is worth a look. */
  | { readonly reason: "faulted"; readonly signal: number; readonly message: string };

/** What the debugger needs from whoever hosts the machine. */
export interface RunControl {
  resume(): Promise<Pause>;
  /** Makes `resume` return at the next instruction boundary. */
  pause(): void;
  /** Lets pending events in. */
  breathe(): Promise<void>;
  /** Discards what the host's own checks found during a replay, such as a stack overflow met again. */
  forgetFindings(): Promise<void>;
}

export interface Stopped {
  readonly reason: "stopped";
  readonly signal: number;
  readonly thread: number;
  readonly hit?: Hit;
  readonly atStartOfHistory?: boolean;
  /** For the debugger's console. */
  readonly message?: string;
}

export type DebugEvent =
  | Stopped
  | { readonly reason: "exited"; readonly status: number }
  | { readonly reason: "terminated"; readonly signal: number };

export interface Motion {
  readonly step: boolean;
  /** The only thread that GDB has resumed. The others run too, as on the chip, but cannot stop the run. */
  readonly only?: number;
}

export class Debuggee {
  readonly points: StopPoints;
  /** Absent when reverse execution is off. */
  readonly history: History | undefined;
  /** Whether every trap and interrupt stops the run at its vector. */
  catchesTraps = false;
  private readonly initial: Snapshot;
  private direction: "forward" | "backward" | undefined;
  private interrupted = false;
  /** The signal of the fault at which the machine stands. Going on from there ends the run. */
  private fault: number | undefined;

  constructor(
    readonly machine: Machine,
    readonly threads: Threads,
    private readonly control: RunControl,
    reversible: boolean,
  ) {
    this.points = new StopPoints(machine);
    this.history = reversible ? new History(machine) : undefined;
    this.initial = machine.snapshot();
  }

  get isAtFault(): boolean {
    return this.fault !== undefined;
  }

  /** To be called some times a second between slices: going back costs a replay from the last call. */
  checkpoint(): void {
    if (this.direction === "forward") this.history?.checkpoint();
  }

  /** False if the machine is standing still. */
  interrupt(): boolean {
    this.interrupted = true;
    if (this.direction === "forward") this.control.pause();
    return this.direction !== undefined;
  }

  /** To be called after a write to a register or to memory. */
  changed(): void {
    if (!this.machine.processor.errorTrap) this.fault = undefined;
    this.history?.restart();
  }

  reset(): void {
    this.machine.restore(this.initial);
    this.changed();
  }

  stopped(signal: number, details: Partial<Stopped> = {}): Stopped {
    return { reason: "stopped", signal, thread: this.threads.currentId(), ...details };
  }

  async forward(motion: Motion): Promise<DebugEvent> {
    if (this.fault === SIGNAL.none) return { reason: "exited", status: 0 };
    if (this.fault !== undefined) return { reason: "terminated", signal: this.fault };
    this.history?.forgetFuture();
    this.interrupted = false;
    const stops: Stopped[] = [];
    const stop = (event: Stopped): void => {
      stops.push(event);
      this.control.pause();
    };
    let pause = await this.resumeWith(this.hooksFor(motion, stop));
    if (pause.reason === "paused" && stops.length === 0) pause = await this.settle();
    if (pause.reason === "exited") return pause;

    let event = stops.find(({ hit }) => hit) ?? stops.at(0) ?? this.stopped(SIGNAL.int);
    if (pause.reason === "faulted") {
      this.fault = pause.signal;
      event = this.stopped(pause.signal, { message: pause.message });
    }
    // GDB cannot take an event from a thread that it believes to be standing still.
    return { ...event, thread: motion.only ?? event.thread };
  }

  async backward(history: History, step: boolean, thread: number): Promise<Stopped> {
    this.fault = undefined;
    this.interrupted = false;
    this.direction = "backward";
    const journey = step ? this.stepBack(history, thread) : this.continueBack(history);
    try {
      for (let next = journey.next(); ; next = journey.next()) {
        if (next.done) return next.value;
        await this.control.breathe();
        if (this.interrupted) return this.stopped(SIGNAL.int);
      }
    } finally {
      // An abandoned journey still has hooks to remove.
      journey.return(this.stopped(SIGNAL.int));
      await this.control.forgetFindings();
      this.direction = undefined;
    }
  }

  private async resumeWith(hooks: RemoveHook[]): Promise<Pause> {
    this.direction = "forward";
    try {
      return await this.control.resume();
    } finally {
      this.direction = undefined;
      for (const remove of hooks) remove();
    }
  }

  private hooksFor({ step, only }: Motion, stop: (event: Stopped) => void): RemoveHook[] {
    const { hooks, state } = this.machine.processor;
    const first = this.threads.currentId();
    const mayStop = (): boolean => only === undefined || only === this.threads.currentId();
    const removers = [this.points.listen((hit) => mayStop() && stop(this.stopped(SIGNAL.trap, { hit })))];

    // GDB steps SPARC code by a breakpoint on the next instruction. Stopping on arrival, before an
    // interrupt can be taken there, leaves no gap in which other threads pass breakpoints unseen.
    const removeFirst = hooks.onInstruction(() => {
      removeFirst();
      if (!step && !(this.points.breaksAt(state.pc) && (only ?? first) === first)) return;
      // A step that switched threads would be taken for another thread's, and resumed.
      stop(this.stopped(step || this.threads.currentId() === first ? SIGNAL.trap : SIGNAL.none));
    });
    removers.push(removeFirst);
    if (step || this.catchesTraps)
      removers.push(hooks.onTrap(() => mayStop() && stop(this.stopped(SIGNAL.trap))));
    return removers;
  }

  /** After Ctrl-C, runs on until traps are enabled: in mid-switch no thread has a whole set of registers. */
  private async settle(): Promise<Pause> {
    const { hooks, state } = this.machine.processor;
    if (state.psr & PSR_ET || this.machine.asleep || !this.threads.hasKernel) return { reason: "paused" };
    let left = MAX_SETTLING_INSTRUCTIONS;
    return this.resumeWith([
      hooks.onInstruction(() => (state.psr & PSR_ET || --left === 0) && this.control.pause()),
    ]);
  }

  private *continueBack(history: History): Journey<Stopped> {
    const { machine } = this;
    const last = yield* history.findLast<{ cycle: number; hit: Hit }>(machine.cycles, (found) =>
      this.points.listen((hit) => found({ cycle: machine.cycles, hit })),
    );
    if (!last) {
      yield* history.goTo(history.start);
      return this.stopped(SIGNAL.trap, { atStartOfHistory: true });
    }
    // Going back, a watchpoint stops with the access undone.
    const access = last.hit.kind === "break" ? undefined : yield* lastStep(machine, history, last.cycle);
    yield* history.goTo(access?.start ?? last.cycle);
    if (!access) yield* undoRetries(machine, history);
    return this.stopped(SIGNAL.trap, { hit: last.hit });
  }

  private *stepBack(history: History, thread: number): Journey<Stopped> {
    const { machine } = this;
    if (haltedInTrap(machine)) yield* undoLastTrap(machine, history);
    if (!(yield* stepBack(machine, history, () => this.threads.currentId() === thread))) {
      return this.stopped(SIGNAL.trap, { atStartOfHistory: true });
    }
    // Do the instruction once more, to see whether it touches what is watched.
    const cycle = machine.cycles;
    const accesses: Hit[] = [];
    const remove = this.points.listen((hit) => hit.kind !== "break" && accesses.push(hit));
    machine.run({ untilCycle: cycle + 1 });
    remove();
    yield* history.goTo(cycle);
    return this.stopped(SIGNAL.trap, { hit: accesses.at(0) });
  }
}
