import { diskFiles, readInput } from "../../host.js";
import type { RunFeature } from "../feature.js";

export const scenarioFeature: RunFeature = {
  addOptions(command): void {
    command.option(
      "--scenario <file>",
      "raise interrupts, send UART input and flip memory bits at given times",
    );
  },

  async attach({ machine, elf }, { scenario }): Promise<undefined> {
    if (scenario === undefined) return;
    const { readScenario } = await import("../../../sim/world/scenario.js");
    const { SymbolIndex } = await import("../../../elf/symbol-index.js");
    const symbols = elf && new SymbolIndex(elf);
    const stimuli = readScenario(readInput(scenario), {
      clockHz: machine.board.clockHz,
      files: diskFiles,
      addressOf: (name) => symbols?.addressOf(name),
      hasMemory: (address) => machine.mec.storage.contains(address),
    });
    for (const { stimulus, cycle } of stimuli) machine.schedule(stimulus, cycle);
  },
};
