// `set value, rd`, with the words that GNU as picks.
import { encodeBase, encodeRegister } from "../../isa/encode.js";
import { IMMEDIATE_BIT } from "../../isa/fields.js";
import { INSTRUCTIONS } from "../../isa/instructions.js";
import { OPERANDS } from "../../isa/operands.js";
import type { Assembly } from "../assembly.js";
import { low32, showInteger } from "../expressions/integer.js";
import { HI, LO } from "../expressions/modifiers.js";
import { isConstant, modified } from "../expressions/value.js";
import { fits, IMM22, SIMM13 } from "../fields.js";
import type { Written } from "./operands.js";

export function emitSet(
  assembly: Assembly,
  [{ value = 0, start, end }, { register }]: readonly Written[],
): void {
  const { scanner, sections, hazards } = assembly;
  const known = isConstant(value);
  if (known && (value < -(2 ** 31) || value >= 2 ** 32)) {
    const message = `${showInteger(value)} does not fit in a register, which holds -2147483648 to 4294967295`;
    assembly.reporter.warning(
      scanner.place(start, end),
      `${message}; it becomes ${showInteger(low32(value) >>> 0)}`,
    );
  }
  const destination = encodeRegister(OPERANDS.rd, register);
  const or = INSTRUCTIONS.or.opcode | destination | IMMEDIATE_BIT;
  const emit = (instruction: "sethi" | "or", word: number): void => {
    sections.current.word(word);
    hazards.after(INSTRUCTIONS[instruction], word);
  };
  if (known && fits(SIMM13, low32(value))) {
    return emit("or", or | assembly.encodeField(SIMM13, low32(value), start, end));
  }
  const needsLow = !known || (low32(value) & 0x3ff) !== 0;
  if (needsLow) hazards.beforeLongSet();
  emit(
    "sethi",
    INSTRUCTIONS.sethi.opcode | destination | assembly.encodeField(IMM22, modified(HI, value), start, end),
  );
  if (needsLow)
    emit("or", or | encodeBase(register) | assembly.encodeField(SIMM13, modified(LO, value), start, end));
}
