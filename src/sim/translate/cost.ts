/**
 * Translated code counts in one 64-bit variable, the clock, so that a path costs one addition:
 *
 *   | cycles until the slice ends, negated: 17 | interlocks: 15 | annulled: 16 | instructions: 16 |
 *
 * Its sign says whether time is left. No field can overflow within a slice.
 */
import { Counters } from "../cpu/counters.js";
import { CLOCK, FPU_STALLS, WAIT_STATES } from "./conventions.js";
import { type Code, type Local, i32, i64, long, select } from "./wasm.js";

/** What a path adds to the counters. A difference of two may be negative. */
export type Cost = Readonly<Counters>;

export const FREE: Cost = new Counters();
/** It leaves room in the clock for a region to look ahead. */
export const MAX_SLICE = 60_000;

export function plus(a: Cost, b: Cost, sign: 1 | -1 = 1): Cost {
  const sum = new Counters();
  sum.cycles = a.cycles + sign * b.cycles;
  sum.instructions = a.instructions + sign * b.instructions;
  sum.waitStates = a.waitStates + sign * b.waitStates;
  sum.interlock = a.interlock + sign * b.interlock;
  sum.annulled = a.annulled + sign * b.annulled;
  sum.fpu = a.fpu + sign * b.fpu;
  return sum;
}

/** What the clock owes when it has been charged `cycles` in advance. */
export function prepaid(cycles: number): Cost {
  const cost = new Counters();
  cost.cycles = -cycles;
  return cost;
}

const lowHalf = (cost: Cost): number => cost.annulled * 0x10000 + cost.instructions;
const highHalf = (cost: Cost): number => cost.cycles * 0x8000 + cost.interlock;

/** Code that charges the clock until it owes `after` in place of `before`; with `condition`, only if that holds. */
export function settle(clock: Local, before: Cost, after: Cost, condition?: Code): Code {
  const cost = plus(before, after, -1);
  const packed = (BigInt(highHalf(cost)) << 32n) + BigInt(lowHalf(cost));
  const charge = condition ? select(condition, long(packed), long(0n)) : long(packed);
  const count = (offset: number, amount: number): Code =>
    amount
      ? i32.store(offset, i32.add(i32.load(offset), condition ? select(condition, amount, 0) : amount))
      : [];
  return [
    packed ? clock.set(i64.add(clock.get, charge)) : [],
    count(FPU_STALLS, cost.fpu),
    count(WAIT_STATES, cost.waitStates),
  ];
}

export function startClock(words: Int32Array, cycles: number): void {
  words[CLOCK >> 2] = words[FPU_STALLS >> 2] = words[WAIT_STATES >> 2] = 0;
  words[(CLOCK >> 2) + 1] = -cycles << 15;
}

/** Adds to `counters` what the clock has counted, and what it still owes. */
export function readClock(words: Int32Array, owed: Cost, sliceEnd: number, counters: Counters): void {
  const low = (words[CLOCK >> 2] >>> 0) + lowHalf(owed);
  const high = (words[(CLOCK >> 2) + 1] + highHalf(owed) + Math.floor(low / 2 ** 32)) | 0;
  counters.instructions += low & 0xffff;
  counters.annulled += low >>> 16;
  counters.interlock += high & 0x7fff;
  counters.cycles = sliceEnd + (high >> 15);
  counters.fpu += words[FPU_STALLS >> 2] + owed.fpu;
  counters.waitStates += words[WAIT_STATES >> 2] + owed.waitStates;
}
