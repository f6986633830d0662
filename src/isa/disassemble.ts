import { hex } from "../base/units.js";
import { decode } from "./decode.js";
import * as encode from "./encode.js";
import { asi, hasImmediate, rs1, rs2, simm13, transferTarget } from "./fields.js";
import { type Form, plainForms, syntheticForm } from "./forms.js";
import type { Instruction } from "./instructions.js";
import type { Operand, Range } from "./operands.js";
import { G0, registerName } from "./registers.js";
import { PREFERRED } from "./synthetics.js";

export interface Disassembly {
  /** ".word" if no assembly line gives this word. */
  mnemonic: string;
  operands: string;
  /** Where a branch or call goes. */
  target?: number;
}

export interface DisassemblyOptions {
  /** Show `mov` and `ret` rather than `or` and `jmpl`. True if absent. */
  synthetic?: boolean;
  /** Writes the target of a branch or call; in hexadecimal if absent. */
  label?(target: number): string;
}

/** An operand's text, and the bits that assembling this text would give. */
type Shown = [text: string, bits: number];

function number(value: number): string {
  if (Math.abs(value) < 256) return String(value);
  return `${value < 0 ? "-" : ""}0x${Math.abs(value).toString(16)}`;
}

function showSource(word: number, { min, max }: Range): Shown {
  if (!hasImmediate(word)) return [registerName(rs2(word)), encode.encodeIndex(rs2(word))];
  const value = Math.min(Math.max(simm13(word), min), max);
  return [number(value), encode.encodeConstant(value)];
}

function showAddress(word: number, range: Range): Shown {
  const [source, bits] = showSource(word, range);
  const base = registerName(rs1(word));
  let text = source.startsWith("-") ? `${base} - ${source.slice(1)}` : `${base} + ${source}`;
  if (hasImmediate(word) && rs1(word) === G0) text = source;
  else if (!hasImmediate(word) && rs2(word) === G0) text = base;
  return [text, bits | encode.encodeBase(rs1(word))];
}

function show(operand: Operand, word: number, target: () => string): Shown {
  switch (operand.type) {
    case "register": {
      const register = (word >>> operand.shifts[0]) & 31;
      const prefix = operand.file === "float" ? "%f" : "%c";
      const name = operand.file === "integer" ? registerName(register) : `${prefix}${register}`;
      return [name, encode.encodeRegister(operand, register)];
    }
    case "special":
      return [operand.name, 0];
    case "source":
      return showSource(word, operand);
    case "address": {
      const [text, bits] = showAddress(word, operand);
      return [operand.bracketed ? `[${text}]` : text, bits];
    }
    case "alternate": {
      const [text, bits] = showAddress(word & ~encode.encodeConstant(0), { min: 0, max: 0 });
      return [`[${text}] ${asi(word)}`, bits | encode.encodeAsi(asi(word))];
    }
    case "immediate": {
      const value = operand.min < 0 ? simm13(word) : (word >>> operand.shift) & operand.max;
      return [number(value), encode.encodeImmediate(operand, value)];
    }
    case "displacement":
      return [target(), word & (2 ** operand.bits - 1)];
    case "ignored":
      return ["0", 0];
  }
}

const candidates = new Map<Instruction, { plain: Form[]; all: Form[] }>();

function formsOf(instruction: Instruction, synthetic: boolean): Form[] {
  let forms = candidates.get(instruction);
  if (!forms) {
    const plain = plainForms(instruction);
    const preferred = PREFERRED.filter(([, , name]) => name === instruction.name).map(syntheticForm);
    candidates.set(instruction, (forms = { plain, all: [...preferred, ...plain] }));
  }
  return synthetic ? forms.all : forms.plain;
}

/** The assembly line for the word at `address`. Assembling it gives the same word back. */
export function disassemble(word: number, address: number, options: DisassemblyOptions = {}): Disassembly {
  const instruction = decode(word);
  const transfers = instruction?.category === "branch" || instruction?.category === "call";
  const target = transfers ? transferTarget(word, address) : undefined;
  const label = (): string => (options.label ?? hex)(target ?? 0);
  for (const form of instruction ? formsOf(instruction, options.synthetic ?? true) : []) {
    if ((word & form.bits) >>> 0 !== form.bits) continue;
    const shown = form.operands.map((operand) => show(operand, word, label));
    if (shown.reduce((bits, [, more]) => bits | more, form.bits) >>> 0 !== word >>> 0) continue;
    const texts = shown.map(([text]) => text);
    if (form.mnemonic === "sethi") texts[0] = `%hi(${hex(word << 10, 1)})`;
    // `call 8` would read as a direct call.
    if (form.instruction.name === "jmpl" && form.mnemonic === "call" && !texts[0].startsWith("%")) continue;
    return { mnemonic: form.mnemonic, operands: texts.join(", "), target };
  }
  return { mnemonic: ".word", operands: hex(word) };
}

/** The same as one string: "add %o0, 1, %o1". */
export function disassembleLine(word: number, address: number, options?: DisassemblyOptions): string {
  const { mnemonic, operands } = disassemble(word, address, options);
  return `${mnemonic} ${operands}`.trimEnd();
}
