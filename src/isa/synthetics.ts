// Other ways to write instructions. `set` is not here: the assembler picks its words by the value.
import { IMMEDIATE_BIT } from "./fields.js";
import type { InstructionName } from "./instructions.js";
import type { OperandName } from "./operands.js";
import { I7, O7 } from "./registers.js";

/** A mnemonic, its operands, the instruction it stands for, and the fields that it fixes; the rest are zero. */
export type Synthetic = readonly [string, readonly OperandName[], InstructionName, number?];

const constant = (value: number): number => IMMEDIATE_BIT | value;
const from = (register: number): number => register << 14;
const into = (register: number): number => register << 25;

/** Shown by the disassembler, which takes the first that fits a word. */
export const PREFERRED: readonly Synthetic[] = [
  ["nop", [], "sethi"],
  ["ret", [], "jmpl", from(I7) | constant(8)],
  ["retl", [], "jmpl", from(O7) | constant(8)],
  ["jmp", ["target"], "jmpl"],
  ["call", ["target"], "jmpl", into(O7)],
  ["save", [], "save"],
  ["restore", [], "restore"],
  ["cmp", ["rs1", "source"], "subcc"],
  ["tst", ["rs1"], "orcc"],
  ["btst", ["simm13", "rs1"], "andcc"],
  ["btst", ["rs1", "rs2"], "andcc"],
  ["clr", ["rd"], "or"],
  ["mov", ["source", "rd"], "or"],
  ["clr", ["memory"], "st"],
  ["clrb", ["memory"], "stb"],
  ["clrh", ["memory"], "sth"],
  ["inc", ["rs1AndRd"], "add", constant(1)],
  ["dec", ["rs1AndRd"], "sub", constant(1)],
  ["inccc", ["rs1AndRd"], "addcc", constant(1)],
  ["deccc", ["rs1AndRd"], "subcc", constant(1)],
  ["neg", ["rs2AndRd"], "sub"],
  ["neg", ["rs2", "rd"], "sub"],
  ["not", ["rs1AndRd"], "xnor"],
  ["not", ["rs1", "rd"], "xnor"],
];

/** Accepted by the assembler only. */
export const ACCEPTED: readonly Synthetic[] = [
  ["inc", ["simm13", "rs1AndRd"], "add"],
  ["dec", ["simm13", "rs1AndRd"], "sub"],
  ["inccc", ["simm13", "rs1AndRd"], "addcc"],
  ["deccc", ["simm13", "rs1AndRd"], "subcc"],
  ["bset", ["source", "rs1AndRd"], "or"],
  ["bclr", ["source", "rs1AndRd"], "andn"],
  ["btog", ["source", "rs1AndRd"], "xor"],
  ["call", ["disp30", "ignored"], "call"],
  ["call", ["target", "ignored"], "jmpl", into(O7)],
  ["unimp", [], "unimp"],
  ["spill", ["rd", "memory"], "st"],
  ["spilld", ["rdPair", "memory"], "std"],
  ["cpop1", ["indexed", "rd"], "cpop1"],
  ["cpop2", ["indexed", "rd"], "cpop2"],
  ...(["y", "psr", "wim", "tbr"] as const).flatMap((register): Synthetic[] => [
    ["mov", [register, "rd"], `rd${register}`],
    ["mov", ["source", register], `wr${register}`],
    ["mov", ["rs1", "source", register], `wr${register}`],
    ["wr", ["source", register], `wr${register}`],
  ]),
];

const CONDITION_SYNONYMS = { "": "a", nz: "ne", z: "e", geu: "cc", lu: "cs", eq: "e", gt: "g", lt: "l" };

/**
 * Other names for a mnemonic in all its forms. V7 calls the widest floating-point format x and V8 calls it q;
 * the conversions are left out, since V9 gave names such as fdtox to other instructions.
 */
export const SYNONYMS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    Object.entries(CONDITION_SYNONYMS).flatMap(([synonym, suffix]) => [
      [`b${synonym}`, `b${suffix}`],
      [`t${synonym}`, `t${suffix}`],
    ]),
  ),
  ...Object.fromEntries(
    "fsqrtq faddq fsubq fmulq fdivq fcmpq fcmpeq".split(" ").map((quad) => [quad.replace(/q$/, "x"), quad]),
  ),
  fb: "fba",
  fbnz: "fbne",
  fbz: "fbe",
  cb: "cba",
  stub: "stb",
  stsb: "stb",
  stuh: "sth",
  stsh: "sth",
  stuba: "stba",
  stsba: "stba",
  stuha: "stha",
  stsha: "stha",
  stn: "st",
  flush: "iflush",
};
