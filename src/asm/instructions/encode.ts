// Operands to the bits of an instruction word.
import { encodeBase, encodeIndex, encodeRegister } from "../../isa/encode.js";
import { IMMEDIATE_BIT } from "../../isa/fields.js";
import { type Operand, OPERANDS, type RegisterOperand } from "../../isa/operands.js";
import { G0, registerName } from "../../isa/registers.js";
import type { Assembly } from "../assembly.js";
import { ASI, COPROCESSOR_OPCODE, DISP22, DISP30, type Field, IMM22, SHIFT_COUNT } from "../fields.js";
import { failAt } from "../source/reporter.js";
import type { Pattern } from "./mnemonics.js";
import { NO_REGISTER, type Written } from "./operands.js";

function refuseMisaligned(assembly: Assembly, { file, span }: RegisterOperand, written: Written): void {
  const place = assembly.scanner.place(written.start, written.end);
  const aligned = written.register - (written.register % span);
  if (file === "float") {
    const needs =
      span === 2 ? "a double needs an even register" : "a quad needs a register that is a multiple of 4";
    failAt(place, `${needs}, not %f${written.register}`, { help: `use %f${aligned}` });
  }
  const name = (register: number): string => (file === "integer" ? registerName(register) : `%c${register}`);
  assembly.reporter.warning(
    place,
    `a double word needs an even register, but ${name(written.register)} is odd`,
    {
      help: `a pair starts at an even register, such as ${name(aligned)} with ${name(aligned + 1)}`,
    },
  );
}

function encodeValue(assembly: Assembly, field: Field, { value = 0, start, end }: Written): number {
  return assembly.encodeField(field, value, start, end);
}

function encodeAddress(assembly: Assembly, field: Field, written: Written): number {
  const base = encodeBase(written.register === NO_REGISTER ? G0 : written.register);
  if (written.value !== undefined) return base | IMMEDIATE_BIT | encodeValue(assembly, field, written);
  return base | encodeIndex(written.index === NO_REGISTER ? G0 : written.index);
}

/** An address whose instruction has no room for a constant. */
function encodeIndexed(assembly: Assembly, field: Field, written: Written): number {
  if (written.value === undefined) return encodeAddress(assembly, field, written);
  return failAt(
    assembly.scanner.place(written.start, written.end),
    "this address cannot have a constant offset",
    {
      help: "put the offset in a register",
    },
  );
}

function encodeOperand(
  assembly: Assembly,
  { constant }: Pattern,
  operand: Operand,
  written: Written,
): number {
  switch (operand.type) {
    case "register":
      if (written.register & (operand.span - 1)) refuseMisaligned(assembly, operand, written);
      return encodeRegister(operand, written.register);
    case "source":
      if (written.value === undefined) return encodeIndex(written.register);
      return (
        IMMEDIATE_BIT | encodeValue(assembly, operand === OPERANDS.count ? SHIFT_COUNT : constant, written)
      );
    case "address":
      return (operand === OPERANDS.indexed ? encodeIndexed : encodeAddress)(assembly, constant, written);
    case "alternate": {
      const { space = 0, start, end } = written;
      return encodeIndexed(assembly, constant, written) | assembly.encodeField(ASI, space, start, end);
    }
    case "immediate": {
      const field =
        operand === OPERANDS.imm22 ? IMM22 : operand === OPERANDS.opc ? COPROCESSOR_OPCODE : constant;
      return operand.flag | encodeValue(assembly, field, written);
    }
    case "displacement":
      return encodeValue(assembly, operand.bits === 22 ? DISP22 : DISP30, written);
    case "special":
    case "ignored":
      return 0;
  }
}

export function encodeInstruction(
  assembly: Assembly,
  pattern: Pattern,
  operands: readonly Written[],
): number {
  const { form } = pattern;
  let word = form.bits | 0;
  for (let index = 0; index < operands.length; index++) {
    word |= encodeOperand(assembly, pattern, form.operands[index], operands[index]);
  }
  return word;
}
