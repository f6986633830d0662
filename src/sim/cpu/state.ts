import { LITERAL, conditionCodes } from "./condition-codes.js";
import * as at from "./layout.js";

export const PSR_CWP = 0x1f;
export const PSR_ET = 0x20;
export const PSR_PS = 0x40;
export const PSR_S = 0x80;
export const PSR_PIL_SHIFT = 8;
export const PSR_EF = 0x1000;
export const PSR_ICC_SHIFT = 20;
/** Implementation 1, version 1. */
export const PSR_IDENTITY = 0x11000000;
/** EC, EF, PIL, S, PS and ET. */
export const PSR_MODES = 0x3fe0;
export const WIM_WRITABLE = (1 << at.WINDOW_COUNT) - 1;
export const TBR_BASE = ~0xfff;
export const STACK_POINTER = 14;
export const LINK_REGISTER = 15;

const FSR_VERSION = 4 << 17;
/** Rounding, trap enables, trap type, queue not empty, and the condition and exception fields. */
const FSR_FIELDS = 0xcf81efff;

/** By window * 32 + register. */
export const REGISTER_SLOTS = Uint16Array.from({ length: 32 * at.WINDOW_COUNT }, (_, index) => {
  const register = index & 31;
  if (register < 8) return at.GLOBALS / 4 + register;
  const windowWords = at.WINDOW_BYTES / 4;
  return at.WINDOWS / 4 + (((index >> 5) * windowWords + register - 8) % (windowWords * at.WINDOW_COUNT));
});

/** The arena word of a register, as a window sees it. */
export function slotOf(register: number, window: number): number {
  return REGISTER_SLOTS[(window << 5) | register];
}

/**
 * The registers that a program sees. The named ones read as unsigned numbers, and the numbered ones
 * as signed words. Writes drop the bits that the chip does not have.
 */
export class CpuState {
  /** The same registers, for the engines: see layout.ts. */
  readonly words: Int32Array;

  constructor(buffer: ArrayBuffer) {
    this.words = new Int32Array(buffer, 0, at.TRAP_COUNTS / 4);
    this.psr = PSR_S;
    this.fsr = 0;
    this.npc = 4;
  }

  /** %r0 to %r31, of the current window unless told. */
  register(index: number, window: number = this.cwp): number {
    return this.words[slotOf(index, window)];
  }

  setRegister(index: number, value: number, window: number = this.cwp): void {
    if (index !== 0) this.words[slotOf(index, window)] = value;
  }

  /** The bits of %f0 to %f31. */
  float(index: number): number {
    return this.words[(at.FLOATS >> 2) + (index ^ 1)];
  }

  setFloat(index: number, bits: number): void {
    this.words[(at.FLOATS >> 2) + (index ^ 1)] = bits;
  }

  get pc(): number {
    return this.words[at.PC >> 2] >>> 0;
  }

  set pc(value: number) {
    this.words[at.PC >> 2] = value & ~3;
  }

  get npc(): number {
    return this.words[at.NPC >> 2] >>> 0;
  }

  set npc(value: number) {
    this.words[at.NPC >> 2] = value & ~3;
  }

  get psr(): number {
    return this.words[at.PSR >> 2] | (this.icc << PSR_ICC_SHIFT) | this.cwp;
  }

  set psr(value: number) {
    this.words[at.PSR >> 2] = PSR_IDENTITY | (value & PSR_MODES);
    this.cwp = value;
    this.setCodes(LITERAL, (value >> PSR_ICC_SHIFT) & 15, 0);
  }

  get cwp(): number {
    return this.words[at.WINDOW >> 2] >> at.WINDOW_SHIFT;
  }

  set cwp(window: number) {
    this.words[at.WINDOW >> 2] = (window & (at.WINDOW_COUNT - 1)) << at.WINDOW_SHIFT;
  }

  get supervisor(): boolean {
    return (this.words[at.PSR >> 2] & PSR_S) !== 0;
  }

  /** N, Z, V and C, as bits 3 to 0. */
  get icc(): number {
    const { words } = this;
    return conditionCodes(words[at.ICC_KIND >> 2], words[at.ICC_LEFT >> 2], words[at.ICC_RIGHT >> 2]);
  }

  /** Notes the operation that the condition codes now follow from: see condition-codes.ts. */
  setCodes(kind: number, left: number, right: number): void {
    const { words } = this;
    words[at.ICC_KIND >> 2] = kind;
    words[at.ICC_LEFT >> 2] = left;
    words[at.ICC_RIGHT >> 2] = right;
  }

  get y(): number {
    return this.words[at.Y >> 2] >>> 0;
  }

  set y(value: number) {
    this.words[at.Y >> 2] = value;
  }

  get wim(): number {
    return this.words[at.WIM >> 2];
  }

  set wim(value: number) {
    this.words[at.WIM >> 2] = value & WIM_WRITABLE;
  }

  /** With the last trap's type in bits 11 to 4. */
  get tbr(): number {
    return this.words[at.TBR >> 2] >>> 0;
  }

  set tbr(value: number) {
    this.words[at.TBR >> 2] = value & ~15;
  }

  get fsr(): number {
    return this.words[at.FSR >> 2] >>> 0;
  }

  set fsr(value: number) {
    this.words[at.FSR >> 2] = FSR_VERSION | (value & FSR_FIELDS);
  }
}
