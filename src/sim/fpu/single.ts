/**
 * Single-precision arithmetic. The host computes in double precision, which has more than twice
 * the bits: a product is exact, and a quotient or root that is not exact can never look so.
 */
import {
  DIVISION_BY_ZERO,
  INEXACT,
  MAGNITUDE_BITS,
  OVERFLOW,
  SIGN_BIT,
  UNDERFLOW,
  roundingStep,
  singleBits,
  singleValue,
  sumError,
  zeroSumSign,
} from "./ieee.js";
import { SINGLE_INFINITY, singleNan } from "./nan.js";

const SMALLEST_NORMAL = 2 ** -126;
const BEYOND_LARGEST = 2 ** 128;
/** Lifts a tiny value to where it is rounded to all 24 bits. */
const TININESS_SCALE = 2 ** 64;

/** Rounds `value + tail` to a single. `tail` is what a double could not hold; neither is a NaN. */
export function roundToSingle(value: number, tail: number, rounding: number, out: Int32Array): number {
  const nearest = Math.fround(value);
  if (nearest === value && tail === 0) {
    out[0] = singleBits(value);
    return 0;
  }
  const bits = singleBits(value) + roundingStep(rounding, value < 0, value - nearest + tail);
  out[0] = bits;
  const magnitude = Math.abs(value);
  if (magnitude < SMALLEST_NORMAL) return isTiny(value, rounding) ? INEXACT | UNDERFLOW : INEXACT;
  const overflows = magnitude >= BEYOND_LARGEST || (bits & MAGNITUDE_BITS) === SINGLE_INFINITY;
  return overflows ? INEXACT | OVERFLOW : INEXACT;
}

/** The chip judges tininess after rounding, as if the exponent had no lower limit. */
function isTiny(value: number, rounding: number): boolean {
  const scaled = value * TININESS_SCALE;
  const error = scaled - Math.fround(scaled);
  const step = error === 0 ? 0 : roundingStep(rounding, value < 0, error);
  return Math.abs(singleValue(singleBits(scaled) + step)) < SMALLEST_NORMAL * TININESS_SCALE;
}

export function addSingle(a: number, b: number, rounding: number, out: Int32Array): number {
  const x = singleValue(a);
  const y = singleValue(b);
  const sum = x + y;
  if (sum !== sum) return singleNan(a, b, out);
  if (sum === 0) {
    out[0] = zeroSumSign(a, b, rounding);
    return 0;
  }
  return roundToSingle(sum, Number.isFinite(sum) ? sumError(x, y, sum) : 0, rounding, out);
}

export function subtractSingle(a: number, b: number, rounding: number, out: Int32Array): number {
  return addSingle(a, b ^ SIGN_BIT, rounding, out);
}

export function multiplySingle(a: number, b: number, rounding: number, out: Int32Array): number {
  const product = singleValue(a) * singleValue(b);
  return product !== product ? singleNan(a, b, out) : roundToSingle(product, 0, rounding, out);
}

export function divideSingle(a: number, b: number, rounding: number, out: Int32Array): number {
  const x = singleValue(a);
  const y = singleValue(b);
  const quotient = x / y;
  if (quotient !== quotient) return singleNan(a, b, out);
  const flags = roundToSingle(quotient, 0, rounding, out);
  return y === 0 && Number.isFinite(x) ? DIVISION_BY_ZERO : flags;
}

export function squareRootSingle(a: number, rounding: number, out: Int32Array): number {
  const root = Math.sqrt(singleValue(a));
  return root !== root ? singleNan(a, a, out) : roundToSingle(root, 0, rounding, out);
}
