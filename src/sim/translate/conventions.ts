/**
 * How translated code talks to itself and to the host.
 *
 * A region is one function: (clock, entry, depth) to (clock, key). It returns when the guest does,
 * with the key of the place returned to, or with `STOP` to unwind to the host. So the host's stack
 * mirrors the guest's, but only as a prediction: a caller checks the key that it gets back.
 */
import { TRANSLATOR_STATE } from "../cpu/layout.js";
import type { Signature } from "./wasm-module.js";
import { I32, I64 } from "./wasm.js";

export const REGION_SIGNATURE: Signature = { parameters: [I64, I64, I32], results: [I64, I64] };

/** The clock, while the host has it: see cost.ts. */
export const CLOCK = TRANSLATOR_STATE;
/** The counters that have no room in the clock. */
export const FPU_STALLS = TRANSLATOR_STATE + 8;
export const WAIT_STATES = TRANSLATOR_STATE + 12;
/** A key on its way to or from the host. */
export const KEY = TRANSLATOR_STATE + 16;
/** Why the code stopped: a region's slot above the number of one of its exits, or a value below. */
export const REASON = TRANSLATOR_STATE + 24;
/** The last FPop, or 0 if the FSR is up to date, and its operands. They give `cexc` on demand. */
export const LAST_FPOP = TRANSLATOR_STATE + 28;
export const LAST_LEFT = TRANSLATOR_STATE + 32;
export const LAST_RIGHT = TRANSLATOR_STATE + 40;

export const EXIT_BITS = 16;
/** No entry is linked to the key at `KEY`. */
export const NOT_LINKED = -1;
/** The host asked for the stop, and has the state already. */
export const RECALLED = -2;

/**
 * A key names a place to continue: its low half is the pc, and its high half the variant. That is
 * twice the number of a pipeline state, plus `DELAYED` if npc is not pc + 4 but is found at `NPC`.
 */
export const DELAYED = 1;
export const STOP = -1n;

/** Deeper guest calls unwind the host's stack and start again, so that it cannot overflow. */
export const MAX_CALL_DEPTH = 200;

/** Numbers the pipeline states that keys mention. The idle state is 0. */
export class Variants {
  private readonly states = [0];
  private readonly numbers = new Map([[0, 0]]);

  get count(): number {
    return this.states.length;
  }

  of(pipeline: number, delayed: boolean): number {
    let number = pipeline === 0 ? 0 : this.numbers.get(pipeline);
    if (number === undefined) this.numbers.set(pipeline, (number = this.states.push(pipeline) - 1));
    return 2 * number + (delayed ? DELAYED : 0);
  }

  pipelineOf(variant: number): number {
    return this.states[variant >> 1];
  }
}

/** A key as the host holds it. */
export function keyOf(pc: number, variant: number): number {
  return variant === 0 ? pc : variant * 2 ** 32 + pc;
}
