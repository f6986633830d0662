import fc from "fast-check";
import { expect, it } from "vitest";
import { assume } from "../../src/inspect/flow/conditions.js";
import * as values from "../../src/inspect/flow/value.js";

const word = fc
  .oneof(fc.integer({ min: -20, max: 20 }), fc.integer({ min: 0x7ffffff0, max: 0x8000000f }), fc.integer())
  .map((number) => number >>> 0);

/** An abstract value made by joining a few numbers, and one of them. */
const sample = fc
  .tuple(fc.array(word, { minLength: 1, maxLength: 4 }), fc.boolean(), fc.boolean())
  .map(([numbers, widen, pointers]) => ({
    number: numbers[numbers.length - 1],
    value: numbers.reduce<values.Value>(
      (old, next) => values.join(old, next, { widen, isPointer: () => pointers }),
      numbers[0],
    ),
  }));

function covers(value: values.Value | undefined, number: number) {
  if (value === undefined) return false;
  const { low, high, step } = values.toRange(value);
  const distance = (number - low) >>> 0;
  return (
    values.constantsOf(value)?.includes(number >>> 0) ?? (distance <= high - low && distance % step === 0)
  );
}

const check = (property: Parameters<typeof fc.assert>[0]) => fc.assert(property, { seed: 7, numRuns: 1000 });

it("every operation's result covers the machine's", () => {
  check(
    fc.property(sample, sample, fc.nat(31), (a, b, count) => {
      expect(covers(a.value, a.number)).toBe(true);
      expect(covers(values.add(a.value, b.value), a.number + b.number)).toBe(true);
      expect(covers(values.subtract(a.value, b.value), a.number - b.number)).toBe(true);
      expect(covers(values.and(a.value, b.value), a.number & b.number)).toBe(true);
      expect(covers(values.shiftLeft(a.value, count), a.number << count)).toBe(true);
      expect(covers(values.shiftRight(a.value, count, false), a.number >>> count)).toBe(true);
      expect(covers(values.shiftRight(a.value, count, true), a.number >> count)).toBe(true);
    }),
  );
});

it("a branch that the machine takes is never ruled out", () => {
  check(
    fc.property(sample, sample, (a, b) => {
      const [x, y] = [a.number, b.number];
      const holds = { 1: x === y, 2: (x | 0) <= (y | 0), 3: (x | 0) < (y | 0), 4: x <= y, 5: x < y };
      for (const [condition, taken] of Object.entries(holds)) {
        const left = assume(
          { left: a.value, right: b.value, register: 1, zeroOnly: false },
          Number(condition) + (taken ? 0 : 8),
        );
        expect(covers(left, x)).toBe(true);
      }
    }),
  );
});
