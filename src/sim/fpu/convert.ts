/** Conversions between 32-bit integers, singles and doubles. */
import { INEXACT, INVALID, MAGNITUDE_BITS, SIGN_BIT, doubleValue, singleValue, storeDouble } from "./ieee.js";
import {
  DEFAULT_SINGLE_NAN,
  DOUBLE_INFINITY_HIGH,
  invalidDouble,
  isSignallingDouble,
  isSignallingSingle,
} from "./nan.js";
import { roundToSingle } from "./single.js";

export function integerToSingle(value: number, rounding: number, out: Int32Array): number {
  return roundToSingle(value, 0, rounding, out);
}

export function integerToDouble(value: number, out: Int32Array): number {
  storeDouble(value, out);
  return 0;
}

/** Always rounds toward zero. A NaN, or a value out of range, saturates by the sign of `signWord`. */
function toInteger(value: number, signWord: number, out: Int32Array): number {
  if (value > -(2 ** 31) - 1 && value < 2 ** 31) {
    out[0] = value;
    return out[0] === value ? 0 : INEXACT;
  }
  out[0] = signWord < 0 ? SIGN_BIT : MAGNITUDE_BITS;
  return INVALID;
}

export function singleToInteger(bits: number, out: Int32Array): number {
  return toInteger(singleValue(bits), bits, out);
}

export function doubleToInteger(high: number, low: number, out: Int32Array): number {
  return toInteger(doubleValue(high, low), high, out);
}

export function singleToDouble(bits: number, out: Int32Array): number {
  const value = singleValue(bits);
  if (value === value) {
    storeDouble(value, out);
    return 0;
  }
  if (isSignallingSingle(bits)) return invalidDouble(out);
  out[0] = DOUBLE_INFINITY_HIGH | ((bits & 0x7fffff) >>> 3);
  out[1] = bits << 29;
  return 0;
}

export function doubleToSingle(high: number, low: number, rounding: number, out: Int32Array): number {
  const value = doubleValue(high, low);
  if (value === value) return roundToSingle(value, 0, rounding, out);
  out[0] = DEFAULT_SINGLE_NAN;
  return isSignallingDouble(high, low) ? INVALID : 0;
}
