import { SOFTWARE_TRAPS, TRAP } from "../../isa/traps.js";
import type { Crashed } from "../../sim/stop.js";

/** GDB's own numbers, which are the same for every host. */
export const SIGNAL = {
  none: 0,
  int: 2,
  ill: 4,
  trap: 5,
  abrt: 6,
  fpe: 8,
  bus: 10,
  segv: 11,
  xcpu: 24,
} as const;

const BY_TRAP = new Map<number | undefined, number>([
  [TRAP.instruction_access_exception, SIGNAL.segv],
  [TRAP.data_access_exception, SIGNAL.segv],
  [TRAP.mem_address_not_aligned, SIGNAL.bus],
  [TRAP.illegal_instruction, SIGNAL.ill],
  [TRAP.privileged_instruction, SIGNAL.ill],
  [TRAP.fp_disabled, SIGNAL.ill],
  [TRAP.cp_disabled, SIGNAL.ill],
  [TRAP.fp_exception, SIGNAL.fpe],
  [TRAP.tag_overflow, SIGNAL.fpe],
]);

/** The signal that a Unix process would get for the same fault. */
export function signalOf({ trap, firstTrap }: Crashed): number {
  // A run time that gives up does so by a software trap, whose handler then halts by any means.
  if (firstTrap && firstTrap.type >= SOFTWARE_TRAPS) return SIGNAL.abrt;
  return BY_TRAP.get(firstTrap?.type) ?? BY_TRAP.get(trap?.type) ?? SIGNAL.abrt;
}
