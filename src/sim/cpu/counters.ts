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
