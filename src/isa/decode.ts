import { op, op2, op3, opf } from "./fields.js";
import { INSTRUCTIONS, type Instruction } from "./instructions.js";

/** Numbers the opcodes densely. Only the fields that the processor looks at count. */
function keyOf(word: number): number {
  const format = op(word);
  if (format < 2) return format === 0 ? op2(word) : 8;
  const code = op3(word);
  if (format === 2 && (code === 0x34 || code === 0x35)) return 256 + (code & 1) * 512 + opf(word);
  return format * 64 + code;
}

const BY_KEY = new Array<Instruction | undefined>(256 + 2 * 512).fill(undefined);
for (const instruction of Object.values(INSTRUCTIONS)) BY_KEY[keyOf(instruction.opcode)] = instruction;

/** The instruction in a word, or undefined if V7 has none such. Operands are read with fields.ts. */
export function decode(word: number): Instruction | undefined {
  return BY_KEY[keyOf(word)];
}

/** Whether the word is an FPop, known or not: an unknown one traps in the FPU, not as an illegal instruction. */
export function isFpop(word: number): boolean {
  return keyOf(word) >= 256;
}
