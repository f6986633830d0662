// An instruction word is its form's bits, ORed with one of these for each operand.
// Values are cut to their fields: checking ranges is the caller's job.
import { IMMEDIATE_BIT } from "./fields.js";
import type { Operand, RegisterOperand } from "./operands.js";

export function encodeRegister({ shifts }: RegisterOperand, register: number): number {
  return (register << shifts[0]) | (shifts.length > 1 ? register << shifts[1] : 0);
}

/** The base register of an address. */
export const encodeBase = (register: number): number => register << 14;

/** A second source, or the index of an address, that is a register. */
export const encodeIndex = (register: number): number => register;

/** A second source, or the offset of an address, that is a constant. */
export const encodeConstant = (value: number): number => IMMEDIATE_BIT | (value & 0x1fff);

export const encodeAsi = (asi: number): number => (asi & 0xff) << 5;

export function encodeImmediate(operand: Extract<Operand, { type: "immediate" }>, value: number): number {
  return operand.flag | ((value & (2 ** operand.bits - 1)) << operand.shift);
}

/** `distance` is in bytes, from the instruction itself. */
export function encodeDisplacement(bits: number, distance: number): number {
  return (distance >> 2) & (2 ** bits - 1);
}
