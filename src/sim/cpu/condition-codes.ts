/**
 * The integer condition codes. Most are overwritten unread, so both engines keep the operands of
 * the last operation that set them, and work out N, Z, V and C on demand. A logical operation
 * sets the same codes as its result minus zero.
 */

/** Added to `SUBTRACTION` or `ADDITION` when a carry went into it. */
export const WITH_CARRY = 1;
export const SUBTRACTION = 0;
export const ADDITION = 2;
/** The left operand holds the four codes themselves. */
export const LITERAL = 4;

export const NEGATIVE = 8;
export const ZERO = 4;
export const OVERFLOW = 2;
export const CARRY = 1;

export function conditionCodes(kind: number, left: number, right: number): number {
  if (kind === LITERAL) return left;
  // A subtraction adds the complement and the opposite carry, and borrows when that does not carry.
  const invert = (kind >> 1) - 1;
  const addend = right ^ invert;
  const sum = (left + addend + ((kind ^ invert) & WITH_CARRY)) | 0;
  const overflow = ((left ^ sum) & (addend ^ sum)) >>> 31;
  const carry = (((left & addend) | ((left | addend) & ~sum)) ^ invert) >>> 31;
  return ((sum >>> 31) << 3) | (sum === 0 ? ZERO : 0) | (overflow << 1) | carry;
}

/** For the conditions n, e, le, l, leu, cs, neg and vs: bit k is set if it holds for codes k. */
const INTEGER_CONDITIONS = [0x0000, 0xf0f0, 0xf3fc, 0x33cc, 0xfafa, 0xaaaa, 0xff00, 0xcccc];
/** Likewise for n, ne, lg, ul, l, ug, g and u, where k is equal, less, greater or unordered. */
const FLOAT_CONDITIONS = [0b0000, 0b1110, 0b0110, 0b1010, 0b0010, 0b1100, 0b0100, 0b1000];

/** The values of the codes for which a condition field holds. Its top bit negates it. */
export function integerTruthTable(condition: number): number {
  return INTEGER_CONDITIONS[condition & 7] ^ (condition & 8 ? 0xffff : 0);
}

export function floatTruthTable(condition: number): number {
  return FLOAT_CONDITIONS[condition & 7] ^ (condition & 8 ? 0xf : 0);
}
