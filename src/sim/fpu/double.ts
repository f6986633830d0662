/**
 * Double-precision arithmetic. The host rounds to nearest; an error-free transformation then finds
 * what that rounding lost, which gives the inexact flag and the other rounding directions.
 */
import { exactDouble, exactProduct, exactQuotient, roundExact } from "./exact.js";
import {
  DIVISION_BY_ZERO,
  INEXACT,
  MAGNITUDE_BITS,
  OVERFLOW,
  SIGN_BIT,
  TO_NEAREST,
  doubleValue,
  roundingStep,
  storeDouble,
  sumError,
  zeroSumSign,
} from "./ieee.js";
import { DOUBLE_INFINITY_HIGH, doubleNan } from "./nan.js";

/** Between these magnitudes, no step of `productError` can overflow or underflow. */
const SAFE_MINIMUM = 2 ** -450;
const SAFE_MAXIMUM = 2 ** 450;
/** Splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** Its square brings any positive double close enough to 1 for the error of a root to be exact. */
const ROOT_SCALE = 2 ** 300;

function isSafe(value: number): boolean {
  const magnitude = Math.abs(value);
  return magnitude > SAFE_MINIMUM && magnitude < SAFE_MAXIMUM;
}

function isZeroOrInfinite(value: number): boolean {
  return value === 0 || !Number.isFinite(value);
}

/** What rounding `a * b` to `product` lost, exactly (Dekker's product). */
function productError(a: number, b: number, product: number): number {
  const aSplit = a * SPLITTER;
  const aTop = aSplit - (aSplit - a);
  const aRest = a - aTop;
  const bSplit = b * SPLITTER;
  const bTop = bSplit - (bSplit - b);
  const bRest = b - bTop;
  return aRest * bRest - (product - aTop * bTop - aRest * bTop - aTop * bRest);
}

/** `target - a * b` with the right sign, where the product is close to the target. */
function residual(target: number, a: number, b: number): number {
  const product = a * b;
  return target - product - productError(a, b, product);
}

/** Delivers a result from its nearest double and the sign of the exact value minus that. */
function deliver(nearest: number, error: number, rounding: number, out: Int32Array): number {
  storeDouble(nearest, out);
  if (error === 0) return 0;
  if (rounding === TO_NEAREST) return INEXACT;
  const low = (out[1] >>> 0) + roundingStep(rounding, nearest < 0, error);
  out[0] += Math.floor(low / 2 ** 32);
  out[1] = low;
  return (out[0] & MAGNITUDE_BITS) === DOUBLE_INFINITY_HIGH ? INEXACT | OVERFLOW : INEXACT;
}

export function addDouble(
  aHigh: number,
  aLow: number,
  bHigh: number,
  bLow: number,
  rounding: number,
  out: Int32Array,
): number {
  const x = doubleValue(aHigh, aLow);
  const y = doubleValue(bHigh, bLow);
  const sum = x + y;
  if (sum === 0) {
    out[0] = zeroSumSign(aHigh, bHigh, rounding);
    out[1] = 0;
    return 0;
  }
  // A sum that is tiny is always exact, so it never underflows.
  if (Number.isFinite(sum)) return deliver(sum, sumError(x, y, sum), rounding, out);
  if (sum !== sum) return doubleNan(aHigh, aLow, bHigh, bLow, out);
  if (!Number.isFinite(x) || !Number.isFinite(y)) return deliver(sum, 0, rounding, out);
  // Both addends are huge, so their halves are exact: round the half, then double it.
  const half = x / 2 + y / 2;
  const flags = deliver(half, sumError(x / 2, y / 2, half), rounding, out);
  const rounded = exactDouble(out[0], out[1]);
  return flags | roundExact({ ...rounded, exponent: rounded.exponent + 1 }, rounding, out);
}

export function subtractDouble(
  aHigh: number,
  aLow: number,
  bHigh: number,
  bLow: number,
  rounding: number,
  out: Int32Array,
): number {
  return addDouble(aHigh, aLow, bHigh ^ SIGN_BIT, bLow, rounding, out);
}

export function multiplyDouble(
  aHigh: number,
  aLow: number,
  bHigh: number,
  bLow: number,
  rounding: number,
  out: Int32Array,
): number {
  const x = doubleValue(aHigh, aLow);
  const y = doubleValue(bHigh, bLow);
  const product = x * y;
  if (isSafe(x) && isSafe(y)) return deliver(product, productError(x, y, product), rounding, out);
  if (product !== product) return doubleNan(aHigh, aLow, bHigh, bLow, out);
  if (isZeroOrInfinite(x) || isZeroOrInfinite(y)) return deliver(product, 0, rounding, out);
  const exact = exactProduct(exactDouble(aHigh, aLow), exactDouble(bHigh, bLow));
  return roundExact(exact, rounding, out);
}

export function divideDouble(
  aHigh: number,
  aLow: number,
  bHigh: number,
  bLow: number,
  rounding: number,
  out: Int32Array,
): number {
  const x = doubleValue(aHigh, aLow);
  const y = doubleValue(bHigh, bLow);
  const quotient = x / y;
  if (isSafe(x) && isSafe(y)) {
    const remainder = residual(x, quotient, y);
    return deliver(quotient, y < 0 ? -remainder : remainder, rounding, out);
  }
  if (quotient !== quotient) return doubleNan(aHigh, aLow, bHigh, bLow, out);
  if (isZeroOrInfinite(x) || isZeroOrInfinite(y)) {
    storeDouble(quotient, out);
    return y === 0 && Number.isFinite(x) ? DIVISION_BY_ZERO : 0;
  }
  const exact = exactQuotient(exactDouble(aHigh, aLow), exactDouble(bHigh, bLow));
  return roundExact(exact, rounding, out);
}

export function squareRootDouble(high: number, low: number, rounding: number, out: Int32Array): number {
  const x = doubleValue(high, low);
  const root = Math.sqrt(x);
  if (root !== root) return doubleNan(high, low, high, low, out);
  if (isZeroOrInfinite(x)) return deliver(root, 0, rounding, out);
  const scale = isSafe(x) ? 1 : x < 1 ? ROOT_SCALE : 1 / ROOT_SCALE;
  const scaledRoot = root * scale;
  return deliver(root, residual(x * scale * scale, scaledRoot, scaledRoot), rounding, out);
}
