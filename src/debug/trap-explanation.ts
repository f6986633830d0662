import { hex } from "../base/units.js";
import { decode } from "../isa/decode.js";
import { op, op3 } from "../isa/fields.js";
import { INTERRUPT_TRAPS, SOFTWARE_TRAPS, TRAP, isInterrupt } from "../isa/traps.js";
import type { Machine } from "../sim/machine.js";
import { LEVEL, PIN_LEVELS } from "../sim/mec/interrupts.js";
import type { TrapRecord } from "../sim/stop.js";

/** What a trap means for the program. */
export interface Explanation {
  readonly what: string;
  readonly help?: string;
}

const INTERRUPT_SOURCES: Record<number, string> = {
  [LEVEL.maskedError]: "a masked hardware error",
  [LEVEL.uartA]: "UART A",
  [LEVEL.uartB]: "UART B",
  [LEVEL.correctedError]: "a corrected memory error",
  [LEVEL.uartError]: "a UART error",
  [LEVEL.generalTimer]: "the general purpose timer",
  [LEVEL.realTimeClock]: "the real-time clock",
  [LEVEL.watchdog]: "the watchdog",
};

/** By bit of the FSR's current exception field. */
const IEEE_EXCEPTIONS = ["inexact result", "division by zero", "underflow", "overflow", "invalid operation"];
/** By the FSR's trap type field. */
const FP_TRAP_TYPES = { ieee: 1, unimplemented: 3, sequence: 4 };
/** The `op3` values of SPARC V8's umul, smul, udiv and sdiv, without the bit that sets the codes. */
const V8_ARITHMETIC: Record<number, string> = { 0x0a: "umul", 0x0b: "smul", 0x0e: "udiv", 0x0f: "sdiv" };
/** The run time's division routines use `ta 2` for a zero divisor, as the SPARC ABI says. */
const DIVISION_BY_ZERO = SOFTWARE_TRAPS + 2;

const FIXED: Record<number, Explanation> = {
  [TRAP.privileged_instruction]: { what: "a supervisor's instruction was executed in user mode" },
  [TRAP.fp_disabled]: {
    what: "a floating-point instruction was executed with the FPU disabled",
    help: "set the EF bit, 0x1000, in %psr first",
  },
  [TRAP.window_overflow]: { what: "'save' found no free register window" },
  [TRAP.window_underflow]: { what: "'restore' or 'rett' went into the invalid register window" },
  [TRAP.tag_overflow]: { what: "tagged arithmetic overflowed, or met a tag that is not zero" },
  [TRAP.cp_disabled]: { what: "a coprocessor instruction was executed, but the ERC32 has no coprocessor" },
  [DIVISION_BY_ZERO]: { what: "integer division by zero" },
};

export function explainTrap({ type, pc, fault }: TrapRecord, machine: Machine): Explanation {
  if (fault) return { what: `cannot ${fault}` };
  if (type in FIXED) return FIXED[type];
  if (type === TRAP.illegal_instruction) return explainIllegal(machine.peek(pc) ?? 0);
  if (type === TRAP.mem_address_not_aligned) return explainMisaligned(machine.peek(pc) ?? 0);
  if (type === TRAP.fp_exception) return explainFloat(machine.processor.state.fsr);
  if (isInterrupt(type)) return explainInterrupt(type - INTERRUPT_TRAPS);
  if (type >= SOFTWARE_TRAPS) return { what: `the program raised software trap ${type - SOFTWARE_TRAPS}` };
  return { what: "the MEC refused a memory access" };
}

function explainIllegal(word: number): Explanation {
  const instruction = decode(word);
  const v8 = op(word) === 2 && !instruction ? V8_ARITHMETIC[op3(word) & ~0x10] : undefined;
  if (v8)
    return {
      what: `'${v8}' is a SPARC V8 instruction, which the ERC32 does not have`,
      help: "compile with -mcpu=v7, or call .umul, .mul, .udiv or .div",
    };
  if (word === 0)
    return {
      what: "the program ran into a word of zeros ('unimp 0')",
      help: "if that is not deliberate, look for a missing return, or a damaged return address or pointer",
    };
  if (!instruction) return { what: `${hex(word)} is not a SPARC V7 instruction` };
  if (instruction.name === "unimp") return { what: "the program ran into an 'unimp' instruction" };
  if (instruction.name === "rett") return { what: "'rett' was executed with traps enabled" };
  return { what: `'${instruction.mnemonic}' was given an illegal operand` };
}

function explainMisaligned(word: number): Explanation {
  const size = decode(word)?.size;
  if (!size) return { what: "a jump went to an address that is not a multiple of 4" };
  return { what: `an access of ${size} bytes went to an address that is not a multiple of ${size}` };
}

function explainFloat(fsr: number): Explanation {
  const help =
    "floating-point traps are deferred: an earlier operation failed, and this instruction took the trap";
  switch ((fsr >>> 14) & 7) {
    case FP_TRAP_TYPES.ieee:
      return {
        what: `floating-point ${IEEE_EXCEPTIONS.filter((_, bit) => fsr & (1 << bit)).join(" and ")}`,
        help,
      };
    case FP_TRAP_TYPES.unimplemented:
      return { what: "the FPU was given an operation that it lacks, such as one in quad precision", help };
    case FP_TRAP_TYPES.sequence:
      return { what: "the FPU was used out of sequence with its queue of failed operations" };
    default:
      return { what: "a floating-point operation failed", help };
  }
}

function explainInterrupt(level: number): Explanation {
  const pin = PIN_LEVELS.indexOf(level);
  const source = pin >= 0 ? `external interrupt ${pin}` : (INTERRUPT_SOURCES[level] ?? "DMA");
  const what = `interrupt ${level} came, from ${source}`;
  if (level !== LEVEL.watchdog) return { what, help: "attach a handler to it, or leave it masked" };
  return { what, help: "the watchdog runs from reset: refresh it in time, or write its trap door" };
}
