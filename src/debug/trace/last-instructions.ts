import type { SymbolIndex } from "../../elf/symbol-index.js";
import type { Machine } from "../../sim/machine.js";
import { type History, complete } from "../reverse/history.js";
import { Tracer } from "./tracer.js";

/**
 * The trace of the last `count` steps. It is made by replaying them, so the run itself need not be
 * traced. The machine ends as it was.
 */
export function lastInstructions(
  machine: Machine,
  history: History,
  symbols: SymbolIndex | undefined,
  count: number,
): string[] {
  const present = machine.snapshot();
  const first = machine.instructions - count;
  for (let distance = count; machine.instructions > first && machine.cycles > history.start; distance *= 2) {
    complete(history.goTo(present.cycles - distance));
  }

  const lines: string[] = [];
  const tracer = new Tracer(machine, symbols, (line) => {
    if (lines.push(line) === 2 * count) lines.splice(0, count);
  });
  tracer.start();
  complete(history.replayTo(present.cycles));
  tracer.stop();
  machine.replayFrom(present);
  return lines.slice(-count);
}
