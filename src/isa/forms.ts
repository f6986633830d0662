import { ANNUL_BIT } from "./fields.js";
import { INSTRUCTIONS, type Instruction } from "./instructions.js";
import { OPERANDS, type Operand, type OperandName } from "./operands.js";
import { ACCEPTED, PREFERRED, SYNONYMS, type Synthetic } from "./synthetics.js";

/** One way to write an instruction. */
export interface Form {
  /** With its condition and annul suffix: "bne,a". */
  mnemonic: string;
  operands: readonly Operand[];
  /** The word with every operand field zero. */
  bits: number;
  instruction: Instruction;
}

function form(mnemonic: string, operands: readonly OperandName[], instruction: Instruction, fixed = 0): Form {
  const bits = (instruction.opcode | fixed) >>> 0;
  return { mnemonic, operands: operands.map((name) => OPERANDS[name]), bits, instruction };
}

/** An instruction as the table gives it, once for each condition and annul bit. */
export function plainForms(instruction: Instruction): Form[] {
  const { mnemonic, operands, conditions, category } = instruction;
  if (!conditions) return [form(mnemonic, operands, instruction)];
  return conditions.flatMap((suffix, code) => {
    const plain = form(mnemonic + suffix, operands, instruction, code << 25);
    if (category !== "branch") return [plain];
    return [plain, form(`${plain.mnemonic},a`, operands, instruction, (code << 25) | ANNUL_BIT)];
  });
}

export function syntheticForm([mnemonic, operands, name, fixed]: Synthetic): Form {
  return form(mnemonic, operands, INSTRUCTIONS[name], fixed);
}

/** Every form that the assembler accepts, by mnemonic, in the order to try them. */
export function formsByMnemonic(): Map<string, Form[]> {
  const instructions = Object.values(INSTRUCTIONS);
  const commuted = instructions.filter((instruction) => instruction.commutes);
  const forms = new Map<string, Form[]>();
  for (const each of [
    ...instructions.flatMap(plainForms),
    ...commuted.map((instruction) => form(instruction.mnemonic, ["simm13", "rs1", "rd"], instruction)),
    ...[...PREFERRED, ...ACCEPTED].map(syntheticForm),
  ]) {
    forms.set(each.mnemonic, [...(forms.get(each.mnemonic) ?? []), each]);
  }
  for (const [synonym, mnemonic] of Object.entries(SYNONYMS)) {
    for (const annul of ["", ",a"]) {
      const same = forms.get(mnemonic + annul);
      if (same) forms.set(synonym + annul, same);
    }
  }
  return forms;
}
