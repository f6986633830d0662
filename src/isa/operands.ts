import { IMMEDIATE_BIT } from "./fields.js";
import type { SpecialRegister } from "./registers.js";

/** A register in the field `shifts` bits up; in two fields for `inc %o0`, which names it once. */
export interface RegisterOperand {
  type: "register";
  file: "integer" | "float" | "coprocessor";
  shifts: readonly number[];
  /** How many registers it spans. Its number should be a multiple of this. */
  span: 1 | 2 | 4;
}

/** The legal values of a numeric field. */
export interface Range {
  min: number;
  max: number;
}

export type Operand =
  | RegisterOperand
  /** Written out, but encoded by the opcode. */
  | { type: "special"; name: SpecialRegister }
  /** An integer register in rs2, or an immediate. */
  | ({ type: "source" } & Range)
  /** rs1 plus rs2 or an immediate, either of which may be left out; bracketed if it names memory. */
  | ({ type: "address"; bracketed: boolean } & Range)
  /** `[rs1 + rs2] asi`. */
  | { type: "alternate" }
  /** A number in a field `bits` wide and `shift` bits up; `flag` is set with it. */
  | ({ type: "immediate"; bits: number; shift: number; flag: number } & Range)
  /** A code address, held as a distance in words. */
  | { type: "displacement"; bits: 22 | 30 }
  /** The argument count of `call f, 0`, which is not encoded. */
  | { type: "ignored" };

const [RD, RS1, RS2] = [25, 14, 0];
const SIMM13: Range = { min: -4096, max: 4095 };

function register(file: RegisterOperand["file"], span: 1 | 2 | 4, ...shifts: number[]): RegisterOperand {
  return { type: "register", file, shifts, span };
}

function unsigned(bits: number, shift: number): Operand & Range {
  return { type: "immediate", bits, shift, flag: 0, min: 0, max: 2 ** bits - 1 };
}

const special = (name: SpecialRegister): Operand => ({ type: "special", name });

/** The operands, by the names that the instruction table uses. */
export const OPERANDS = {
  rd: register("integer", 1, RD),
  rdPair: register("integer", 2, RD),
  rs1: register("integer", 1, RS1),
  rs2: register("integer", 1, RS2),
  rs1AndRd: register("integer", 1, RS1, RD),
  rs2AndRd: register("integer", 1, RS2, RD),
  sd: register("float", 1, RD),
  s1: register("float", 1, RS1),
  s2: register("float", 1, RS2),
  dd: register("float", 2, RD),
  d1: register("float", 2, RS1),
  d2: register("float", 2, RS2),
  qd: register("float", 4, RD),
  q1: register("float", 4, RS1),
  q2: register("float", 4, RS2),
  cd: register("coprocessor", 1, RD),
  cdPair: register("coprocessor", 2, RD),
  c1: register("coprocessor", 1, RS1),
  c2: register("coprocessor", 1, RS2),
  source: { type: "source", ...SIMM13 },
  count: { type: "source", min: 0, max: 31 },
  memory: { type: "address", bracketed: true, ...SIMM13 },
  indexed: { type: "address", bracketed: true, min: 0, max: 0 },
  target: { type: "address", bracketed: false, ...SIMM13 },
  alternate: { type: "alternate" },
  simm13: { type: "immediate", bits: 13, shift: 0, flag: IMMEDIATE_BIT, ...SIMM13 },
  imm22: unsigned(22, 0),
  opc: unsigned(9, 5),
  disp22: { type: "displacement", bits: 22 },
  disp30: { type: "displacement", bits: 30 },
  ignored: { type: "ignored" },
  y: special("%y"),
  psr: special("%psr"),
  wim: special("%wim"),
  tbr: special("%tbr"),
  fsr: special("%fsr"),
  fq: special("%fq"),
  csr: special("%csr"),
  cq: special("%cq"),
} as const satisfies Record<string, Operand>;

export type OperandName = keyof typeof OPERANDS;
