import { hex } from "../../base/units.js";
import { EXCHANGE_BASE, IO_BASE, MEC_BASE } from "../../board/memory-map.js";
import { INSTRUCTION_FETCH, SUPERVISOR_ACCESS } from "../cpu/bus.js";

/** Added to the processor's `mode` of an access that writes. */
export const WRITE_ACCESS = 0x100;

/** The data fault types of the fault status register. */
export const FAULT = {
  dataParity: 1,
  protectedArea: 3,
  unimplementedArea: 4,
  registerAccess: 6,
  uncorrectable: 7,
  timeout: 8,
  busError: 9,
} as const;

/** Its asynchronous fault types. */
export const ASYNCHRONOUS_FAULT = { watchdog: 0, uart: 2, corrected: 3 } as const;

const CLEARED = 0x78;
const DATA_FAULT_VALID = 1 << 2;
const ASYNCHRONOUS_VALID = 1 << 8;
const ASYNCHRONOUS_TYPE_SHIFT = 9;
/** Extended I/O ends here. */
export const EXTENDED_GENERAL_BASE = 0x80000000;

/** An access that the MEC refused, kept so that a crash report can say why. */
interface Refusal {
  readonly pc: number;
  readonly address: number;
  readonly mode: number;
  readonly why: string;
}

interface FaultState {
  status: number;
  address: number;
  last: Refusal | null;
  beforeLast: Refusal | null;
}

/** The fault status and failing address registers. */
export class FaultRecorder {
  readonly state: FaultState = { status: CLEARED, address: 0, last: null, beforeLast: null };

  reset(): void {
    Object.assign(this.state, { status: CLEARED, address: 0, last: null, beforeLast: null });
  }

  clear(): void {
    this.state.status = CLEARED;
  }

  /** A refused instruction fetch traps, but leaves both registers alone. */
  refuse(type: number, refusal: Refusal): void {
    const { state } = this;
    const { address, mode } = refusal;
    state.beforeLast = state.last;
    state.last = refusal;
    if (mode & INSTRUCTION_FETCH) return;
    const kept = state.status & (3 << ASYNCHRONOUS_TYPE_SHIFT);
    state.status = kept | accessType(address, mode) | (type << 3) | DATA_FAULT_VALID;
    state.address = address;
  }

  /** An asynchronous fault never hides a data fault. */
  noteAsynchronous(type: number, access = 0): void {
    if (this.state.status & DATA_FAULT_VALID) return;
    this.state.status = access | (type << ASYNCHRONOUS_TYPE_SHIFT) | ASYNCHRONOUS_VALID | CLEARED;
  }

  noteCorrection(address: number, mode: number): void {
    if (!(this.state.status & (DATA_FAULT_VALID | ASYNCHRONOUS_VALID))) this.state.address = address;
    this.noteAsynchronous(ASYNCHRONOUS_FAULT.corrected, accessType(address, mode));
  }

  /** What the MEC lately refused to the instruction at `pc`, in words. */
  describe(pc: number): string | undefined {
    const refusal = [this.state.last, this.state.beforeLast].find((refusal) => refusal?.pc === pc);
    if (!refusal) return undefined;
    const { address, mode, why } = refusal;
    const verb = mode & INSTRUCTION_FETCH ? "fetch from" : mode & WRITE_ACCESS ? "store to" : "load from";
    return `${verb} ${hex(address)}: ${why}`;
  }
}

/** Bits 15 to 12 of the fault status. */
function accessType(address: number, mode: number): number {
  const isExchange = address >= EXCHANGE_BASE && address < MEC_BASE;
  const isIo = address >= IO_BASE && address < EXTENDED_GENERAL_BASE;
  const type = (isExchange || isIo ? 5 : 0) + (mode & SUPERVISOR_ACCESS ? 1 : 0);
  return (type | (mode & WRITE_ACCESS ? 8 : 0)) << 12;
}
