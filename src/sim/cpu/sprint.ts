import { condition, transferTarget } from "../../isa/fields.js";
import type { Pipeline } from "../../isa/timing.js";
import { arithmetic, multiplyStep, shift } from "./arithmetic.js";
import type { AccessSize } from "./bus.js";
import { integerTruthTable } from "./condition-codes.js";
import type { Counters } from "./counters.js";
import type { DecodeCache } from "./decoded.js";
import { NPC, PC } from "./layout.js";
import { DIVERT_READS, DIVERT_WRITES, INTERPRETED_MARKS, type Memory } from "./memory.js";
import { Kind, annulsSlot, extend } from "./opcodes.js";
import { type CpuState, slotOf } from "./state.js";

/**
 * The interpreter's short cut through the commonest instructions, in their usual case. It keeps the
 * pc and the counts in local variables, and stops before whatever needs `Interpreter.step`.
 *
 * The FPU must be idle, no interrupt due and nothing observed. None of these can change here.
 */
export function sprint(
  state: CpuState,
  memory: Memory,
  decoder: DecodeCache,
  pipeline: Pipeline,
  counters: Counters,
  budget: number,
): void {
  const { words, cwp } = state;
  const { words: guest, marks } = memory;
  let pc = words[PC >> 2];
  let npc = words[NPC >> 2];
  let cycles = 0;
  let waitStates = 0;
  let count = 0;
  while (cycles < budget && memory.isMappedRam(pc) && (marks[pc >> 2] & INTERPRETED_MARKS) === 0) {
    const word = guest[pc >> 2];
    const instruction = decoder.at(pc, word);
    const { kind, size } = instruction;
    if (instruction.movesStack === true || (!pipeline.idle && pipeline.interlocks(word))) break;
    const a = words[slotOf(instruction.rs1, cwp)];
    const b = words[slotOf(instruction.rs2, cwp)] | instruction.immediate;
    let next = (npc + 4) | 0;
    let result = 0;
    let destination = instruction.rd;
    if (kind === Kind.Arithmetic) {
      result = arithmetic(state, word, a, b);
    } else if (kind === Kind.Branch) {
      const taken = (integerTruthTable(condition(word)) >> state.icc) & 1;
      if (annulsSlot(word, taken)) break;
      if (taken) next = transferTarget(word, pc) | 0;
      destination = 0;
    } else if (kind === Kind.Load || kind === Kind.Store) {
      const address = (a + b) | 0;
      if (size === 8 || address & (size - 1) || instruction.guarded === true || !memory.isMappedRam(address))
        break;
      if (marks[address >> 2] & (DIVERT_READS | DIVERT_WRITES)) break;
      if (kind === Kind.Load)
        result = extend(instruction.opcode, memory.load(address, size as AccessSize) | 0);
      else {
        memory.store(address, size as AccessSize, words[slotOf(destination, cwp)]);
        destination = 0;
      }
    } else if (kind === Kind.Sethi) result = word << 10;
    else if (kind === Kind.Shift) result = shift(word, a, b);
    else if (kind === Kind.MultiplyStep) result = multiplyStep(state, a, b);
    else break;

    if (destination !== 0) words[slotOf(destination, cwp)] = result;
    pc = npc;
    npc = next;
    pipeline.moveTo(instruction.pipeline);
    cycles += instruction.cycles;
    waitStates += instruction.waitStates;
    count++;
  }
  words[PC >> 2] = pc;
  words[NPC >> 2] = npc;
  counters.cycles += cycles;
  counters.waitStates += waitStates;
  counters.instructions += count;
}
