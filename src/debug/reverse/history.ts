/**
 * Travel in time. Every instruction and trap takes at least a cycle, so a cycle count names a
 * moment of the run, and since the machine is deterministic, replaying from an earlier snapshot
 * gets back to it.
 */
import type { RemoveHook } from "../../sim/cpu/hooks.js";
import type { Machine } from "../../sim/machine.js";
import { Checkpoints } from "./checkpoints.js";

/** Work that may take long. It yields now and then, so that the caller can serve events or give up. */
export type Journey<T> = Generator<void, T, void>;

export function complete<T>(journey: Journey<T>): T {
  for (;;) {
    const next = journey.next();
    if (next.done) return next.value;
  }
}

/** Sets hooks that call `found` at each moment of interest. */
type Lookout<T> = (found: (value: T) => void) => RemoveHook;

/** Some milliseconds of replay. */
const CYCLES_BETWEEN_YIELDS = 2_000_000;
/** A search looks this far back first, and then `GROWTH` times further each time. */
const FIRST_SEARCH_CYCLES = 256;
const GROWTH = 8;

export class History {
  private checkpoints: Checkpoints;

  constructor(private readonly machine: Machine) {
    machine.recordStimuli();
    this.checkpoints = new Checkpoints(machine.snapshot());
  }

  /** The earliest cycle that can be reached. */
  get start(): number {
    return this.checkpoints.first.cycles;
  }

  /** Marks the present, which shortens later replays. */
  checkpoint(): void {
    this.checkpoints.add(this.machine.snapshot());
  }

  /** For when the state was changed from outside: no replay would lead here any more. */
  restart(): void {
    const present = this.machine.snapshot();
    this.machine.restore(present);
    this.checkpoints = new Checkpoints(present);
  }

  /** For before running on: new input may make another future. */
  forgetFuture(): void {
    this.checkpoints.forgetAfter(this.machine.cycles);
  }

  /** Goes to the first instruction boundary at or after `cycle`. */
  *goTo(cycle: number): Journey<void> {
    this.machine.replayFrom(this.checkpoints.before(cycle));
    // The next journey will most likely end a little before this one.
    let left = cycle - this.machine.cycles;
    while (left > FIRST_SEARCH_CYCLES * GROWTH) {
      left = Math.floor(left / GROWTH);
      yield* this.replayTo(cycle - left);
      this.checkpoint();
    }
    yield* this.replayTo(cycle);
  }

  /** The last thing that `lookout` finds on the way to `cycle`. It leaves the machine anywhere in the past. */
  *findLast<T>(cycle: number, lookout: Lookout<T>): Journey<T | undefined> {
    let end = cycle;
    for (let distance = FIRST_SEARCH_CYCLES; end > this.start; distance *= GROWTH) {
      yield* this.goTo(cycle - distance);
      const begin = this.machine.cycles;
      const last: T[] = [];
      const remove = lookout((value) => (last[0] = value));
      try {
        yield* this.replayTo(end);
      } finally {
        remove();
      }
      if (last.length > 0) return last[0];
      end = Math.min(begin, end);
    }
    return undefined;
  }

  /** Runs on from where the machine is, past any breakpoint. */
  *replayTo(untilCycle: number): Journey<void> {
    const { machine } = this;
    while (machine.cycles < untilCycle) {
      const { reason } = machine.run({ untilCycle, busyCycles: CYCLES_BETWEEN_YIELDS, sleepThrough: true });
      if (reason !== "time" && reason !== "requested") return;
      if (machine.cycles < untilCycle) yield;
    }
  }
}
