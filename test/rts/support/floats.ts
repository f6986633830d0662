// Conversions and powers, against JavaScript's arithmetic.
import { expect, it } from "vitest";
import { lazyLibrary } from "./library.js";
import { doubleWords, joined, operands, singleWord, words } from "./operands.js";

const library = lazyLibrary();

function floatResult(name: string, args: number[], count: number) {
  library().call(name, ...args);
  return Array.from({ length: count }, (_, n) => library().machine.register(`f${n}`) >>> 0);
}

/** To the nearest single, ties to even, in one rounding. */
function toSingle(value: bigint): number {
  if (value < 0n) return -toSingle(-value);
  const dropped = BigInt(Math.max(value.toString(2).length - 24, 0));
  const twiceRest = (value % (1n << dropped)) * 2n;
  const kept = value >> dropped;
  const up = twiceRest > 1n << dropped || (twiceRest === 1n << dropped && kept % 2n === 1n);
  return Number((up ? kept + 1n : kept) << dropped);
}

/** Just above and below half way between two singles, by less than a double can hold. */
const NEAR_TIES = [1n, -1n].flatMap((nudge) => [1n, 3n].map((odd) => (1n << 62n) + (odd << 38n) + nudge));

export function floatTests() {
  const edges = [...NEAR_TIES, 2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n];
  const INTEGERS = [...operands(64), ...edges, ...edges.map((value) => BigInt.asUintN(64, -value))];

  it.each([
    ["di", (value: bigint) => BigInt.asIntN(64, value)],
    ["undi", (value: bigint) => value],
  ])("__float%sdf and its single form round once", (mode, read) => {
    for (const value of INTEGERS) {
      expect(floatResult(`__float${mode}df`, words(value, 64), 2)).toEqual(doubleWords(Number(read(value))));
      expect(floatResult(`__float${mode}sf`, words(value, 64), 1)).toEqual([
        singleWord(toSingle(read(value))),
      ]);
    }
  });

  it.each([
    ["df", doubleWords, (value: number) => value],
    ["sf", (value: number) => [singleWord(value)], Math.fround],
  ])("__fix%sdi and its unsigned form truncate", (mode, bitsOf, narrow) => {
    const convert = (name: string, value: number) => joined(library().call(name, ...bitsOf(value)), 64);
    const signed = operands(64).map((value) => narrow(Number(BigInt.asIntN(64, value)) / 1.7));
    for (const value of [...signed, -0, 1e-40, -0.999, -(2 ** 63)]) {
      expect(BigInt.asIntN(64, convert(`__fix${mode}di`, value))).toBe(BigInt(Math.trunc(value)));
    }
    expect(convert(`__fixuns${mode}di`, 2 ** 64 - 2 ** 40)).toBe(2n ** 64n - 2n ** 40n);
    expect([1e30, -Infinity].map((value) => convert(`__fix${mode}di`, value))).toEqual([
      2n ** 63n - 1n,
      2n ** 63n,
    ]);
  });

  it.each([0, 1, 2, 5, 14, -1, -6])("a power of %i", (exponent) => {
    const exact = exponent < 0 ? 1 / 1.5 ** -exponent : 1.5 ** exponent;
    expect(floatResult("__powidf2", [...doubleWords(1.5), exponent], 2)).toEqual(doubleWords(exact));
    expect(floatResult("__powisf2", [singleWord(1.5), exponent], 1)).toEqual([singleWord(exact)]);
  });

  it.each([
    ["sqrt", 2, Math.SQRT2],
    ["fabs", -0.1, 0.1],
  ])("%s in both precisions", (name, argument, result) => {
    expect(floatResult(name, doubleWords(argument), 2)).toEqual(doubleWords(result));
    expect(floatResult(`${name}f`, [singleWord(argument)], 1)).toEqual([singleWord(result)]);
  });
}
