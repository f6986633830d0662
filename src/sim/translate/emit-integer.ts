/** Translates arithmetic. */
import { op3, rd } from "../../isa/fields.js";
import { ADDITION, SUBTRACTION } from "../cpu/condition-codes.js";
import { STACK_HIGH, STACK_LOW, Y } from "../cpu/layout.js";
import { Alu, Shift, movesStack, opcodeOf } from "../cpu/opcodes.js";
import { Test, conditionHolds } from "./emit-codes.js";
import { type Site, check, operands } from "./site.js";
import { type Code, i32 } from "./wasm.js";

/** Checks a result against the stack range, if it is a new %sp. */
export function checkStack(site: Site, result: Code): void {
  if (!movesStack(site.word)) return;
  check(site, i32.ltu(result, i32.load(STACK_LOW)));
  check(site, i32.gtu(result, i32.load(STACK_HIGH)));
}

function operate(operation: Alu, a: Code, b: Code): Code {
  const apply = [i32.add, i32.and, i32.or, i32.xor][operation & 3];
  if (!(operation & Alu.Subtract)) return apply(a, b);
  return operation & 3 ? apply(a, i32.xor(b, -1)) : i32.sub(a, b);
}

export function emitArithmetic(site: Site): void {
  const { word, registers } = site;
  const operation: Alu = op3(word) & 15;
  const [a, b] = operands(site);
  const carry =
    operation >= Alu.AddCarry ? registers.hold("carry", conditionHolds(site, Test.Carry)) : undefined;
  const partial = operate(operation, a, b);
  const result = registers.hold("result", carry ? operate(operation, partial, carry) : partial);
  checkStack(site, result);
  if (opcodeOf(word).setsIcc) {
    const kind = operation & Alu.Subtract ? SUBTRACTION : ADDITION;
    if (operation & 3) registers.writeCodes(SUBTRACTION, result, 0);
    else registers.writeCodes(carry ? i32.add(carry, kind) : kind, a, b);
  }
  registers.write(rd(word), result);
}

export function emitShift(site: Site): void {
  const shift = [i32.shl, i32.shr, i32.sar][(op3(site.word) & 3) - Shift.Left];
  site.registers.write(rd(site.word), shift(...operands(site)));
}

export function emitMultiplyStep(site: Site): void {
  const { word, registers } = site;
  const [a, b] = operands(site);
  const y = registers.readWord(Y);
  const shifted = registers.hold(
    "result",
    i32.or(i32.shr(a, 1), i32.shl(conditionHolds(site, Test.Less), 31)),
  );
  const addend = registers.hold("addend", i32.and(b, i32.sub(0, i32.and(y, 1))));
  registers.writeWord(Y, i32.or(i32.shr(y, 1), i32.shl(a, 31)));
  registers.writeCodes(ADDITION, shifted, addend);
  registers.write(rd(word), i32.add(shifted, addend));
}
