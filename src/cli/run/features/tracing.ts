import { fail } from "../../../base/diagnostics.js";
import { toCycles } from "../../../base/units.js";
import { History } from "../../../debug/reverse/history.js";
import { lastInstructions } from "../../../debug/trace/last-instructions.js";
import { type AddressRange, Tracer } from "../../../debug/trace/tracer.js";
import { symbolsNamed } from "../../../elf/code-places.js";
import { SHF_EXECINSTR } from "../../../elf/constants.js";
import { SymbolIndex } from "../../../elf/symbol-index.js";
import { stderr } from "../../terminal.js";
import type { Attachment, Outcome, Run } from "../feature.js";
import { everyFewSlices } from "./slice-timer.js";
import { ifStarted, openOutput } from "./outputs.js";
import type { TraceFlags } from "./trace.js";

/** Characters of trace that standard error gets in one write. */
const BATCH_SIZE = 1 << 16;

/** Every routine of that name: static ones may share it. One without a size ends at the next label. */
function rangesOf(name: string, { elf, name: image }: Run, symbols: SymbolIndex | undefined): AddressRange[] {
  const code =
    elf?.symbols.filter(({ section }) => section >= 0 && elf.sections[section].flags & SHF_EXECINSTR) ?? [];
  return symbolsNamed(name, code, `'${image}' has no function '${name}'`).map(({ value: start, size }) => {
    const label = symbols?.at(start)?.symbol;
    let end = start + (size || 4);
    while (size === 0 && label && symbols?.at(end)?.symbol === label) end += 4;
    return { start, end };
  });
}

/** Returns what ends the trace. */
async function startTrace(
  run: Run,
  flags: TraceFlags,
  symbols: SymbolIndex | undefined,
): Promise<() => void> {
  const { machine } = run;
  const from = flags.traceFrom ? toCycles(flags.traceFrom, machine.board.clockHz) : 0;
  const to = flags.traceTo ? toCycles(flags.traceTo, machine.board.clockHz) : Infinity;
  if (to <= from) fail("--trace-to must be later than --trace-from");
  const ranges = flags.traceFunction?.flatMap((name) => rangesOf(name, run, symbols));
  const file = await openOutput(flags.traceFile);
  let batch = "";
  const flush = (): void => {
    (file ?? stderr).write(batch);
    batch = "";
    if (!file && stderr.closed) tracer.stop();
  };
  const write = (line: string): void => {
    if ((batch += `${line}\n`).length >= BATCH_SIZE) flush();
  };
  const tracer = new Tracer(machine, symbols, write, ranges);
  const stopFlushing = everyFewSlices(flush);
  run.at(from, () => tracer.start());
  if (to < Infinity) run.at(to, () => tracer.stop());
  return () => {
    tracer.stop();
    stopFlushing();
    flush();
    file?.commit();
  };
}

export async function attachTracing(run: Run, flags: TraceFlags): Promise<Attachment> {
  const { machine, elf } = run;
  const symbols = elf && new SymbolIndex(elf);
  const endTrace = flags.trace ? await startTrace(run, flags, symbols) : undefined;
  const history = flags.traceLast === undefined ? undefined : new History(machine);
  const stopCheckpoints = history && everyFewSlices(() => history.checkpoint());
  let last: string[] = [];
  return {
    finish: ifStarted(run, ({ reason }: Outcome) => {
      endTrace?.();
      stopCheckpoints?.();
      if (!history || (reason !== "crashed" && reason !== "aborted")) return;
      last = lastInstructions(machine, history, symbols, flags.traceLast ?? 0);
    }),
    crashLines: () => (last.length === 0 ? [] : ["last instructions:", ...last]),
  };
}
