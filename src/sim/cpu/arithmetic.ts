/** The integer unit's arithmetic. Operands and results are signed words. */
import { op3 } from "../../isa/fields.js";
import {
  ADDITION,
  CARRY,
  LITERAL,
  NEGATIVE,
  OVERFLOW,
  SUBTRACTION,
  conditionCodes,
} from "./condition-codes.js";
import { Alu, Shift } from "./opcodes.js";
import type { CpuState } from "./state.js";

/** The bit of `op3` that tells `addcc` from `add`. */
const SETS_ICC = 0x10;

function logical(operation: Alu, a: number, b: number): number {
  switch (operation) {
    case Alu.And:
      return a & b;
    case Alu.Or:
      return a | b;
    case Alu.Xor:
      return a ^ b;
    case Alu.AndNot:
      return a & ~b;
    case Alu.OrNot:
      return a | ~b;
    default:
      return a ^ ~b;
  }
}

export function arithmetic(state: CpuState, word: number, a: number, b: number): number {
  const operation: Alu = op3(word) & 15;
  const setsIcc = op3(word) & SETS_ICC;
  if (operation & 3) {
    const result = logical(operation, a, b);
    if (setsIcc) state.setCodes(SUBTRACTION, result, 0);
    return result;
  }
  const carry = operation >= Alu.AddCarry ? state.icc & CARRY : 0;
  const subtracts = operation & Alu.Subtract;
  if (setsIcc) state.setCodes((subtracts ? SUBTRACTION : ADDITION) + carry, a, b);
  return subtracts ? (a - b - carry) | 0 : (a + b + carry) | 0;
}

export function shift(word: number, a: number, count: number): number {
  const direction: Shift = op3(word) & 3;
  if (direction === Shift.Left) return a << count;
  return direction === Shift.RightLogical ? (a >>> count) | 0 : a >> count;
}

/** One step of a multiplication: shifts the partial product and Y right, and adds `b` if Y was odd. */
export function multiplyStep(state: CpuState, a: number, b: number): number {
  const { icc, y } = state;
  const negative = ((icc & NEGATIVE) !== 0) !== ((icc & OVERFLOW) !== 0);
  const shifted = (a >>> 1) | (negative ? 1 << 31 : 0);
  const addend = y & 1 ? b : 0;
  state.y = (y >>> 1) | (a << 31);
  state.setCodes(ADDITION, shifted, addend);
  return (shifted + addend) | 0;
}

/** A tagged add or subtract. Undefined if it overflows and is of the kind that then traps. */
export function tagged(state: CpuState, word: number, a: number, b: number): number | undefined {
  const subtracts = op3(word) & 1;
  const traps = op3(word) & 2;
  const codes = conditionCodes(subtracts ? SUBTRACTION : ADDITION, a, b) | ((a | b) & 3 ? OVERFLOW : 0);
  if (traps && codes & OVERFLOW) return undefined;
  state.setCodes(LITERAL, codes, 0);
  return (subtracts ? a - b : a + b) | 0;
}
