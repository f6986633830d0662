/** Expressions for the integer condition codes. Only those that an instruction reads are computed. */
import { ADDITION, LITERAL, WITH_CARRY, integerTruthTable } from "../cpu/condition-codes.js";
import { Form } from "./effects.js";
import type { Site } from "./site.js";
import { type Code, type Operand, code, i32, i64, long, select } from "./wasm.js";

const not = (value: Operand): Code => i32.xor(value, -1);

/** The result, and words whose sign bits are V and C, as cpu/condition-codes.ts computes them. */
function evaluate({ registers, form }: Site): { result: Code; overflow: Code; carry: Code } {
  const { kind, left, right } = registers.readCodes();
  const subtracts = form === Form.Subtraction || form === Form.SubtractionWithCarry;
  const invert = form === Form.Unknown ? i32.sub(i32.shr(kind, 1), 1) : subtracts ? -1 : 0;
  const addend = registers.hold("addend", i32.xor(right, invert));
  const carryIn = form === Form.Addition ? 0 : i32.and(i32.xor(kind, invert), WITH_CARRY);
  const sum = form === Form.Subtraction ? i32.sub(left, right) : i32.add(i32.add(left, addend), carryIn);
  const result = registers.hold("sum", sum);
  return {
    result,
    overflow: i32.and(i32.xor(left, result), i32.xor(addend, result)),
    carry: i32.xor(i32.or(i32.and(left, addend), i32.and(i32.or(left, addend), not(result))), invert),
  };
}

/** N, Z, V and C, as bits 3 to 0. */
export function allCodes(site: Site): Code {
  const { result, overflow, carry } = evaluate(site);
  const sign = (value: Code, bit: number): Code => i32.shl(i32.shr(value, 31), bit);
  const codes = i32.or(
    i32.or(sign(result, 3), i32.shl(i32.eqz(result), 2)),
    i32.or(sign(overflow, 1), sign(carry, 0)),
  );
  const { kind, left } = site.registers.readCodes();
  return site.form === Form.Unknown ? select(i32.eq(kind, LITERAL), left, codes) : codes;
}

/** The low three bits of a condition field. */
export const enum Test {
  Equal = 1,
  LessOrEqual,
  Less,
  LessOrEqualUnsigned,
  Carry,
  Negative,
  Overflow,
}

function compare(site: Site, test: Test): Code | undefined {
  const { kind, left, right } = site.registers.readCodes();
  if (site.form === Form.AdditionWithCarry && test === Test.Carry) {
    const sum = i64.add(i64.add(i64.extend(left), i64.extend(right)), i64.extend(i32.sub(kind, ADDITION)));
    return i32.wrap(i64.shr(sum, long(32n)));
  }
  if (site.form === Form.Addition)
    return test === Test.Carry ? i32.ltu(i32.add(left, right), left) : undefined;
  if (site.form !== Form.Subtraction || test >= Test.Negative) return undefined;
  return [i32.eq, i32.le, i32.lt, i32.leu, i32.ltu][test - Test.Equal](left, right);
}

function combine(site: Site, test: Test): Code {
  if (site.form === Form.Unknown) return i32.and(i32.shr(integerTruthTable(test), allCodes(site)), 1);
  const { result, overflow, carry } = evaluate(site);
  const less = i32.xor(result, overflow);
  if (test === Test.Equal) return i32.eqz(result);
  const sign = i32.shr([less, less, carry, carry, result, overflow][test - Test.LessOrEqual], 31);
  return test === Test.LessOrEqual || test === Test.LessOrEqualUnsigned
    ? i32.or(sign, i32.eqz(result))
    : sign;
}

/** 1 if a condition field holds, and 0 if not. */
export function conditionHolds(site: Site, condition: number): Code {
  const test = condition & 7;
  const holds = test === 0 ? 0 : (compare(site, test) ?? combine(site, test));
  return condition & 8 ? i32.eqz(holds) : code(holds);
}
