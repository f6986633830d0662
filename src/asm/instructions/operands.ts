// Reads operands by their own shape, before it is known which form of the instruction they fit.
import type { Operand } from "../../isa/operands.js";
import { type Register, SPECIAL_REGISTERS } from "../../isa/registers.js";
import type { Assembly } from "../assembly.js";
import type { Value } from "../expressions/value.js";
import { CLOSE_BRACKET, COMMA, MINUS, OPEN_BRACKET, PLUS } from "../source/characters.js";

/** One bit each, so that a form can accept several. The special registers take the bits above these. */
export const SHAPE = {
  integer: 1,
  float: 2,
  coprocessor: 4,
  value: 8,
  /** A register plus something, without brackets. */
  sum: 16,
  memory: 32,
  alternate: 64,
} as const;

const FIRST_SPECIAL = 128;

export const NO_REGISTER = -1;

/** An operand as written. */
export interface Written {
  shape: number;
  /** The register, or the base of an address. */
  register: number;
  index: number;
  /** The value, or the offset of an address. */
  value: Value | undefined;
  /** The address space of an alternate address. */
  space: Value | undefined;
  start: number;
  end: number;
}

function shapeOfRegister(register: Register): number {
  return register.file === "special"
    ? FIRST_SPECIAL << SPECIAL_REGISTERS.indexOf(register.name)
    : SHAPE[register.file];
}

/** The shapes that may be written for an operand of the instruction table. */
export function shapesFor(operand: Operand): number {
  switch (operand.type) {
    case "register":
      return SHAPE[operand.file];
    case "special":
      return shapeOfRegister({ file: "special", name: operand.name });
    case "source":
      return SHAPE.integer | SHAPE.value;
    case "address":
      return operand.bracketed ? SHAPE.memory : SHAPE.integer | SHAPE.value | SHAPE.sum;
    case "alternate":
      return SHAPE.alternate;
    default:
      return SHAPE.value;
  }
}

const SHAPE_NAMES = [
  "an integer register",
  "a floating-point register",
  "a coprocessor register",
  "a value",
  "a register plus an offset",
  "an address in brackets",
  "an address in brackets and an address space",
  ...SPECIAL_REGISTERS,
];

export function describeShapes(shapes: number): string {
  const names = SHAPE_NAMES.filter((_, bit) => shapes & (1 << bit));
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names[0];
}

/** Takes a register for an address, if one comes next. */
function addressRegister({ scanner, registers }: Assembly): number {
  const start = scanner.mark();
  const register = registers.read();
  if (!register) return NO_REGISTER;
  return register.file === "integer"
    ? register.number
    : scanner.fail("an address needs an integer register", start);
}

/** After a base register: nothing, `+ register`, or `+` or `-` and a value. */
function readOffset(assembly: Assembly, operand: Written): boolean {
  const { scanner, expressions } = assembly;
  if (scanner.accept(PLUS)) operand.index = addressRegister(assembly);
  else if (scanner.peek() !== MINUS) return false;
  if (operand.index === NO_REGISTER) operand.value = expressions.read();
  return true;
}

/** A value, and perhaps `+ register`. */
function readValueFirst(assembly: Assembly, operand: Written): boolean {
  operand.value = assembly.expressions.read();
  if (!assembly.scanner.accept(PLUS)) return false;
  operand.register = addressRegister(assembly);
  return true;
}

function readMemory(assembly: Assembly, operand: Written): void {
  const { scanner, expressions } = assembly;
  operand.register = addressRegister(assembly);
  if (operand.register === NO_REGISTER) readValueFirst(assembly, operand);
  else readOffset(assembly, operand);
  if (!scanner.accept(CLOSE_BRACKET)) {
    const further = scanner.peek() === PLUS || scanner.peek() === MINUS;
    scanner.expected(
      "']'",
      further ? "an address is two registers, or a register and a constant" : undefined,
    );
  }
  operand.shape = SHAPE.memory;
  if (scanner.peek() === COMMA || scanner.atEnd()) return;
  const start = scanner.at;
  if (assembly.registers.read()) scanner.fail("expected ',' before this register", start);
  operand.shape = SHAPE.alternate;
  operand.space = expressions.read();
}

function readOperand(assembly: Assembly): Written {
  const { scanner, registers } = assembly;
  const code = scanner.peek();
  const operand: Written = {
    shape: SHAPE.value,
    register: NO_REGISTER,
    index: NO_REGISTER,
    value: undefined,
    space: undefined,
    start: scanner.at,
    end: 0,
  };
  const register = registers.read();
  if (register?.file === "integer") {
    operand.register = register.number;
    operand.shape = readOffset(assembly, operand) ? SHAPE.sum : SHAPE.integer;
  } else if (register) {
    if (register.file !== "special") operand.register = register.number;
    operand.shape = shapeOfRegister(register);
  } else if (code === OPEN_BRACKET) {
    scanner.at++;
    readMemory(assembly, operand);
  } else if (readValueFirst(assembly, operand)) operand.shape = SHAPE.sum;
  operand.end = scanner.at;
  return operand;
}

export function readOperands(assembly: Assembly): Written[] {
  const { scanner } = assembly;
  const operands: Written[] = [];
  if (scanner.atEnd()) return operands;
  do operands.push(readOperand(assembly));
  while (scanner.accept(COMMA));
  scanner.expectEnd();
  return operands;
}
