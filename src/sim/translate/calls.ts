/** Tells calls and returns from other jumps, and picks the callees to inline. */
import {
  CONDITION_ALWAYS,
  annuls,
  condition,
  hasImmediate,
  rd,
  rs1,
  transferTarget,
} from "../../isa/fields.js";
import { Kind, opcodeOf } from "../cpu/opcodes.js";
import { LINK_REGISTER } from "../cpu/state.js";
import type { Environment } from "./graph.js";
import { EXECUTED } from "./profile.js";

const CALLER_LINK_REGISTER = 31;
/** Instructions. Beyond this a host call hardly shows, and copies cost translation time. */
const MAX_INLINED_SIZE = 100;
const MAX_INLINED_DEPTH = 3;

/** A `ret` or `retl`. */
export function isReturn(word: number): boolean {
  const link = rs1(word) === LINK_REGISTER || rs1(word) === CALLER_LINK_REGISTER;
  return opcodeOf(word).kind === Kind.Jump && rd(word) === 0 && hasImmediate(word) && link;
}

export function setsLink(word: number): boolean {
  const { kind } = opcodeOf(word);
  return kind === Kind.Call || (kind === Kind.Jump && rd(word) === LINK_REGISTER);
}

/** A call whose delay slot throws the return address away is a tail call, and so only a jump. */
export function isCall(word: number, slot: number): boolean {
  const { kind } = opcodeOf(slot);
  return setsLink(word) && kind !== Kind.Restore && !(kind === Kind.Arithmetic && rd(slot) === LINK_REGISTER);
}

/** The word at `address` if it has been executed, and otherwise `unimp`. */
export function knownWord({ memory, profile }: Environment, address: number): number {
  return memory.isMapped(address) && profile.at(address) & EXECUTED ? memory.words[address >>> 2] : 0;
}

/** A caller that expects a structure puts an `unimp` after the delay slot, which the callee skips. */
export function returnAddress({ memory }: Environment, call: number): number {
  const skips = memory.isMapped(call + 8) && opcodeOf(memory.load(call + 8)).kind === Kind.Illegal;
  return call + (skips ? 12 : 8);
}

/** The size of the executed part of a procedure with its callees; Infinity if too big to inline. */
export function inlinedSize(environment: Environment, start: number, depth: number = 1): number {
  if (depth > MAX_INLINED_DEPTH || knownWord(environment, start) === 0) return Infinity;
  const reached = new Set([start]);
  let callees = 0;
  for (const pc of reached) {
    const word = knownWord(environment, pc);
    const { kind } = opcodeOf(word);
    if (kind === Kind.Branch || kind === Kind.FloatBranch) {
      reached.add(transferTarget(word, pc));
      if (condition(word) !== CONDITION_ALWAYS) reached.add(pc + (annuls(word) ? 8 : 4));
    } else if (kind === Kind.Call || (kind === Kind.Jump && !isReturn(word))) {
      const targets = kind === Kind.Call ? [transferTarget(word, pc)] : environment.profile.targetsOf(pc);
      const calls = isCall(word, knownWord(environment, pc + 4));
      for (const target of targets) {
        if (!calls) reached.add(target);
        else if (callees < MAX_INLINED_SIZE) callees += inlinedSize(environment, target, depth + 1);
      }
      if (calls) reached.add(pc + 4);
    } else if (kind !== Kind.Jump && kind !== Kind.Illegal) reached.add(pc + 4);
    if (reached.size + callees > MAX_INLINED_SIZE) return Infinity;
  }
  return reached.size + callees;
}
