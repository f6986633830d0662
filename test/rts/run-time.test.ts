// The suites share one file so that the last test can judge what they have covered together.
import "./suites/bsp.js";
import "./suites/scheduling.js";
import "./suites/protected.js";
import "./suites/time.js";
import "./suites/interrupts.js";
import "./suites/fpu.js";
import "./suites/extended.js";
import { describe, expect, it } from "vitest";
import { measureCoverage, uncovered } from "./harness/coverage.js";
import { VARIANTS } from "./harness/link.js";

measureCoverage();

describe("coverage", () => {
  it.each(VARIANTS)("is every instruction, and both ways of every branch (%s)", (variant) => {
    expect(uncovered(variant, /^rts-sources\/(bsp|kernel|extended|include\/rts)\//)).toEqual([]);
  });
});
