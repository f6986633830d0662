// Decimal text to IEEE 754 bits, exactly. A tie rounds away from zero, as in GNU as.
import type { Scanner } from "../source/scanner.js";

export interface FloatFormat {
  name: string;
  size: 4 | 8;
  fractionBits: number;
}

export const SINGLE: FloatFormat = { name: "single", size: 4, fractionBits: 23 };
export const DOUBLE: FloatFormat = { name: "double", size: 8, fractionBits: 52 };

/** A prefix such as 0r is skipped. After ":" come the bits themselves. */
const FLOAT =
  /(?:0[a-wyz])?(?::([\da-f]+)|([-+]?)[ \t]*(?:(inf(?:inity)?|[qs]?nan)|(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?))/iy;

/** No double has more significant digits, or a larger decimal exponent, that could change its rounding. */
const MOST_DIGITS = 1100;

const bitLength = (value: bigint): number => value.toString(2).length;

/** The bits of `digits` times ten to the `exponent`; undefined if it overflows, or underflows to zero. */
function magnitude(
  digits: string,
  exponent: number,
  { size, fractionBits }: FloatFormat,
): bigint | undefined {
  const significant = digits.replace(/^0+/, "");
  if (significant === "") return 0n;
  if (Math.abs(exponent + significant.length) > MOST_DIGITS) return undefined;
  const kept = significant.slice(0, MOST_DIGITS);
  const tens = exponent + significant.length - kept.length;
  const numerator = BigInt(kept) * 10n ** BigInt(Math.max(tens, 0));
  const denominator = 10n ** BigInt(Math.max(-tens, 0));
  const scaled = (twos: number): bigint =>
    twos >= 0 ? (numerator << BigInt(twos)) / denominator : numerator / (denominator << BigInt(-twos));
  const bias = 2 ** (size * 8 - fractionBits - 2) - 1;
  const estimate = bitLength(numerator) - bitLength(denominator);
  const power = Math.max(scaled(-estimate) === 0n ? estimate - 1 : estimate, 1 - bias);
  const significand = (scaled(fractionBits - power + 1) + 1n) >> 1n;
  // The significand's leading one, or a carry out of it, adds to the exponent field.
  const bits = (BigInt(power + bias - 1) << BigInt(fractionBits)) + significand;
  return bits === 0n || bits >> BigInt(fractionBits) > 2 * bias ? undefined : bits;
}

function special(name: string, { size, fractionBits }: FloatFormat): bigint {
  const ones = (1n << BigInt(size * 8 - 1)) - 1n;
  if (name === "snan") return ones ^ (1n << BigInt(fractionBits - 1));
  return name.endsWith("nan") ? ones : (ones >> BigInt(fractionBits)) << BigInt(fractionBits);
}

export function readFloat(scanner: Scanner, format: FloatFormat): bigint {
  const start = scanner.mark();
  const match = scanner.match(FLOAT) ?? scanner.expected("a floating-point number");
  const [, raw, sign, name, whole = "", fraction = "", exponent = "0"]: (string | undefined)[] = match;
  if (raw !== undefined) return BigInt(`0x${raw.padEnd(format.size * 2, "0").slice(0, format.size * 2)}`);
  const bits =
    name === undefined
      ? magnitude(whole + fraction, Number(exponent) - fraction.length, format)
      : special(name.toLowerCase(), format);
  if (bits === undefined) {
    const range = format === SINGLE ? "1.4e-45 to 3.4e38" : "4.9e-324 to 1.8e308";
    return scanner.fail(`the number is outside ${format.name} precision, which spans ${range}`, start);
  }
  return sign === "-" ? bits | (1n << BigInt(format.size * 8 - 1)) : bits;
}
