import { expect, it } from "vitest";
import {
  formatCount,
  formatSize,
  parseDuration,
  parseFrequency,
  parseSize,
  toCycles,
} from "../../src/base/units.js";

it.each(["4M", "4MiB", "4 mb", "4096k", "0x400000", "4194304", "4,194,304", "4_194_304"])(
  "reads the size %s",
  (text) => {
    expect(parseSize(text)).toBe(4194304);
  },
);

it.each(["", "4X", "-1", "1.5", "1,5M", "1,024M", "M", "1e99"])("refuses the size %j", (text) => {
  expect(() => parseSize(text)).toThrow("is not a size");
});

it.each([
  ["1.5s", 30_000_000],
  ["200 ms", 4_000_000],
  ["50us", 1000],
  ["50µs", 1000],
  ["10min", 12_000_000_000],
  ["1,000 cycles", 1000],
  ["0", 0],
])("reads the time %s", (text, cycles) => {
  expect(toCycles(parseDuration(text), 20e6)).toBe(cycles);
});

it.each(["5", "1,5s", "1,500s", "soon", "-1s", "1.5cycles"])("refuses the time %j", (text) => {
  expect(() => parseDuration(text)).toThrow("is not a time");
});

it("reads frequencies", () => {
  expect(["20MHz", "12.5 mhz", "14000000"].map(parseFrequency)).toEqual([20e6, 12.5e6, 14e6]);
});

it("formats counts and sizes", () => {
  expect([0, 999, 268416, -1234567, 1234.5678].map(formatCount)).toEqual([
    "0",
    "999",
    "268,416",
    "-1,234,567",
    "1,234.5678",
  ]);
  expect([524288, 4194304, 1000].map(formatSize)).toEqual(["512K", "4M", "1000"]);
});
