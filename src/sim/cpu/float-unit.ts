/**
 * The FPU's control: the FSR, and the queue that defers its traps. An FPop that fails leaves its
 * destination alone and waits in the queue. The next FP instruction takes the trap, and from then
 * until the handler has emptied the queue, the FPU accepts only stores.
 */
import { rd, rs1, rs2 } from "../../isa/fields.js";
import { TRAP } from "../../isa/traps.js";
import { UNDERFLOW } from "../fpu/ieee.js";
import { fpopOf, isDenormal } from "./fpops.js";
import { FPU_MODE, FSR } from "./layout.js";
import type { CpuState } from "./state.js";
import { NO_TRAP } from "./traps.js";

export const FSR_ROUNDING_SHIFT = 30;
export const FSR_TRAP_ENABLE_SHIFT = 23;
export const FSR_FCC_SHIFT = 10;
export const FSR_FCC = 3 << FSR_FCC_SHIFT;
export const FSR_ACCRUED_SHIFT = 5;
export const FSR_CURRENT = 0x1f;
const FSR_TRAP_TYPE_SHIFT = 14;
export const FSR_TRAP_TYPE = 7 << FSR_TRAP_TYPE_SHIFT;
const FSR_QUEUE_NOT_EMPTY = 1 << 13;
const FSR_LOADABLE = 0xcf800fff | 0;

const IEEE_EXCEPTION = 1;
const UNIMPLEMENTED_FPOP = 3;
const SEQUENCE_ERROR = 4;

/** Values of the word at `FPU_MODE`. */
const EXECUTING = 0;
const TRAP_PENDING = 1;
const IN_EXCEPTION = 2;

export class FloatUnit {
  /** The queue's one entry: an FPop's address and its word. */
  readonly queue = new Int32Array(2);
  private readonly result = new Int32Array(2);
  private readonly words: Int32Array;

  constructor(private readonly state: CpuState) {
    this.words = state.words;
  }

  get fcc(): number {
    return (this.words[FSR >> 2] & FSR_FCC) >> FSR_FCC_SHIFT;
  }

  reset(): void {
    this.words[FPU_MODE >> 2] = EXECUTING;
    this.words[FSR >> 2] &= ~(FSR_QUEUE_NOT_EMPTY | FSR_TRAP_TYPE);
  }

  /** Every FP instruction asks this first. It returns the deferred trap, if one is due. */
  pendingTrap(): number {
    if (this.words[FPU_MODE >> 2] !== TRAP_PENDING) return NO_TRAP;
    this.words[FPU_MODE >> 2] = IN_EXCEPTION;
    return TRAP.fp_exception;
  }

  /** Whether a load or an FPop may go ahead. If not, it is dropped, and is a sequence error. */
  accepts(): boolean {
    if (this.words[FPU_MODE >> 2] === EXECUTING) return true;
    this.setTrapType(SEQUENCE_ERROR);
    this.words[FPU_MODE >> 2] = TRAP_PENDING;
    return false;
  }

  loadStatus(value: number): void {
    this.words[FSR >> 2] = (this.words[FSR >> 2] & ~FSR_LOADABLE) | (value & FSR_LOADABLE);
  }

  /** Storing an empty queue traps at once. */
  checkQueue(): number {
    if (this.words[FSR >> 2] & FSR_QUEUE_NOT_EMPTY) return NO_TRAP;
    this.setTrapType(SEQUENCE_ERROR);
    return TRAP.fp_exception;
  }

  emptyQueue(): void {
    this.words[FSR >> 2] &= ~FSR_QUEUE_NOT_EMPTY;
    this.words[FPU_MODE >> 2] = EXECUTING;
  }

  operate(word: number): void {
    if (!this.accepts()) return;
    const { state, words, result } = this;
    const fpop = fpopOf(word);
    if (!fpop) return this.defer(word, UNIMPLEMENTED_FPOP);

    // The FPU ignores the lowest bit in the number of a register pair.
    const a = fpop.doubleOperands ? rs1(word) & 30 : rs1(word);
    const b = fpop.doubleOperands ? rs2(word) & 30 : rs2(word);
    const fsr = words[FSR >> 2];
    const rounding = fsr >>> FSR_ROUNDING_SHIFT;
    let raised = fpop.compute(
      state.float(a),
      state.float(a | 1),
      state.float(b),
      state.float(b | 1),
      rounding,
      result,
    );
    // With its trap enabled, a tiny result is an underflow even if it is exact.
    if ((fsr >> FSR_TRAP_ENABLE_SHIFT) & UNDERFLOW && isDenormal(fpop, result)) raised |= UNDERFLOW;
    words[FSR >> 2] = (fsr & ~(FSR_CURRENT | FSR_TRAP_TYPE)) | raised;
    if (raised & (fsr >> FSR_TRAP_ENABLE_SHIFT)) return this.defer(word, IEEE_EXCEPTION);

    words[FSR >> 2] |= raised << FSR_ACCRUED_SHIFT;
    if (fpop.result === "fcc") {
      words[FSR >> 2] = (words[FSR >> 2] & ~FSR_FCC) | (result[0] << FSR_FCC_SHIFT);
    } else if (fpop.result === "single") {
      state.setFloat(rd(word), result[0]);
    } else {
      state.setFloat(rd(word) & 30, result[0]);
      state.setFloat(rd(word) | 1, result[1]);
    }
  }

  private defer(word: number, trapType: number): void {
    this.queue[0] = this.state.pc;
    this.queue[1] = word;
    this.setTrapType(trapType);
    this.words[FSR >> 2] |= FSR_QUEUE_NOT_EMPTY;
    this.words[FPU_MODE >> 2] = TRAP_PENDING;
  }

  private setTrapType(type: number): void {
    this.words[FSR >> 2] = (this.words[FSR >> 2] & ~FSR_TRAP_TYPE) | (type << FSR_TRAP_TYPE_SHIFT);
  }
}
