import { printable } from "../../../base/text.js";
import { formatCount } from "../../../base/units.js";
import { StackMonitor, type StackOverflow } from "../../../debug/stack-monitor.js";
import { readSystem } from "../../../rts/system.js";
import type { Failure, RunFeature } from "../feature.js";

export interface MeasureFlags {
  stackCheck?: boolean;
  timeline?: string;
  cpuProfile?: string;
  record?: string;
  gdb?: number;
}

function overflowFailure({ context, pc, needed }: StackOverflow): Failure {
  const { kind, name, stack } = context;
  const sizes = `needs ${formatCount(needed)} bytes here, but has ${formatCount(stack.size)}`;
  return {
    message: `stack overflow: ${kind} '${printable(name)}' ${sizes}`,
    pc,
    help: "give it a larger stack; 'erc32 stack' shows the deepest call chain",
  };
}

export const measureFeature: RunFeature = {
  addOptions(command): void {
    command.option(
      "--timeline <file>",
      "write which task ran when, in the Chrome trace format (for Perfetto)",
    );
    command.option(
      "--cpu-profile <file>",
      "show cycles by function and task, and write them in Callgrind's format",
    );
    command.option("--record <file>", "write schedule, profile and stack use, for 'erc32 report --run'");
    command.option("--no-stack-check", "run on after a stack overflow, as the chip would");
  },

  async attach(run, flags: MeasureFlags) {
    const system = run.elf && readSystem(run.elf, run.name);
    const measured = run.wantsStats || (flags.timeline ?? flags.cpuProfile ?? flags.record) !== undefined;
    const abort = flags.stackCheck
      ? (overflow: StackOverflow): void => run.abort(overflowFailure(overflow))
      : undefined;
    const stacks = system && (abort || measured) ? new StackMonitor(run.machine, system, abort) : undefined;
    if (!measured) return undefined;
    return (await import("./measurements.js")).attachMeasurements(run, flags, system, stacks);
  },
};
