/**
 * Comparisons. `out[0]` receives the FSR's condition code: 0 equal, 1 less, 2 greater, 3 unordered.
 * `fcmp` is invalid on a signalling NaN; `fcmpe`, with `ordered` set, on any NaN.
 */
import { INVALID, doubleValue, singleValue } from "./ieee.js";
import { isSignallingDouble, isSignallingSingle } from "./nan.js";

const UNORDERED = 3;

function relation(x: number, y: number): number {
  if (x === y) return 0;
  if (x < y) return 1;
  return x > y ? 2 : UNORDERED;
}

export function compareSingle(a: number, b: number, ordered: boolean, out: Int32Array): number {
  out[0] = relation(singleValue(a), singleValue(b));
  if (out[0] !== UNORDERED) return 0;
  return ordered || isSignallingSingle(a) || isSignallingSingle(b) ? INVALID : 0;
}

export function compareDouble(
  aHigh: number,
  aLow: number,
  bHigh: number,
  bLow: number,
  ordered: boolean,
  out: Int32Array,
): number {
  out[0] = relation(doubleValue(aHigh, aLow), doubleValue(bHigh, bLow));
  if (out[0] !== UNORDERED) return 0;
  const signalling = isSignallingDouble(aHigh, aLow) || isSignallingDouble(bHigh, bLow);
  return ordered || signalling ? INVALID : 0;
}
