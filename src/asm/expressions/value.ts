// What an expression is worth when its statement is read: a number if that is known, else a recipe for later.
// Folding goes as far as it does in GNU as and no further, since `set` picks its words by the result.
import type { AsmSymbol } from "../symbols.js";
import { applyBinary, applyUnary, type BinaryOperator, type Integer, type UnaryOperator } from "./integer.js";
import { foldModifier, type Modifier } from "./modifiers.js";

export interface Reference {
  kind: "reference";
  symbol: AsmSymbol;
  addend: number;
}

interface Modified {
  kind: "modified";
  modifier: Modifier;
  operand: Value;
}

interface Binary {
  kind: "binary";
  operator: BinaryOperator;
  left: Value;
  right: Value;
}

export type Value = Integer | Reference | Modified | Binary;

export function isConstant<T extends object>(value: Integer | T): value is Integer {
  return typeof value !== "object";
}

export function reference(symbol: AsmSymbol, addend = 0): Reference {
  return { kind: "reference", symbol, addend };
}

/** A use of a symbol. A constant stands for its present value, whatever is assigned to it later. */
export function valueOf(symbol: AsmSymbol): Value {
  if (symbol.kind === "equate" && isConstant(symbol.value)) return symbol.value;
  symbol.referenced = true;
  return reference(symbol);
}

/** The distance between two symbols, if nothing of unknown size lies between them. */
export function fixedDistance(to: AsmSymbol, from: AsmSymbol): number | undefined {
  return to.fragment !== undefined && to.fragment === from.fragment ? to.offset - from.offset : undefined;
}

export function binary(operator: BinaryOperator, left: Value, right: Value): Value {
  if (isConstant(left)) {
    if (isConstant(right)) return applyBinary(operator, left, right);
    if (operator === "+") return binary(operator, right, left);
  } else if (left.kind === "reference" && (operator === "+" || operator === "-")) {
    if (typeof right === "number")
      return reference(left.symbol, left.addend + (operator === "+" ? right : -right));
    if (operator === "-" && !isConstant(right) && right.kind === "reference") {
      const distance = fixedDistance(left.symbol, right.symbol);
      if (distance !== undefined) return distance + left.addend - right.addend;
    }
  }
  return { kind: "binary", operator, left, right };
}

export function unary(operator: UnaryOperator, operand: Value): Value {
  if (isConstant(operand)) return applyUnary(operator, operand);
  if (operator === "+") return operand;
  return operator === "-" ? binary("-", 0, operand) : binary("^", operand, -1);
}

export function modified(modifier: Modifier, operand: Value): Value {
  return isConstant(operand) ? foldModifier(modifier, operand) : { kind: "modified", modifier, operand };
}
