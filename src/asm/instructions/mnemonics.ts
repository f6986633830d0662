// The instruction table, arranged for matching.
import { type Form, formsByMnemonic } from "../../isa/forms.js";
import { OPERANDS } from "../../isa/operands.js";
import { type Field, MASK13, SIMM13 } from "../fields.js";
import { shapesFor } from "./operands.js";

export interface Pattern {
  form: Form;
  /** For each operand, the shapes that it accepts. */
  shapes: number[];
  /** The field for its 13-bit constant. */
  constant: Field;
  isQuad: boolean;
}

export interface Mnemonic {
  name: string;
  patterns: Pattern[];
  /** The same with ",a". */
  annulled: Mnemonic | undefined;
}

const BITWISE = /^(and|or|xor|xnor|wr)/;

function patternOf(form: Form): Pattern {
  const { instruction, mnemonic, operands } = form;
  const masks = BITWISE.test(instruction.name) && !(mnemonic === "mov" && instruction.name === "or");
  const isQuad = operands.some((operand) => operand.type === "register" && operand.span === 4);
  return { form, shapes: operands.map(shapesFor), constant: masks ? MASK13 : SIMM13, isQuad };
}

/** Its operands are those of `mov value, rd`; set.ts picks its words. */
export const SET = "set";

function buildTable(): Map<string, Mnemonic> {
  const forms = formsByMnemonic();
  const [move] = forms.get("mov") ?? [];
  forms.set(SET, [{ ...move, mnemonic: SET, operands: [OPERANDS.simm13, OPERANDS.rd] }]);
  const mnemonic = (name: string): Mnemonic => ({
    name,
    patterns: (forms.get(name) ?? []).map(patternOf),
    annulled: forms.has(`${name},a`) ? mnemonic(`${name},a`) : undefined,
  });
  return new Map(
    [...forms.keys()].filter((name) => !name.includes(",")).map((name) => [name, mnemonic(name)]),
  );
}

let table: Map<string, Mnemonic> | undefined;

export function mnemonicTable(): Map<string, Mnemonic> {
  return (table ??= buildTable());
}
