import type { Processor } from "../cpu/processor.js";

/** From an interrupt becoming pending in power-down to the processor running again. */
const WAKE_CYCLES = 3;
/** The processor samples its interrupt lines in two stages, which move on with its fetches. */
const SAMPLING_FETCHES = 2;

interface ArbiterState {
  /** "held" is for good: a masked error mode, or an access that neither ends nor times out. */
  power: "running" | "asleep" | "held";
  wakeAt: number;
  /** The level that the MEC requests, since when, and when the processor will see it. */
  request: number;
  requestedAt: number;
  deliverAt: number;
}

const AT_RESET = {
  power: "running",
  wakeAt: Infinity,
  request: 0,
  requestedAt: 0,
  deliverAt: Infinity,
} as const;

/** Decides when the processor runs, and when it sees an interrupt. */
export class Arbiter {
  readonly state: ArbiterState = { ...AT_RESET };

  constructor(private readonly processor: Processor) {}

  reset(): void {
    Object.assign(this.state, AT_RESET);
    this.processor.interruptLevel = 0;
  }

  get nextEvent(): number {
    return Math.min(this.state.wakeAt, this.state.deliverAt);
  }

  /** A request that is withdrawn is gone at once, but a new one takes time to be seen. */
  request(level: number, time: number, fetchCycles: number): void {
    const { state, processor } = this;
    if (level > state.request) {
      if (state.power === "asleep") state.wakeAt = Math.min(state.wakeAt, time + WAKE_CYCLES);
      if (state.request === 0) state.requestedAt = time;
      state.deliverAt = (state.power === "asleep" ? state.wakeAt : time) + SAMPLING_FETCHES * fetchCycles;
    } else if (level <= processor.interruptLevel) {
      processor.interruptLevel = level;
      state.deliverAt = Infinity;
    }
    state.request = level;
  }

  /** An unmasked interrupt prevents power-down, whether or not the processor would take it. */
  powerDown(time: number): void {
    const { state, processor } = this;
    if (state.request === 0) {
      state.power = "asleep";
      processor.stop();
    } else if (state.requestedAt === time) {
      processor.stall(WAKE_CYCLES - 1);
    }
  }

  hold(): void {
    this.state.power = "held";
    this.processor.stop();
  }

  /** At `nextEvent`. */
  fire(time: number): void {
    const { state } = this;
    if (time === state.wakeAt) {
      state.wakeAt = Infinity;
      state.power = "running";
    } else {
      state.deliverAt = Infinity;
      this.processor.interruptLevel = state.request;
    }
  }
}
