import { warning } from "../../../base/diagnostics.js";
import { plural } from "../../../base/units.js";
import type { Attachment, RunFeature } from "../feature.js";

/** More findings than this are only counted: a program that has so many needs its first ones fixed. */
const MAX_REPORTED = 50;

export const strictFeature: RunFeature = {
  addOptions(command): void {
    command.option("--strict", "warn of what the real chip would punish (runs at the interpreter's speed)");
  },

  async attach(run, { strict }): Promise<Attachment | undefined> {
    if (!strict) return undefined;
    const { watchStrictly } = await import("../../../sim/strict.js");
    const { Places } = await import("../../../debug/places.js");
    const places = new Places(run.machine, run.elf);
    let count = 0;
    watchStrictly(run.machine, run.program, ({ pc, message, related, help }) => {
      if (++count > MAX_REPORTED) return;
      const details = [`at ${places.withInstruction(pc)}`];
      if (related !== undefined) details.push(`after ${places.withInstruction(related)}`);
      run.warn(warning(message, { span: places.span(pc), details, help }));
    });
    return {
      stats: () => ({ lines: [], json: { strictFindings: count } }),
      finish(): void {
        if (count > MAX_REPORTED)
          run.warn(warning(`--strict left out ${plural(count - MAX_REPORTED, "more place")}`));
      },
    };
  },
};
