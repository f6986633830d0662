/**
 * Double products and quotients by integer arithmetic, for finite non-zero operands near the
 * ends of the exponent range, where the host's error terms would themselves be rounded.
 */
import { INEXACT, MAGNITUDE_BITS, OVERFLOW, SIGN_BIT, TO_NEAREST, UNDERFLOW, roundsAway } from "./ieee.js";
import { DOUBLE_INFINITY_HIGH } from "./nan.js";

const PRECISION = 53;
/** The exponent of the last bit of a denormal. */
const LOWEST_EXPONENT = -1074;
const SMALLEST_NORMAL_EXPONENT = -1022;
/** Enough to leave a quotient more bits than the format has, whatever the operands. */
const QUOTIENT_SHIFT = 110;

/** The number `significand * 2 ** exponent`, with a sign. */
export interface Exact {
  negative: boolean;
  significand: bigint;
  exponent: number;
}

export function exactDouble(high: number, low: number): Exact {
  const biased = (high & MAGNITUDE_BITS) >>> 20;
  const top = (high & 0xfffff) | (biased === 0 ? 0 : 0x100000);
  return {
    negative: high < 0,
    significand: (BigInt(top) << 32n) | BigInt(low >>> 0),
    exponent: LOWEST_EXPONENT + Math.max(biased - 1, 0),
  };
}

export function exactProduct(a: Exact, b: Exact): Exact {
  return {
    negative: a.negative !== b.negative,
    significand: a.significand * b.significand,
    exponent: a.exponent + b.exponent,
  };
}

/** A remainder becomes a set bit below the rounding position, which rounds the same way. */
export function exactQuotient(a: Exact, b: Exact): Exact {
  const dividend = a.significand << BigInt(QUOTIENT_SHIFT);
  return {
    negative: a.negative !== b.negative,
    significand: (dividend / b.significand) | (dividend % b.significand === 0n ? 0n : 1n),
    exponent: a.exponent - b.exponent - QUOTIENT_SHIFT,
  };
}

/** Rounds a non-zero number to a double. */
export function roundExact(value: Exact, rounding: number, out: Int32Array): number {
  const unbounded = value.exponent + bitLength(value.significand) - PRECISION;
  const lastBit = Math.max(unbounded, LOWEST_EXPONENT);
  const { kept, inexact } = roundAt(value, lastBit, rounding);
  // The hidden bit, and a carry out of it, add to the exponent field.
  let bits = (BigInt(lastBit - LOWEST_EXPONENT) << 52n) + kept;
  let flags = inexact ? INEXACT : 0;

  const infinity = BigInt(DOUBLE_INFINITY_HIGH) << 32n;
  if (bits >= infinity) {
    const away = rounding === TO_NEAREST || roundsAway(rounding, value.negative);
    bits = away ? infinity : infinity - 1n;
    flags = INEXACT | OVERFLOW;
  } else if (inexact) {
    // The chip judges tininess after rounding, as if the exponent had no lower limit.
    const top = unbounded + bitLength(roundAt(value, unbounded, rounding).kept) - 1;
    if (top < SMALLEST_NORMAL_EXPONENT) flags |= UNDERFLOW;
  }
  out[0] = Number(bits >> 32n) | (value.negative ? SIGN_BIT : 0);
  out[1] = Number(bits & 0xffffffffn);
  return flags;
}

/** Rounds to a whole multiple of `2 ** lastBit`. */
function roundAt(value: Exact, lastBit: number, rounding: number): { kept: bigint; inexact: boolean } {
  const shift = BigInt(lastBit - value.exponent);
  const kept = value.significand >> shift;
  const lost = value.significand - (kept << shift);
  if (lost === 0n) return { kept, inexact: false };
  const half = 1n << (shift - 1n);
  const up =
    rounding === TO_NEAREST
      ? lost > half || (lost === half && (kept & 1n) === 1n)
      : roundsAway(rounding, value.negative);
  return { kept: up ? kept + 1n : kept, inexact: true };
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}
