/**
 * SPARC relocations. Each takes S + A (symbol plus addend), subtracts the address P of the place if
 * it is PC-relative, shifts the result right, and stores its low bits in the low bits of a
 * big-endian byte, half, word or double word. The addend is never stored in the place itself.
 */

export const R_SPARC_NONE = 0;
export const R_SPARC_8 = 1;
export const R_SPARC_16 = 2;
export const R_SPARC_32 = 3;
export const R_SPARC_DISP8 = 4;
export const R_SPARC_DISP16 = 5;
export const R_SPARC_DISP32 = 6;
export const R_SPARC_WDISP30 = 7;
export const R_SPARC_WDISP22 = 8;
export const R_SPARC_HI22 = 9;
export const R_SPARC_22 = 10;
export const R_SPARC_13 = 11;
export const R_SPARC_LO10 = 12;
export const R_SPARC_PC10 = 16;
export const R_SPARC_PC22 = 17;
export const R_SPARC_WPLT30 = 18;
export const R_SPARC_UA32 = 23;
export const R_SPARC_PLT32 = 24;
const R_SPARC_10 = 30;
const R_SPARC_11 = 31;
export const R_SPARC_64 = 32;
const R_SPARC_7 = 43;
const R_SPARC_5 = 44;
const R_SPARC_6 = 45;
const R_SPARC_HIX22 = 48;
const R_SPARC_LOX10 = 49;
export const R_SPARC_UA64 = 54;
export const R_SPARC_UA16 = 55;
const R_SPARC_TLS_LE_HIX22 = 72;
const R_SPARC_TLS_LE_LOX10 = 73;
export const R_SPARC_TLS_DTPOFF32 = 76;
const R_SPARC_SIZE32 = 86;

/** What is subtracted from S + A, or for `size`, what stands in for S. */
type RelocationBase = "zero" | "place" | "tls-start" | "tls-end" | "size";

export interface RelocationKind {
  name: string;
  /** Bytes at the place: 0, 1, 2, 4 or 8. */
  size: number;
  base: RelocationBase;
  /** The legal values, before the shift. */
  min: number;
  max: number;
  /** The value must be a multiple of this. */
  step: number;
  /** The bits of the place that are replaced, and their new contents. */
  mask: number;
  field: (value: number) => number;
}

type Range = Pick<RelocationKind, "min" | "max">;

const ANY: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };
const signed = (bits: number): Range => ({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const unsigned = (bits: number): Range => ({ min: 0, max: 2 ** bits - 1 });
const eitherSign = (bits: number): Range => ({ min: -(2 ** (bits - 1)), max: 2 ** bits - 1 });

const whole = (value: number): number => value;
const high22 = (value: number): number => value >>> 10;
const words = (value: number): number => value >> 2;
const invertedHigh22 = (value: number): number => ~value >>> 10;
const negativeLow10 = (value: number): number => (value & 0x3ff) | 0x1c00;

function kind(
  name: string,
  size: number,
  bits: number,
  base: RelocationBase,
  range: Range,
  field = whole,
): RelocationKind {
  const step = field === words ? 4 : 1;
  return { name: `R_SPARC_${name}`, size, base, ...range, step, mask: (2 ** bits - 1) | 0, field };
}

const KINDS = new Map<number, RelocationKind>([
  [R_SPARC_NONE, kind("NONE", 0, 0, "zero", ANY)],
  [R_SPARC_8, kind("8", 1, 8, "zero", eitherSign(8))],
  [R_SPARC_16, kind("16", 2, 16, "zero", eitherSign(16))],
  [R_SPARC_32, kind("32", 4, 32, "zero", ANY)],
  [R_SPARC_DISP8, kind("DISP8", 1, 8, "place", signed(8))],
  [R_SPARC_DISP16, kind("DISP16", 2, 16, "place", signed(16))],
  [R_SPARC_DISP32, kind("DISP32", 4, 32, "place", ANY)],
  [R_SPARC_WDISP30, kind("WDISP30", 4, 30, "place", ANY, words)],
  [R_SPARC_WDISP22, kind("WDISP22", 4, 22, "place", signed(24), words)],
  [R_SPARC_HI22, kind("HI22", 4, 22, "zero", ANY, high22)],
  [R_SPARC_22, kind("22", 4, 22, "zero", eitherSign(22))],
  [R_SPARC_13, kind("13", 4, 13, "zero", signed(13))],
  [R_SPARC_LO10, kind("LO10", 4, 10, "zero", ANY)],
  [R_SPARC_PC10, kind("PC10", 4, 10, "place", ANY)],
  [R_SPARC_PC22, kind("PC22", 4, 22, "place", ANY, high22)],
  // A static image has no procedure linkage table, so these go straight to the routine.
  [R_SPARC_WPLT30, kind("WPLT30", 4, 30, "place", ANY, words)],
  [R_SPARC_PLT32, kind("PLT32", 4, 32, "zero", ANY)],
  [25, kind("HIPLT22", 4, 22, "zero", ANY, high22)],
  [26, kind("LOPLT10", 4, 10, "zero", ANY)],
  [27, kind("PCPLT32", 4, 32, "place", ANY)],
  [28, kind("PCPLT22", 4, 22, "place", ANY, high22)],
  [29, kind("PCPLT10", 4, 10, "place", ANY)],
  [R_SPARC_UA32, kind("UA32", 4, 32, "zero", ANY)],
  [R_SPARC_10, kind("10", 4, 10, "zero", signed(10))],
  [R_SPARC_11, kind("11", 4, 11, "zero", signed(11))],
  [R_SPARC_64, kind("64", 8, 32, "zero", ANY)],
  [R_SPARC_7, kind("7", 4, 7, "zero", unsigned(7))],
  [R_SPARC_5, kind("5", 4, 5, "zero", unsigned(5))],
  [R_SPARC_6, kind("6", 4, 6, "zero", unsigned(6))],
  [R_SPARC_HIX22, kind("HIX22", 4, 22, "zero", ANY, invertedHigh22)],
  [R_SPARC_LOX10, kind("LOX10", 4, 13, "zero", ANY, negativeLow10)],
  [R_SPARC_UA64, kind("UA64", 8, 32, "zero", ANY)],
  [R_SPARC_UA16, kind("UA16", 2, 16, "zero", eitherSign(16))],
  [R_SPARC_TLS_LE_HIX22, kind("TLS_LE_HIX22", 4, 22, "tls-end", ANY, invertedHigh22)],
  [R_SPARC_TLS_LE_LOX10, kind("TLS_LE_LOX10", 4, 13, "tls-end", ANY, negativeLow10)],
  [R_SPARC_TLS_DTPOFF32, kind("TLS_DTPOFF32", 4, 32, "tls-start", ANY)],
  [R_SPARC_SIZE32, kind("SIZE32", 4, 32, "size", ANY)],
  // Hints for C++ virtual tables, which change no bytes.
  [250, kind("GNU_VTINHERIT", 0, 0, "zero", ANY)],
  [251, kind("GNU_VTENTRY", 0, 0, "zero", ANY)],
]);

/** Undefined for a type that a static 32-bit V7 image cannot have. */
export function relocationKind(type: number): RelocationKind | undefined {
  return KINDS.get(type);
}

/** Which kind of code has a relocation that `relocationKind` does not know. */
export function foreignRelocationCause(type: number): "pic" | "tls" | "v9" | "unknown" {
  const within = (first: number, last: number): boolean => type >= first && type <= last;
  if (within(13, 15) || within(19, 22) || within(80, 84)) return "pic";
  if (within(56, 79)) return "tls";
  return within(33, 53) || within(85, 88) ? "v9" : "unknown";
}

/** Whether the value, with its base already subtracted, can be stored. Addresses wrap at 32 bits. */
export function relocationFits(kind: RelocationKind, value: number): boolean {
  const wrapped = value | 0;
  return wrapped >= kind.min && wrapped <= kind.max && (wrapped & (kind.step - 1)) === 0;
}

/** Stores a value, with its base already subtracted, at any alignment. It does not check the range. */
export function patchRelocation(data: Uint8Array, offset: number, kind: RelocationKind, value: number): void {
  if (kind.size === 8) data.fill(value < 0 ? 0xff : 0, offset, offset + 4);
  let field = kind.field(value | 0);
  let mask = kind.mask;
  for (let at = offset + kind.size - 1; mask !== 0; at--) {
    data[at] = (data[at] & ~mask) | (field & mask);
    field >>>= 8;
    mask >>>= 8;
  }
}
