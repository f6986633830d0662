import { AREA, NO_WAIT_STATES, type Pipeline, TRAP_FETCHES, fetchesOf } from "../../isa/timing.js";

/** Where the cycles went, beyond one for each instruction. */
export interface Stalls {
  /** Data accesses and jumps, at the cost they have with no wait states. */
  readonly multicycle: number;
  readonly waitStates: number;
  /** Uses of a register straight after it was loaded. */
  readonly interlock: number;
  readonly annulled: number;
  readonly fpu: number;
  readonly traps: number;
  /** Power-down. */
  readonly idle: number;
}

export interface Statistics {
  /** Completed instructions: neither annulled nor trapped. */
  readonly instructions: number;
  /** The instructions plus all the stalls. */
  readonly cycles: number;
  readonly stalls: Stalls;
  /** How often each trap type was taken, interrupts included. */
  readonly traps: ReadonlyMap<number, number>;
}

/** The running totals. All but `instructions` are in cycles. */
export class Counters {
  cycles = 0;
  instructions = 0;
  waitStates = 0;
  interlock = 0;
  annulled = 0;
  fpu = 0;
  idle = 0;
}

// Both engines count through the functions below: the interpreter into its totals, and the
// translator into the fixed cost of each path. `fetch` is what one fetch of the instruction costs.

/** Before an instruction: what it waits for. */
export function chargeWaits(counters: Counters, pipeline: Pipeline, word: number, fetch: number): void {
  if (pipeline.interlocks(word)) {
    pipeline.elapse(fetch);
    counters.cycles += fetch;
    counters.waitStates += fetch - 1;
    counters.interlock++;
  }
  const cycles = pipeline.waitForFpu(word);
  if (cycles === 0) return;
  counters.cycles += cycles;
  counters.fpu += cycles;
}

/** An instruction that completes, with a data access of `data` cycles. */
export function chargeInstruction(
  counters: Counters,
  pipeline: Pipeline,
  word: number,
  fetch: number,
  data: number,
  annulsSlot: boolean,
): void {
  const fetches = fetchesOf(word) + (annulsSlot ? 1 : 0);
  const cycles = fetches * fetch + data;
  pipeline.complete(word, cycles, fetch, data);
  counters.cycles += cycles;
  counters.instructions++;
  if (annulsSlot) counters.annulled++;
  if (cycles > fetches)
    counters.waitStates += cycles - fetches - Math.min(data, NO_WAIT_STATES.data(word, AREA.ram));
}

export function chargeTrap(counters: Counters, pipeline: Pipeline, fetch: number): void {
  pipeline.interrupt(TRAP_FETCHES * fetch);
  counters.cycles += TRAP_FETCHES * fetch;
  counters.waitStates += TRAP_FETCHES * (fetch - 1);
}
