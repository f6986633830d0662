import { expect, it } from "vitest";
import { hexDigits } from "../../../src/base/units.js";
import {
  INEXACT,
  INVALID,
  OVERFLOW,
  TO_NEAREST,
  TO_ZERO,
  UNDERFLOW,
  UPWARD,
} from "../../../src/sim/fpu/ieee.js";
import { OPERATIONS } from "./operations.js";

function execute(name: string, operands: string, rounding: number) {
  const [a, b] = operands.split(" ").map((text) => text.split("_").map((word) => parseInt(word, 16) | 0));
  const out = new Int32Array(2);
  const flags = OPERATIONS[name].apply(a, b, rounding, out);
  const words = [...out.subarray(0, OPERATIONS[name].to === "double" ? 2 : 1)];
  return [words.map((word) => hexDigits(word)).join("_"), flags];
}

it.each([
  ["a quiet NaN loses its sign", "fadds", "ffc00123 3f800000", "7fc00123", 0],
  ["the first quiet NaN wins", "fmuls", "7fc00001 7fc00002", "7fc00001", 0],
  ["a subtracted quiet NaN passes through", "fsubs", "3f800000 7fc00002", "7fc00002", 0],
  ["a signalling NaN beats a quiet one", "fdivs", "7fc00001 7f800001", "7fff0000", INVALID],
  ["a double quiet NaN keeps its low word", "faddd", "0_0 fff80000_00000007", "7ff80000_00000007", 0],
  ["the first double quiet NaN wins", "fdivd", "7ff80001_0 7ff80002_0", "7ff80001_00000000", 0],
  ["a NaN in the low word alone signals", "fsqrtd", "7ff00000_1", "7fffe000_00000000", INVALID],
  ["zero times infinity is the default NaN", "fmuld", "0_0 7ff00000_0", "7fffe000_00000000", INVALID],
  ["widening keeps a quiet NaN's fraction", "fstod", "ffc00007", "7ff80000_e0000000", 0],
  ["widening a signalling NaN", "fstod", "7f800001", "7fffe000_00000000", INVALID],
  ["narrowing a quiet NaN gives the default", "fdtos", "7ff80001_0", "7fff0000", 0],
  ["narrowing a signalling NaN", "fdtos", "fff00001_0", "7fff0000", INVALID],
  ["a positive NaN converts to the largest integer", "fstoi", "7fc00000", "7fffffff", INVALID],
  ["a negative NaN converts to the smallest integer", "fdtoi", "fff80000_0", "80000000", INVALID],
])("%s", (_, name, operands, result, flags) => {
  expect(execute(name, operands, TO_NEAREST)).toEqual([result, flags]);
});

it.each([
  ["an exact denormal does not underflow", "fmuls", "00800000 3f000000", TO_NEAREST, "00400000", 0],
  [
    "rounding up to a normal single is not tiny",
    "fdtos",
    "380fffff_f0000000",
    TO_NEAREST,
    "00800000",
    INEXACT,
  ],
  [
    "a single tiny at full precision underflows",
    "fdtos",
    "380fffff_e0000000",
    UPWARD,
    "00800000",
    INEXACT | UNDERFLOW,
  ],
  [
    "rounding up to a normal double is not tiny",
    "fmuld",
    "000fffff_ffffffff 3ff00000_1",
    TO_NEAREST,
    "00100000_00000000",
    INEXACT,
  ],
  [
    "truncating to the largest double is no overflow",
    "faddd",
    "7fefffff_ffffffff 7c900000_0",
    TO_ZERO,
    "7fefffff_ffffffff",
    INEXACT,
  ],
  [
    "the least excess overflows upward",
    "faddd",
    "7fefffff_ffffffff 0_1",
    UPWARD,
    "7ff00000_00000000",
    INEXACT | OVERFLOW,
  ],
])("%s", (_, name, operands, rounding, result, flags) => {
  expect(execute(name, operands, rounding)).toEqual([result, flags]);
});
