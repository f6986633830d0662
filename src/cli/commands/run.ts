import type { Command } from "commander";
import { addBuildOptions } from "../build-options.js";
import { addExamples } from "../options.js";
import type { RunFeature } from "../run/feature.js";
import { debugFeatures } from "../run/features/debug-features.js";
import { scenarioFeature } from "../run/features/scenario.js";
import { strictFeature } from "../run/features/strict.js";
import { addRunOptions } from "../run/flags.js";
import { simulate } from "../run/simulate.js";

const FEATURES: readonly RunFeature[] = [scenarioFeature, ...debugFeatures, strictFeature];

export function define(command: Command): void {
  command.argument("<files...>", "an image; or sources, objects and archives to build first");
  addRunOptions(command);
  for (const feature of FEATURES) feature.addOptions?.(command);
  addBuildOptions(command);
  addExamples(
    command,
    "erc32 run demo.elf",
    "erc32 run main.s --for 10s --stats",
    "erc32 run flight.elf --scenario upsets.txt --uart-b file:telemetry.log --limit 60s",
  );
  command.action((paths: string[]) => simulate(paths, command, FEATURES));
}
