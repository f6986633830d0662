/**
 * What the FPU's arithmetic shares: rounding directions, exception flags and bit layouts.
 *
 * Every operation in this folder is a pure function on bit patterns. It takes signed 32-bit words
 * (a double is its high word, then its low word), writes the result's words to `out[0]` and, for a
 * double, `out[1]`, and returns the exceptions as the FSR's `cexc` field holds them. The result is
 * the one delivered when no trap is enabled. The FSR, the queue and timing belong to the processor.
 */

/** Values of the FSR's rounding direction field. */
export const TO_NEAREST = 0;
export const TO_ZERO = 1;
export const UPWARD = 2;
export const DOWNWARD = 3;

export const INEXACT = 0x01;
export const DIVISION_BY_ZERO = 0x02;
export const UNDERFLOW = 0x04;
export const OVERFLOW = 0x08;
export const INVALID = 0x10;

export const SIGN_BIT = 1 << 31;
export const MAGNITUDE_BITS = 0x7fffffff;

const scratch = new ArrayBuffer(8);
const words = new Int32Array(scratch);
const singles = new Float32Array(scratch);
const doubles = new Float64Array(scratch);

const HIGH = new Uint8Array(Uint16Array.of(1).buffer)[0];
const LOW = 1 - HIGH;

/** The value of a single. The host may change a NaN's payload, so NaNs are judged by their bits. */
export function singleValue(bits: number): number {
  words[0] = bits;
  return singles[0];
}

/** The bits of the single nearest to `value`. */
export function singleBits(value: number): number {
  singles[0] = value;
  return words[0];
}

export function doubleValue(high: number, low: number): number {
  words[HIGH] = high;
  words[LOW] = low;
  return doubles[0];
}

export function storeDouble(value: number, out: Int32Array): void {
  doubles[0] = value;
  out[0] = words[HIGH];
  out[1] = words[LOW];
}

/** Whether a directed rounding increases the magnitude of an inexact result with this sign. */
export function roundsAway(rounding: number, negative: boolean): boolean {
  return rounding === (negative ? DOWNWARD : UPWARD);
}

/**
 * What to add to the bits of a result rounded to nearest to get the one that `rounding` asks for.
 * `error` is the exact value minus that result, and only its sign counts.
 */
export function roundingStep(rounding: number, negative: boolean, error: number): number {
  if (rounding === TO_NEAREST) return 0;
  const exactIsLarger = error < 0 === negative;
  if (roundsAway(rounding, negative)) return exactIsLarger ? 1 : 0;
  return exactIsLarger ? 0 : -1;
}

/** What rounding `a + b` to the double `sum` lost, exactly. */
export function sumError(a: number, b: number, sum: number): number {
  return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
}

/** The sign bit of a sum that is exactly zero, given the words that hold the addends' signs. */
export function zeroSumSign(a: number, b: number, rounding: number): number {
  return (rounding === DOWNWARD ? a | b : a & b) & SIGN_BIT;
}
