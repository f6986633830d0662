// The kernel against its budgets, in simulated cycles at zero wait states.
import { formatCount } from "../src/base/units.js";
import { FOOTPRINT_BUDGET, MEASURES, simpleFootprint } from "./kernel-scenarios.js";
import { printTable } from "./measure.js";

const PROFILES = ["ravenscar", "extended"] as const;

export function run(): void {
  printTable([
    ["cycles", "budget", ...PROFILES.flatMap((profile) => [profile, "worst"])],
    ...MEASURES.map(({ name, budget, measure }) => [
      name,
      budget === undefined ? "" : formatCount(budget),
      ...PROFILES.flatMap((profile) =>
        [false, true].map((worst) => formatCount(measure({ profile, worst }))),
      ),
    ]),
    [
      "Footprint of a simple tasking program (bytes)",
      formatCount(FOOTPRINT_BUDGET),
      ...PROFILES.flatMap((profile) => [formatCount(simpleFootprint(profile)), ""]),
    ],
  ]);
  console.log("Each task has one window in use. Worst: seven each, the FPU changing hands, and 32 tasks.");
}
