import { describe, expect, it } from "vitest";
import { FOOTPRINT_BUDGET, MEASURES, simpleFootprint } from "../../bench/kernel-scenarios.js";

// These are simulated cycles, so they do not depend on the host.
describe("the kernel's budgets", () => {
  it.each(MEASURES.filter(({ budget }) => budget))(
    "$name: at most $budget cycles",
    ({ budget = 0, measure }) => {
      expect(measure({ profile: "ravenscar", worst: false })).toBeLessThanOrEqual(budget);
    },
  );

  it("a simple tasking program fits in its footprint", () => {
    expect(simpleFootprint("ravenscar")).toBeLessThanOrEqual(FOOTPRINT_BUDGET);
  });
});
