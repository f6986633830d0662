/** What an instruction does to the integer registers, as masks. Bit 0 stands for the condition codes. */
import {
  CONDITION_ALWAYS,
  CONDITION_NEVER,
  condition,
  hasImmediate,
  op3,
  rd,
  rs1,
  rs2,
} from "../../isa/fields.js";
import { Alu, Kind, StateRegister, movesStack, opcodeOf } from "../cpu/opcodes.js";
import { LINK_REGISTER } from "../cpu/state.js";

export const CODES = 1;
export const GLOBALS_AND_CODES = 0xff;
export const OUTS = 0xff00;
export const EVERYTHING = -1;
/** From an out to the in of the same number. */
export const OUTS_TO_INS = 16;

export interface Effects {
  readonly reads: number;
  readonly writes: number;
  /** Whether its translation has a check, where the region may stop with every register in view. */
  readonly checks: boolean;
}

/** What the condition codes are known to follow from: see cpu/condition-codes.ts. */
export const enum Form {
  Subtraction,
  SubtractionWithCarry,
  Addition,
  AdditionWithCarry,
  Unknown,
}

const mask = (register: number): number => (1 << register) & ~CODES;

export function effectsOf(word: number): Effects {
  const { kind, size, setsIcc } = opcodeOf(word);
  const sources = mask(rs1(word)) | (hasImmediate(word) ? 0 : mask(rs2(word)));
  const data = size === 8 ? mask(rd(word) & 30) | mask(rd(word) | 1) : mask(rd(word));
  const result = data | (setsIcc ? CODES : 0);
  const tested = condition(word) === CONDITION_ALWAYS || condition(word) === CONDITION_NEVER ? 0 : CODES;
  const psr = (op3(word) & 3) === StateRegister.Psr ? CODES : 0;
  switch (kind) {
    case Kind.Sethi:
      return { reads: 0, writes: result, checks: false };
    case Kind.Call:
      return { reads: 0, writes: mask(LINK_REGISTER), checks: false };
    case Kind.Branch:
      return { reads: tested, writes: 0, checks: false };
    case Kind.Arithmetic:
      return {
        reads: sources | ((op3(word) & 15) >= Alu.AddCarry ? CODES : 0),
        writes: result,
        checks: movesStack(word),
      };
    case Kind.Shift:
      return { reads: sources, writes: result, checks: false };
    case Kind.MultiplyStep:
      return { reads: sources | CODES, writes: result, checks: false };
    case Kind.Load:
    case Kind.Jump:
    case Kind.Save:
    case Kind.Restore:
      return { reads: sources, writes: result, checks: true };
    case Kind.Store:
      return { reads: sources | data, writes: 0, checks: true };
    case Kind.ReadState:
      return { reads: psr, writes: result, checks: true };
    case Kind.WriteState:
      return { reads: sources, writes: psr, checks: true };
    case Kind.TrapOnCondition:
      return { reads: sources | tested, writes: 0, checks: true };
    case Kind.FloatOperation:
    case Kind.FloatBranch:
      return { reads: 0, writes: 0, checks: true };
    default:
      return { reads: sources, writes: 0, checks: true };
  }
}

/** The form of the condition codes that an instruction sets. */
export function formOf(word: number): Form {
  const { kind } = opcodeOf(word);
  if (kind === Kind.MultiplyStep) return Form.Addition;
  if (kind !== Kind.Arithmetic) return Form.Unknown;
  const operation: Alu = op3(word) & 15;
  if (operation === Alu.AddCarry) return Form.AdditionWithCarry;
  if (operation === Alu.SubtractCarry) return Form.SubtractionWithCarry;
  return operation === Alu.Add ? Form.Addition : Form.Subtraction;
}
