import type { Pipeline } from "../../isa/timing.js";
import { RAM_BASE } from "../../board/memory-map.js";
import { arithmetic, multiplyStep, shift } from "./arithmetic.js";
import type { AccessSize } from "./bus.js";
import type { Counters } from "./counters.js";
import type { DecodeCache } from "./decoded.js";
import { NPC, PC } from "./layout.js";
import { DIVERT_READS, DIVERT_WRITES, INTERPRETED_MARKS, type Memory } from "./memory.js";
import { Kind, extend } from "./opcodes.js";
import { type CpuState, LINK_REGISTER, REGISTER_SLOTS } from "./state.js";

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
  const { words } = state;
  const { words: guest, marks } = memory;
  const { entries } = decoder;
  // Imports are variables in the bundle, which V8 would read and check at every use.
  const slots = REGISTER_SLOTS;
  const ram = RAM_BASE | 0;
  const unfetchable = INTERPRETED_MARKS | 0;
  const diverted = DIVERT_READS | DIVERT_WRITES;
  const window = state.cwp << 5;
  const outsideRam = -memory.mappedRam | 0;
  const entryMask = entries.length - 1;
  let pc = words[PC >> 2];
  let npc = words[NPC >> 2];
  let late = pipeline.lateIntegers;
  let lastPipeline = 0;
  let cycles = 0;
  let waitStates = 0;
  let count = 0;
  let interlocks = 0;
  let annulled = 0;
  while (cycles < budget && ((pc - ram) & outsideRam) === 0 && (marks[pc >> 2] & unfetchable) === 0) {
    const word = guest[pc >> 2];
    const instruction = entries[(pc >> 2) & entryMask];
    if (instruction.word !== word || instruction.pc !== pc) break;
    const kind = instruction.sprintKind;
    const a = words[slots[window | instruction.rs1]];
    const b = words[slots[window | instruction.rs2]] | instruction.immediate;
    let next = (npc + 4) | 0;
    let result = 0;
    let destination = instruction.rd;
    let extraFetches = 0;
    if (kind === Kind.Arithmetic) {
      result = arithmetic(state, word, a, b);
    } else if (kind === Kind.Branch) {
      const codes = 1 << state.icc;
      if (instruction.takenWhen & codes) next = instruction.target;
      if (instruction.annulsWhen & codes) {
        npc = next;
        next = (next + 4) | 0;
        extraFetches = 1;
        annulled++;
      }
      destination = 0;
    } else if (kind === Kind.Load || kind === Kind.Store) {
      const address = (a + b) | 0;
      const size = instruction.size as AccessSize;
      if (address & (size - 1) || (address - ram) & outsideRam || marks[address >> 2] & diverted) break;
      if (kind === Kind.Store) {
        memory.store(address, size, words[slots[window | destination]]);
        destination = 0;
      } else if (size === 4) result = guest[address >> 2];
      else result = extend(instruction.opcode, memory.load(address, size) | 0);
    } else if (kind === Kind.Sethi) result = word << 10;
    else if (kind === Kind.Shift) result = shift(word, a, b);
    else if (kind === Kind.MultiplyStep) result = multiplyStep(state, a, b);
    else if (kind === Kind.Call) {
      result = pc;
      destination = LINK_REGISTER;
      next = instruction.target;
    } else if (kind === Kind.Jump && ((a + b) & 3) === 0) {
      result = pc;
      next = (a + b) | 0;
    } else break;

    if (destination !== 0) words[slots[window | destination]] = result;
    pc = npc;
    npc = next;
    if (late & instruction.reads) {
      extraFetches++;
      interlocks++;
    }
    late = instruction.late;
    lastPipeline = instruction.pipeline;
    cycles = (cycles + instruction.cycles) | 0;
    waitStates = (waitStates + instruction.waitStates) | 0;
    if (extraFetches !== 0) {
      cycles += extraFetches * instruction.fetchCycles;
      waitStates += extraFetches * (instruction.fetchCycles - 1);
    }
    count++;
  }
  if (count === 0) return;
  words[PC >> 2] = pc;
  words[NPC >> 2] = npc;
  pipeline.moveTo(lastPipeline);
  counters.cycles += cycles;
  counters.waitStates += waitStates;
  counters.instructions += count;
  counters.interlock += interlocks;
  counters.annulled += annulled;
}
