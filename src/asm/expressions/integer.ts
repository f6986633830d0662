// GNU as computes in 64 bits. Nearly every value is small, so it is a bigint only if a number cannot hold it.
import { fail } from "../../base/diagnostics.js";

export type Integer = number | bigint;

export type UnaryOperator = "-" | "+" | "~";

/** By how tightly each binds. Unlike in C, shifts go with `*`, and the bitwise operators come before `+`. */
export const PRECEDENCE = {
  "*": 6,
  "/": 6,
  "%": 6,
  "<<": 6,
  ">>": 6,
  "|": 5,
  "&": 5,
  "^": 5,
  "+": 4,
  "-": 4,
  "==": 3,
  "<>": 3,
  "<": 3,
  "<=": 3,
  ">": 3,
  ">=": 3,
  "&&": 2,
  "||": 1,
} as const;

export type BinaryOperator = keyof typeof PRECEDENCE;

export function narrowed(value: bigint): Integer {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

const wrapped = (value: bigint): Integer => narrowed(BigInt.asIntN(64, value));

/** The low 32 bits, signed. */
export function low32(value: Integer): number {
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}

export function applyUnary(operator: UnaryOperator, value: Integer): Integer {
  if (operator === "+") return value;
  // Not wrapped, so that `.octa` can take a negative number.
  const negated = typeof value === "number" ? 0 - value : -value;
  return operator === "-" ? negated : applyBinary("-", negated, 1);
}

/** Undefined if 53 bits might not be enough. */
function applyToNumbers(operator: BinaryOperator, a: number, b: number): number | undefined {
  const words = (a | 0) === a && (b | 0) === b;
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b + 0;
    case "/":
      return (a - (a % b)) / b + 0;
    case "%":
      return (a % b) + 0;
    case "<<":
      return b >= 0 && b < 31 ? a * (1 << b) : undefined;
    case ">>":
      return a >= 0 && b >= 0 && b < 31 ? Math.floor(a / (1 << b)) : undefined;
    case "&":
      return words || (b >= 0 && (b | 0) === b) ? a & b : undefined;
    case "|":
      return words ? a | b : undefined;
    case "^":
      return words ? a ^ b : undefined;
    default:
      return undefined;
  }
}

/** A comparison that holds is -1, but `&&` and `||` give 1. */
function applyToBigints(operator: BinaryOperator, a: bigint, b: bigint): Integer {
  const truth = (holds: boolean): number => (holds ? -1 : 0);
  switch (operator) {
    case "+":
      return wrapped(a + b);
    case "-":
      return wrapped(a - b);
    case "*":
      return wrapped(a * b);
    case "/":
      return wrapped(a / b);
    case "%":
      return wrapped(a % b);
    case "<<":
      return b >= 0 && b < 64 ? wrapped(a << b) : 0;
    case ">>":
      return b >= 0 && b < 64 ? wrapped(BigInt.asUintN(64, a) >> b) : 0;
    case "&":
      return wrapped(a & b);
    case "|":
      return wrapped(a | b);
    case "^":
      return wrapped(a ^ b);
    case "==":
      return truth(a === b);
    case "<>":
      return truth(a !== b);
    case "<":
      return truth(a < b);
    case "<=":
      return truth(a <= b);
    case ">":
      return truth(a > b);
    case ">=":
      return truth(a >= b);
    case "&&":
      return Number(a !== 0n && b !== 0n);
    case "||":
      return Number(a !== 0n || b !== 0n);
  }
}

export function applyBinary(operator: BinaryOperator, a: Integer, b: Integer): Integer {
  if ((operator === "/" || operator === "%") && (typeof b === "number" ? b : wrapped(b)) === 0) {
    fail("division by zero");
  }
  if (typeof a === "number" && typeof b === "number") {
    const result = applyToNumbers(operator, a, b);
    if (result !== undefined && Number.isSafeInteger(result)) return result;
  }
  return applyToBigints(operator, BigInt.asIntN(64, BigInt(a)), BigInt.asIntN(64, BigInt(b)));
}

/** `.octa` takes the widest numbers: 128 binary digits and a prefix. */
const LONGEST_NUMBER = 140;

/** Reads a number as C writes it, or in binary. Undefined if the word is not one. */
export function parseInteger(word: string): Integer | undefined {
  if (word.length > LONGEST_NUMBER) return undefined;
  const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l{0,2}$/i.exec(word)?.[1];
  if (digits === undefined) return undefined;
  const text = digits.replace(/^0(?=\d)/, "0o");
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

/** For messages: in decimal, and in hexadecimal too if it is large. */
export function showInteger(value: Integer): string {
  return value > 0xffff ? `${value} (0x${value.toString(16)})` : String(value);
}
