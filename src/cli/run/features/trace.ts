import { Option } from "commander";
import { fail } from "../../../base/diagnostics.js";
import { type Duration, formatCount, parseDuration } from "../../../base/units.js";
import { parseUnsigned, parsedBy, repeatable } from "../../options.js";
import type { RunFeature } from "../feature.js";

/** They are kept in memory until the report. For more, use --trace-from. */
const MAX_LAST_INSTRUCTIONS = 100_000;

export interface TraceFlags {
  trace?: boolean;
  traceFile?: string;
  traceFrom?: Duration;
  traceTo?: Duration;
  traceFunction?: string[];
  traceLast?: number;
}

function parseLastCount(text: string): number {
  const count = parseUnsigned(text);
  if (count >= 1 && count <= MAX_LAST_INSTRUCTIONS) return count;
  return fail(`the count must be from 1 to ${formatCount(MAX_LAST_INSTRUCTIONS)}`);
}

export const traceFeature: RunFeature = {
  addOptions(command): void {
    const time = parsedBy(parseDuration);
    command.option("--trace", "list executed instructions on standard error");
    for (const option of [
      new Option("--trace-file <file>", "list them in a file"),
      new Option("--trace-from <time>", "list them from this simulated time").argParser(time),
      new Option("--trace-to <time>", "list them up to this simulated time").argParser(time),
      new Option("--trace-function <name>", "list only this function's (repeatable)").argParser(repeatable),
    ]) {
      command.addOption(option.implies({ trace: true }));
    }
    const last = new Option("--trace-last <count>", "add the last instructions to a crash report");
    command.addOption(last.argParser(parsedBy(parseLastCount)).conflicts("gdb"));
  },

  async attach(run, flags: TraceFlags) {
    if (!flags.trace && flags.traceLast === undefined) return undefined;
    return (await import("./tracing.js")).attachTracing(run, flags);
  },
};
