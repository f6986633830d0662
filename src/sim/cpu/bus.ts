export type AccessSize = 1 | 2 | 4;

/** What a read returns when the access ends in a memory exception. */
export const BUS_FAULT = -1;

/** The bits of a `mode`: what the processor's pins say about an access. */
export const SUPERVISOR_ACCESS = 1;
export const INSTRUCTION_FETCH = 2;
/** Either word of an `ldd` or `std`. The second has bit 2 of its address set. */
export const DOUBLE_ACCESS = 4;
/** Either half of an `ldstub` or `swap`. */
export const ATOMIC_ACCESS = 8;

/**
 * The processor's slow path: every access except those to mapped RAM, and reads of mapped PROM,
 * whose words are not diverted (see `Memory`). Addresses and values are unsigned, and aligned.
 *
 * During a call, the processor's registers, `pc` and `cycles` are those at the start of the
 * instruction. The processor charges the access itself, by the rules of isa/timing.ts. The bus may
 * call any of `stall`, `stopAt`, `setWaitStates` and `interruptLevel`, and anything on `Memory`.
 */
export interface Bus {
  /** The value, zero-extended, or `BUS_FAULT`. */
  read(address: number, size: AccessSize, mode: number): number;
  /** False if the access ends in a memory exception. */
  write(address: number, size: AccessSize, value: number, mode: number): boolean;
  /** The processor is taking the interrupt at this level. */
  acknowledge(level: number): void;
}
