import { hex } from "../base/units.js";

/** Trap types, under the architecture manual's names. */
export const TRAP = {
  reset: 0x00,
  instruction_access_exception: 0x01,
  illegal_instruction: 0x02,
  privileged_instruction: 0x03,
  fp_disabled: 0x04,
  window_overflow: 0x05,
  window_underflow: 0x06,
  mem_address_not_aligned: 0x07,
  fp_exception: 0x08,
  data_access_exception: 0x09,
  tag_overflow: 0x0a,
  cp_disabled: 0x24,
  cp_exception: 0x28,
} as const;

/** Interrupt level n has trap type INTERRUPT_TRAPS + n. */
export const INTERRUPT_TRAPS = 0x10;
/** `ta n` has trap type SOFTWARE_TRAPS + n. */
export const SOFTWARE_TRAPS = 0x80;

export function isInterrupt(type: number): boolean {
  return type > INTERRUPT_TRAPS && type <= INTERRUPT_TRAPS + 15;
}

export function trapName(type: number): string {
  if (type >= SOFTWARE_TRAPS) return `trap_instruction_${type - SOFTWARE_TRAPS}`;
  if (isInterrupt(type)) return `interrupt_level_${type - INTERRUPT_TRAPS}`;
  return Object.entries(TRAP).find(([, known]) => known === type)?.[0] ?? `trap_${hex(type, 2)}`;
}
