import { type Value, constantsOf, is, oneOf, range, toRange, viewAs } from "./value.js";

/** The integer condition codes, as the comparison that set them. */
export interface Comparison {
  left: Value;
  right: Value;
  /** The register that still holds `left`, or 0. */
  register: number;
  /** Only the zero flag is that of `left - right`. */
  zeroOnly: boolean;
}

/** Bit 3 of a branch's condition negates it. */
export const NEGATED = 8;
export const CARRY_SET = 5;
const EQUAL = 1;

const ORDERINGS: Partial<Record<number, { signed: boolean; orEqual: boolean }>> = {
  2: { signed: true, orEqual: true },
  3: { signed: true, orEqual: false },
  4: { signed: false, orEqual: true },
  [CARRY_SET]: { signed: false, orEqual: false },
};

/** The part of `value` from `least` to `most`. */
function within(value: Value, least: number, most: number, signed: boolean): Value | undefined {
  const kept = constantsOf(value)?.filter((each) => {
    const number = signed ? each | 0 : each;
    return number >= least && number <= most;
  });
  if (kept) return kept.length > 0 ? oneOf(kept) : undefined;
  const { low, high, step, table } = viewAs(toRange(value), signed);
  const first = low + Math.ceil(Math.max(least - low, 0) / step) * step;
  const last = high - Math.ceil(Math.max(high - most, 0) / step) * step;
  if (first === low && last === high) return value;
  return first <= last ? range(first, last, step, table) : undefined;
}

function without(value: Value, constant: number): Value | undefined {
  const kept = constantsOf(value)?.filter((each) => each !== constant);
  if (!kept) return value;
  return kept.length > 0 ? oneOf(kept) : undefined;
}

/** What `left` can be if `condition` holds; undefined if it cannot hold. */
export function assume({ left, right, zeroOnly }: Comparison, condition: number): Value | undefined {
  const negated = (condition & NEGATED) !== 0;
  const test = condition & ~NEGATED;
  const ordering = zeroOnly ? undefined : ORDERINGS[test];
  if (test !== EQUAL && !ordering) return left;
  if (is(left, "stack") || is(left, "return") || is(left, "element")) return left;
  const signed = ordering?.signed ?? false;
  const { low, high } = viewAs(toRange(right), signed);
  if (!ordering) {
    if (!negated) return within(left, low, high, signed);
    return typeof right === "number" ? without(left, right) : left;
  }
  if (negated) return within(left, low + (ordering.orEqual ? 1 : 0), 2 ** 32, signed);
  return within(left, -(2 ** 32), high - (ordering.orEqual ? 0 : 1), signed);
}
