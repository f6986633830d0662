import { decode } from "../isa/decode.js";
import { condition, op, op2 } from "../isa/fields.js";
import { floatTruthTable, integerTruthTable } from "../sim/cpu/condition-codes.js";
import type { CpuState } from "../sim/cpu/state.js";
import type { Machine } from "../sim/machine.js";
import { WordCounters } from "./word-counters.js";

const FSR_CONDITION_SHIFT = 10;
const SETHI = 4;

/** Counts how often each instruction is executed and each branch is taken. Restoring a snapshot keeps the counts. */
export class ExecutionCounter {
  readonly executed = new WordCounters();
  readonly taken = new WordCounters();

  constructor(machine: Machine) {
    const { hooks, state } = machine.processor;
    hooks.onInstruction((pc, word) => {
      this.executed.add(pc, 1);
      if (op(word) === 0 && op2(word) !== SETHI && isTaken(word, state)) this.taken.add(pc, 1);
    });
  }
}

/** Judged by the condition codes: the next address cannot tell when a branch skips only its slot. */
function isTaken(branch: number, state: CpuState): boolean {
  const holds =
    decode(branch)?.name === "bicc"
      ? integerTruthTable(condition(branch)) >> state.icc
      : floatTruthTable(condition(branch)) >> ((state.fsr >> FSR_CONDITION_SHIFT) & 3);
  return (holds & 1) === 1;
}
