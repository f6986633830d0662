import { expect, it } from "vitest";
import { Slice } from "../../../src/cli/run/slice.js";

const after = (...seconds) => {
  const slice = new Slice();
  for (const each of seconds) slice.adapt(slice.cycles, each);
  return slice.cycles;
};

it("grows while slices are quick, up to a limit", () => {
  expect([after(1e-4), after(...Array(20).fill(1e-4))]).toEqual([500_000, 4_000_000]);
});

it("is short again after one slow slice", () => {
  expect(after(1e-4, 1e-4, 1e-4, 0.1)).toBe(after());
});

it("does not grow for a slice that was cut short", () => {
  const slice = new Slice();
  slice.adapt(100, 1e-6);
  expect(slice.cycles).toBe(after());
});
