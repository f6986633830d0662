/**
 * The TSC692E's NaN rules (its manual, tables 8 and 9). A signalling operand or an invalid
 * operation gives the default NaN. A quiet operand passes through with its sign cleared, the first
 * operand before the second.
 */
import { INVALID, MAGNITUDE_BITS } from "./ieee.js";

export const DEFAULT_SINGLE_NAN = 0x7fff0000;
const DEFAULT_DOUBLE_NAN_HIGH = 0x7fffe000;

export const SINGLE_INFINITY = 0x7f800000;
export const DOUBLE_INFINITY_HIGH = 0x7ff00000;
const SINGLE_QUIET_BIT = 0x00400000;
const DOUBLE_QUIET_BIT = 0x00080000;

function isSingleNan(bits: number): boolean {
  return (bits & MAGNITUDE_BITS) > SINGLE_INFINITY;
}

function isDoubleNan(high: number, low: number): boolean {
  const magnitude = high & MAGNITUDE_BITS;
  return magnitude > DOUBLE_INFINITY_HIGH || (magnitude === DOUBLE_INFINITY_HIGH && low !== 0);
}

export function isSignallingSingle(bits: number): boolean {
  return isSingleNan(bits) && (bits & SINGLE_QUIET_BIT) === 0;
}

export function isSignallingDouble(high: number, low: number): boolean {
  return isDoubleNan(high, low) && (high & DOUBLE_QUIET_BIT) === 0;
}

/** Delivers the result of a single operation on `a` and `b` that has no numeric value. */
export function singleNan(a: number, b: number, out: Int32Array): number {
  const source = isSingleNan(a) ? a : b;
  if (!isSingleNan(source) || isSignallingSingle(a) || isSignallingSingle(b)) {
    out[0] = DEFAULT_SINGLE_NAN;
    return INVALID;
  }
  out[0] = source & MAGNITUDE_BITS;
  return 0;
}

export function invalidDouble(out: Int32Array): number {
  out[0] = DEFAULT_DOUBLE_NAN_HIGH;
  out[1] = 0;
  return INVALID;
}

/** Delivers the result of a double operation on `a` and `b` that has no numeric value. */
export function doubleNan(aHigh: number, aLow: number, bHigh: number, bLow: number, out: Int32Array): number {
  if (isSignallingDouble(aHigh, aLow) || isSignallingDouble(bHigh, bLow)) return invalidDouble(out);
  const first = isDoubleNan(aHigh, aLow);
  if (!first && !isDoubleNan(bHigh, bLow)) return invalidDouble(out);
  out[0] = (first ? aHigh : bHigh) & MAGNITUDE_BITS;
  out[1] = first ? aLow : bLow;
  return 0;
}
