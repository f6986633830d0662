import { Option } from "commander";
import type { RunFeature } from "../feature.js";

export interface SnapshotFlags {
  saveSnapshot?: string;
  resume?: string;
  scenario?: string;
}

export const snapshotFeature: RunFeature = {
  addOptions(command): void {
    command.option("--save-snapshot <file>", "save the whole machine as it is when the run ends");
    // --strict would not know which words the earlier run had written.
    command.addOption(new Option("--resume <file>", "start from such a snapshot").conflicts("strict"));
  },

  async attach(run, flags: SnapshotFlags) {
    if (flags.saveSnapshot === undefined && flags.resume === undefined) return undefined;
    return (await import("./snapshot-files.js")).attachSnapshots(run, flags);
  },
};
