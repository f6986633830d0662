import { fail } from "../../../base/diagnostics.js";
import { stderr } from "../../terminal.js";
import type { RunFeature } from "../feature.js";
import { commitLines, ifStarted, locateSource, openOutput } from "./outputs.js";

/** GNAT's binder generates this source, and the build does not keep it; genhtml fails on a missing one. */
const BINDER_FILE = /(^|\/)b~[^/]*\.adb$/;

export const coverageFeature: RunFeature = {
  addOptions(command): void {
    command.option("--coverage", "show instruction and branch coverage by source file");
    command.option("--lcov <file>", "write the coverage of every line as an LCOV tracefile");
  },

  async attach(run, { coverage, lcov }: { coverage?: boolean; lcov?: string }) {
    if (!coverage && lcov === undefined) return undefined;
    const image = run.elf ?? fail(`coverage needs an ELF image, and '${run.name}' is none`);
    const { ExecutionCounter } = await import("../../../debug/execution-counter.js");
    const { coverageOf } = await import("../../../inspect/run/coverage.js");
    const { coverageSummary } = await import("../../../inspect/run/coverage-summary.js");
    const { lcovLines } = await import("../../../inspect/run/lcov.js");
    const file = await openOutput(lcov);
    const counter = new ExecutionCounter(run.machine);
    return {
      finish: ifStarted(run, () => {
        const covered = coverageOf(image, counter).filter(({ file }) => !BINDER_FILE.test(file));
        if (file) commitLines(file, lcovLines(covered, locateSource));
        if (coverage) stderr.lines(coverageSummary(covered, stderr.style));
      }),
    };
  },
};
