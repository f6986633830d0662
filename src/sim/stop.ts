/** Why `Machine.run` or `Machine.step` returned. */
export type Stop =
  /** The requested cycle was reached, or the step is complete. */
  | { readonly reason: "time" }
  /** A callback called `requestStop`, as breakpoints and watchpoints do. */
  | { readonly reason: "requested" }
  /** The processor is powered down, and nothing that is scheduled can wake it. */
  | { readonly reason: "asleep" }
  | Halted
  | Crashed;

/** The program ended itself, through `ta 0` with traps disabled. */
export interface Halted {
  readonly reason: "halted";
  /** The low byte of %g3 if %g1 is 1 and %g2 is 5 (the RTEMS convention), otherwise 0. */
  readonly status: number;
}

/** The MEC halted the processor for any other cause. */
export interface Crashed {
  readonly reason: "crashed";
  /** The MEC's error input that fired; or an access that hangs, since bus time-outs are off. */
  readonly error: HardwareError | "bus-hang";
  /** For error mode: the trap that occurred while traps were disabled. */
  readonly trap?: TrapRecord;
  /** For error mode: the trap whose handler was running, if it had not enabled traps again. */
  readonly firstTrap?: TrapRecord;
  /** What the MEC objected to, in words. */
  readonly detail?: string;
}

export type HardwareError =
  "error-mode" | "iu-hardware" | "iu-comparison" | "fpu-comparison" | "mec-hardware";

export interface TrapRecord {
  readonly type: number;
  /** The address of the instruction that raised the trap. */
  readonly pc: number;
  /** For an access exception: what the MEC refused, and why. */
  readonly fault?: string;
}
