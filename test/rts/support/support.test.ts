// One file, since coverage adds up within a file.
import { describe, expect, it } from "vitest";
import { measureCoverage, uncovered } from "../harness/coverage.js";
import { floatTests } from "./floats.js";
import { integerTests } from "./integers.js";
import { printfTests } from "./printf.js";
import { stringTests } from "./strings.js";

measureCoverage();

describe("integer helpers", integerTests);
describe("floating-point helpers", floatTests);
describe("the C library", stringTests);
describe("printf", printfTests);

it("those tests execute every instruction of the library, and each branch both ways", () => {
  expect(uncovered("zfp", /rts-sources\/support\//)).toEqual([]);
});
