/** Instruction and branch coverage, tied to source lines so that runs of different images add up. */
import { readWord } from "../../base/bytes.js";
import { groupBy } from "../../base/group.js";
import { SHF_ALLOC, SHF_EXECINSTR } from "../../elf/constants.js";
import { readLineTable } from "../../elf/line-table.js";
import type { ElfFile } from "../../elf/model.js";
import { SymbolIndex } from "../../elf/symbol-index.js";
import { decode } from "../../isa/decode.js";
import { CONDITION_ALWAYS, CONDITION_NEVER, condition } from "../../isa/fields.js";

/** What the simulator counted, by address. */
interface ExecutionCounts {
  readonly executed: { at(address: number): number };
  readonly taken: { at(address: number): number };
}

export interface CoveredInstruction {
  /** Empty, with line 0, for code without line information. */
  file: string;
  line: number;
  routine: string;
  /** Its place among the instructions that this line has in this routine. */
  index: number;
  /** Whether the routine starts here. */
  entry: boolean;
  word: number;
  executed: number;
  /** Null unless it is a conditional branch or trap. */
  taken: number | null;
}

export type Coverage = readonly CoveredInstruction[];

const lineKey = (file: string, line: number, routine: string): string => `${file}\0${line}\0${routine}`;

function isConditional(word: number): boolean {
  const category = decode(word)?.category;
  const hasCondition = category === "branch" || category === "trap";
  return hasCondition && condition(word) !== CONDITION_ALWAYS && condition(word) !== CONDITION_NEVER;
}

/** Every instruction of the image, with its counts. Data among the code is left out. */
export function coverageOf(image: ElfFile, counts: ExecutionCounts): Coverage {
  const lines = readLineTable(image);
  const symbols = new SymbolIndex(image);
  const onLine = new Map<string, number>();
  const coverage: CoveredInstruction[] = [];
  for (const { flags, address: start, data } of image.sections) {
    if (!(flags & SHF_ALLOC) || !(flags & SHF_EXECINSTR)) continue;
    for (let offset = -start & 3; offset + 4 <= data.length; offset += 4) {
      const address = start + offset;
      const word = readWord(data, offset);
      const instruction = decode(word);
      const executed = counts.executed.at(address);
      const place = symbols.at(address);
      // Jump tables and the sizes of returned structures both decode as `unimp`.
      const isData = !instruction || instruction.name === "unimp" || place?.symbol.type === "object";
      if (isData && executed === 0) continue;

      const { file, line } = lines.at(address) ?? { file: "", line: 0 };
      const routine = place?.symbol.name ?? "";
      const index = onLine.get(lineKey(file, line, routine)) ?? 0;
      onLine.set(lineKey(file, line, routine), index + 1);
      const taken = isConditional(word) ? counts.taken.at(address) : null;
      coverage.push({ file, line, routine, index, entry: place?.offset === 0, word, executed, taken });
    }
  }
  return coverage;
}

/** Adds up runs, of one image or of several that share sources. */
export function mergeCoverage(runs: Iterable<Coverage>): Coverage {
  const merged = new Map<string, CoveredInstruction>();
  for (const run of runs) {
    for (const instruction of run) {
      const { file, line, routine, index, executed, taken } = instruction;
      const key = `${lineKey(file, line, routine)}\0${index}\0${taken === null}`;
      const sum = merged.get(key);
      if (!sum) merged.set(key, { ...instruction });
      else {
        sum.executed += executed;
        if (sum.taken !== null) sum.taken += taken ?? 0;
      }
    }
  }
  return [...merged.values()];
}

/** How often a conditional branch went each way: taken, then not. Empty for other instructions. */
export function outcomesOf({ executed, taken }: CoveredInstruction): number[] {
  return taken === null ? [] : [taken, executed - taken];
}

/** Whether it ran, and as a branch, went both ways. */
export function isCovered(instruction: CoveredInstruction): boolean {
  return instruction.executed > 0 && !outcomesOf(instruction).includes(0);
}

/** The files in order of name, and the instructions of each in order of line. */
export function byFile(coverage: Coverage): [file: string, instructions: CoveredInstruction[]][] {
  const files = groupBy(
    coverage.toSorted((a, b) => a.line - b.line),
    ({ file }) => file,
  );
  return [...files].sort(([a], [b]) => (a < b ? -1 : 1));
}
