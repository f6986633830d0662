// The one table of SPARC V7 instructions. Encoding, decoding and disassembly all follow from it.
import type { OperandName } from "./operands.js";

export type Category =
  | "arithmetic"
  | "load"
  | "store"
  /** ldstub and swap. */
  | "atomic"
  /** On integer, floating-point or coprocessor condition codes. */
  | "branch"
  | "call"
  /** jmpl and rett. */
  | "jump"
  | "window"
  /** rd and wr. */
  | "state"
  | "trap"
  | "fpop"
  | "cpop"
  /** iflush and unimp. */
  | "other";

interface Row {
  category: Category;
  /** The word with every operand field zero. */
  opcode: number;
  /** In assembly order. */
  operands: readonly OperandName[];
  /** If it differs from the name: `ld` stands for five instructions. */
  mnemonic?: string;
  /** Mnemonic suffixes by the value of the condition field. */
  conditions?: readonly string[];
  /** Its constant may be written first, as in `add 1, %o0, %o0`. */
  commutes?: boolean;
  setsIcc?: boolean;
  /** Bytes that a load or store moves. */
  size?: 1 | 2 | 4 | 8;
  privileged?: boolean;
}

const format2 = (op2: number): number => op2 << 22;
const format3 = (op: 2 | 3, op3: number): number => ((op << 30) | (op3 << 19)) >>> 0;

function compute(op3: number, extra: Partial<Row> = {}): Row {
  return { category: "arithmetic", opcode: format3(2, op3), operands: ["rs1", "source", "rd"], ...extra };
}

function access(
  category: Category,
  op3: number,
  size: Row["size"],
  data: OperandName,
  mnemonic?: string,
): Row {
  const alternate = op3 >= 0x10 && op3 < 0x20;
  const address = alternate ? "alternate" : "memory";
  const operands: OperandName[] = category === "store" ? [data, address] : [address, data];
  const privileged = alternate || data === "fq" || data === "cq";
  return { category, opcode: format3(3, op3), operands, size, mnemonic, privileged };
}

function branch(op2: number, mnemonic: string, conditions: string[]): Row {
  return { category: "branch", opcode: format2(op2), operands: ["disp22"], mnemonic, conditions };
}

function read(op3: number, register: OperandName): Row {
  const operands = [register, "rd"] as const;
  return compute(op3, { category: "state", mnemonic: "rd", operands, privileged: register !== "y" });
}

function write(op3: number, register: OperandName): Row {
  const operands = ["rs1", "source", register] as const;
  return compute(op3, { category: "state", mnemonic: "wr", operands, privileged: register !== "y" });
}

function fpop(opf: number, ...operands: OperandName[]): Row {
  const compares = opf >> 4 === 5;
  return { category: "fpop", opcode: format3(2, compares ? 0x35 : 0x34) + (opf << 5), operands };
}

const ICC = "n e le l leu cs neg vs a ne g ge gu cc pos vc".split(" ");
const FCC = "n ne lg ul l ug g u a e ue ge uge le ule o".split(" ");
const CCC = "n 123 12 13 1 23 2 3 a 0 03 02 023 01 013 012".split(" ");

const commutes = { commutes: true };
const setsIcc = { setsIcc: true };
const both = { ...commutes, ...setsIcc };
const shift: Partial<Row> = { operands: ["rs1", "count", "rd"] };
const cpop: Partial<Row> = { category: "cpop", operands: ["opc", "c1", "c2", "cd"] };

const ROWS = {
  unimp: { category: "other", opcode: format2(0), operands: ["imm22"] },
  bicc: branch(2, "b", ICC),
  sethi: { category: "arithmetic", opcode: format2(4), operands: ["imm22", "rd"] },
  fbfcc: branch(6, "fb", FCC),
  cbccc: branch(7, "cb", CCC),
  call: { category: "call", opcode: 0x40000000, operands: ["disp30"] },

  add: compute(0x00, commutes),
  and: compute(0x01, commutes),
  or: compute(0x02, commutes),
  xor: compute(0x03, commutes),
  sub: compute(0x04),
  andn: compute(0x05),
  orn: compute(0x06),
  xnor: compute(0x07, commutes),
  addx: compute(0x08, commutes),
  subx: compute(0x0c),
  addcc: compute(0x10, both),
  andcc: compute(0x11, both),
  orcc: compute(0x12, both),
  xorcc: compute(0x13, both),
  subcc: compute(0x14, setsIcc),
  andncc: compute(0x15, setsIcc),
  orncc: compute(0x16, setsIcc),
  xnorcc: compute(0x17, both),
  addxcc: compute(0x18, both),
  subxcc: compute(0x1c, setsIcc),
  taddcc: compute(0x20, both),
  tsubcc: compute(0x21, setsIcc),
  taddcctv: compute(0x22, both),
  tsubcctv: compute(0x23, setsIcc),
  mulscc: compute(0x24, setsIcc),
  sll: compute(0x25, shift),
  srl: compute(0x26, shift),
  sra: compute(0x27, shift),
  rdy: read(0x28, "y"),
  rdpsr: read(0x29, "psr"),
  rdwim: read(0x2a, "wim"),
  rdtbr: read(0x2b, "tbr"),
  wry: write(0x30, "y"),
  wrpsr: write(0x31, "psr"),
  wrwim: write(0x32, "wim"),
  wrtbr: write(0x33, "tbr"),
  cpop1: compute(0x36, cpop),
  cpop2: compute(0x37, cpop),
  jmpl: compute(0x38, { category: "jump", operands: ["target", "rd"] }),
  rett: compute(0x39, { category: "jump", operands: ["target"], privileged: true }),
  ticc: compute(0x3a, { category: "trap", operands: ["target"], mnemonic: "t", conditions: ICC }),
  iflush: compute(0x3b, { category: "other", operands: ["target"] }),
  save: compute(0x3c, { category: "window", commutes: true }),
  restore: compute(0x3d, { category: "window" }),

  ld: access("load", 0x00, 4, "rd"),
  ldub: access("load", 0x01, 1, "rd"),
  lduh: access("load", 0x02, 2, "rd"),
  ldd: access("load", 0x03, 8, "rdPair"),
  st: access("store", 0x04, 4, "rd"),
  stb: access("store", 0x05, 1, "rd"),
  sth: access("store", 0x06, 2, "rd"),
  std: access("store", 0x07, 8, "rdPair"),
  ldsb: access("load", 0x09, 1, "rd"),
  ldsh: access("load", 0x0a, 2, "rd"),
  ldstub: access("atomic", 0x0d, 1, "rd"),
  swap: access("atomic", 0x0f, 4, "rd"),
  lda: access("load", 0x10, 4, "rd"),
  lduba: access("load", 0x11, 1, "rd"),
  lduha: access("load", 0x12, 2, "rd"),
  ldda: access("load", 0x13, 8, "rdPair"),
  sta: access("store", 0x14, 4, "rd"),
  stba: access("store", 0x15, 1, "rd"),
  stha: access("store", 0x16, 2, "rd"),
  stda: access("store", 0x17, 8, "rdPair"),
  ldsba: access("load", 0x19, 1, "rd"),
  ldsha: access("load", 0x1a, 2, "rd"),
  ldstuba: access("atomic", 0x1d, 1, "rd"),
  swapa: access("atomic", 0x1f, 4, "rd"),
  ldf: access("load", 0x20, 4, "sd", "ld"),
  ldfsr: access("load", 0x21, 4, "fsr", "ld"),
  lddf: access("load", 0x23, 8, "dd", "ldd"),
  stf: access("store", 0x24, 4, "sd", "st"),
  stfsr: access("store", 0x25, 4, "fsr", "st"),
  stdfq: access("store", 0x26, 8, "fq", "std"),
  stdf: access("store", 0x27, 8, "dd", "std"),
  ldc: access("load", 0x30, 4, "cd", "ld"),
  ldcsr: access("load", 0x31, 4, "csr", "ld"),
  lddc: access("load", 0x33, 8, "cdPair", "ldd"),
  stc: access("store", 0x34, 4, "cd", "st"),
  stcsr: access("store", 0x35, 4, "csr", "st"),
  stdcq: access("store", 0x36, 8, "cq", "std"),
  stdc: access("store", 0x37, 8, "cdPair", "std"),

  fmovs: fpop(0x01, "s2", "sd"),
  fnegs: fpop(0x05, "s2", "sd"),
  fabss: fpop(0x09, "s2", "sd"),
  fsqrts: fpop(0x29, "s2", "sd"),
  fsqrtd: fpop(0x2a, "d2", "dd"),
  fsqrtq: fpop(0x2b, "q2", "qd"),
  fadds: fpop(0x41, "s1", "s2", "sd"),
  faddd: fpop(0x42, "d1", "d2", "dd"),
  faddq: fpop(0x43, "q1", "q2", "qd"),
  fsubs: fpop(0x45, "s1", "s2", "sd"),
  fsubd: fpop(0x46, "d1", "d2", "dd"),
  fsubq: fpop(0x47, "q1", "q2", "qd"),
  fmuls: fpop(0x49, "s1", "s2", "sd"),
  fmuld: fpop(0x4a, "d1", "d2", "dd"),
  fmulq: fpop(0x4b, "q1", "q2", "qd"),
  fdivs: fpop(0x4d, "s1", "s2", "sd"),
  fdivd: fpop(0x4e, "d1", "d2", "dd"),
  fdivq: fpop(0x4f, "q1", "q2", "qd"),
  fcmps: fpop(0x51, "s1", "s2"),
  fcmpd: fpop(0x52, "d1", "d2"),
  fcmpq: fpop(0x53, "q1", "q2"),
  fcmpes: fpop(0x55, "s1", "s2"),
  fcmped: fpop(0x56, "d1", "d2"),
  fcmpeq: fpop(0x57, "q1", "q2"),
  fitos: fpop(0xc4, "s2", "sd"),
  fdtos: fpop(0xc6, "d2", "sd"),
  fqtos: fpop(0xc7, "q2", "sd"),
  fitod: fpop(0xc8, "s2", "dd"),
  fstod: fpop(0xc9, "s2", "dd"),
  fqtod: fpop(0xcb, "q2", "dd"),
  fitoq: fpop(0xcc, "s2", "qd"),
  fstoq: fpop(0xcd, "s2", "qd"),
  fdtoq: fpop(0xce, "d2", "qd"),
  fstoi: fpop(0xd1, "s2", "sd"),
  fdtoi: fpop(0xd2, "d2", "sd"),
  fqtoi: fpop(0xd3, "q2", "sd"),
} satisfies Record<string, Row>;

/** The architecture manual's names, which tell `ldf` from `ld`. */
export type InstructionName = keyof typeof ROWS;

export interface Instruction extends Row {
  name: InstructionName;
  mnemonic: string;
}

export const INSTRUCTIONS = Object.fromEntries(
  Object.entries<Row>(ROWS).map(([name, row]) => [name, { ...row, name, mnemonic: row.mnemonic ?? name }]),
) as Record<InstructionName, Instruction>;
