import { decode } from "../isa/decode.js";
import { condition } from "../isa/fields.js";
import { SOFTWARE_TRAPS } from "../isa/traps.js";
import { floatTruthTable, integerTruthTable } from "../sim/cpu/condition-codes.js";
import { type CpuState, PSR_ET } from "../sim/cpu/state.js";
import type { Machine } from "../sim/machine.js";
import { WordCounters } from "./word-counters.js";

const FSR_CONDITION_SHIFT = 10;

/**
 * Counts how often each instruction is executed, and each branch or trap instruction is taken.
 * Restoring a snapshot keeps the counts.
 */
export class ExecutionCounter {
  readonly executed = new WordCounters();
  readonly taken = new WordCounters();

  constructor(private readonly machine: Machine) {
    const { hooks, state } = machine.processor;
    hooks.onInstruction((pc, word) => {
      this.count(pc, decode(word)?.category === "branch" && holds(word, state));
      this.countHalt();
    });
    hooks.onTrap((type, pc) => {
      if (type >= SOFTWARE_TRAPS) this.count(pc, true);
      this.countHalt();
    });
  }

  private count(pc: number, taken: boolean): void {
    this.executed.add(pc, 1);
    if (taken) this.taken.add(pc, 1);
  }

  /** No hook sees the trap instruction that halts the processor, but with traps disabled nothing can come before it. */
  private countHalt(): void {
    const { state, memory } = this.machine.processor;
    if (state.psr & PSR_ET || !memory.isMapped(state.pc)) return;
    const next = memory.load(state.pc);
    if (decode(next)?.category === "trap" && holds(next, state)) this.count(state.pc, true);
  }
}

/** Judged by the condition codes: the next address cannot tell when a branch skips only its slot. */
function holds(word: number, state: CpuState): boolean {
  const table =
    decode(word)?.name === "fbfcc"
      ? floatTruthTable(condition(word)) >> ((state.fsr >> FSR_CONDITION_SHIFT) & 3)
      : integerTruthTable(condition(word)) >> state.icc;
  return (table & 1) === 1;
}
