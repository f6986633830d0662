/**
 * Translates FPops to the host's own arithmetic. That is right whenever the FPU rounds to nearest
 * and the result is plain: finite, and not the outcome of an underflow. Inexact is then the only
 * exception possible, and once it has accrued, an FPop changes nothing in the FSR but `cexc`. So the
 * code only notes its operands, and the host works out `cexc` for the last FPop when it stops.
 */
import { condition, rd, rs1, rs2 } from "../../isa/fields.js";
import type { InstructionName } from "../../isa/instructions.js";
import { floatTruthTable } from "../cpu/condition-codes.js";
import * as fsr from "../cpu/float-unit.js";
import { type Fpop, fpopOf } from "../cpu/fpops.js";
import { FPU_MODE, FSR, PSR } from "../cpu/layout.js";
import { PSR_EF } from "../cpu/state.js";
import { INEXACT, MAGNITUDE_BITS, SIGN_BIT, UNDERFLOW } from "../fpu/ieee.js";
import { LAST_FPOP, LAST_LEFT, LAST_RIGHT } from "./conventions.js";
import { SLOW } from "./profile.js";
import { Fact } from "./registers.js";
import { type Site, check, establish } from "./site.js";
import { type Code, F32, F64, f32, f64, i32, i64, long, when, whenRarely } from "./wasm.js";

export const INEXACT_ACCRUED = INEXACT << fsr.FSR_ACCRUED_SHIFT;
const UNUSUAL_SETTINGS =
  (3 << fsr.FSR_ROUNDING_SHIFT) | ((INEXACT | UNDERFLOW) << fsr.FSR_TRAP_ENABLE_SHIFT) | fsr.FSR_TRAP_TYPE;

type Format = typeof f32;

const isZero = (format: Format, x: Code): Code => format.eq(x, format.constant(0));
const isFinite = (format: Format, x: Code): Code => format.lt(format.abs(x), format.constant(Infinity));
/** The smallest normal number is left out, as it may be a tiny one rounded up. */
const isAboveTiny = (format: Format, x: Code): Code =>
  format.gt(format.abs(x), format.constant(format === f32 ? 2 ** -126 : 2 ** -1022));

/** True only if `x` times `y` is exactly `product`. It may miss a case, which is then interpreted. */
function isExactProduct(format: Format, x: Code, y: Code, product: Code): Code {
  if (format === f32) return f64.eq(f64.mul(f64.fromOther(x), f64.fromOther(y)), f64.fromOther(product));
  const spareBits = (value: Code): Code => i32.wrap(i64.ctz(i64.or(i64.bitsOf(value), long(1n << 52n))));
  const isPowerOfTwo = (value: Code): Code => i32.eq(spareBits(value), 52);
  const fits = i32.or(
    i32.gtu(i32.add(spareBits(x), spareBits(y)), 52),
    i32.or(isPowerOfTwo(x), isPowerOfTwo(y)),
  );
  const notRounded = i32.or(isAboveTiny(f64, product), i32.or(isZero(f64, x), isZero(f64, y)));
  return i32.and(i32.and(fits, notRounded), f64.eq(f64.mul(x, y), product));
}

interface Rule {
  /** The result, from the operands `a` and `b`. `format` is the result's. */
  readonly value: (format: Format, a: Code, b: Code) => Code;
  /** When a result that is not `isAboveTiny` is plain. Absent if always. */
  readonly tinyIsPlain?: (format: Format, a: Code, b: Code) => Code;
  /** When a plain result is surely exact. Absent if always. */
  readonly isExact?: (format: Format, a: Code, b: Code, result: Code) => Code;
}

const ADD: Rule = {
  value: (format, a, b) => format.add(a, b),
  isExact: ({ eq, sub }, a, b, sum) => i32.and(eq(sub(sum, a), b), eq(sub(sum, b), a)),
};
const SUBTRACT: Rule = {
  value: (format, a, b) => format.sub(a, b),
  isExact: ({ eq, add, sub }, a, b, difference) =>
    i32.and(eq(sub(a, difference), b), eq(add(difference, b), a)),
};
const MULTIPLY: Rule = {
  value: (format, a, b) => format.mul(a, b),
  tinyIsPlain: (format, a, b) => i32.or(isZero(format, a), isZero(format, b)),
  isExact: isExactProduct,
};
const DIVIDE: Rule = {
  value: (format, a, b) => format.div(a, b),
  tinyIsPlain: (format, a) => isZero(format, a),
  isExact: (format, a, b, quotient) => isExactProduct(format, quotient, b, a),
};
const ROOT: Rule = {
  value: (format, _a, b) => format.sqrt(b),
  isExact: (format, _a, b, root) => isExactProduct(format, root, root, b),
};

const RULES: Partial<Record<InstructionName, Rule>> = {
  ...{ fadds: ADD, faddd: ADD, fsubs: SUBTRACT, fsubd: SUBTRACT, fmuls: MULTIPLY, fmuld: MULTIPLY },
  ...{ fdivs: DIVIDE, fdivd: DIVIDE, fsqrts: ROOT, fsqrtd: ROOT },
  fstod: { value: (_format, _a, b) => f64.fromOther(b) },
  fitod: { value: (_format, _a, b) => f64.fromInteger(i32.bitsOf(b)) },
  fitos: {
    value: (_format, _a, b) => f32.fromInteger(i32.bitsOf(b)),
    isExact: (_format, _a, b, result) => f64.eq(f64.fromOther(result), f64.fromInteger(i32.bitsOf(b))),
  },
  fdtos: {
    value: (_format, _a, b) => f32.fromOther(b),
    tinyIsPlain: (_format, _a, b) => isZero(f64, b),
    isExact: (_format, _a, b, result) => f64.eq(f64.fromOther(result), b),
  },
};

const MOVES: Partial<Record<InstructionName, (value: Code) => Code>> = {
  fmovs: (value) => value,
  fnegs: (value) => f32.fromBits(i32.xor(i32.bitsOf(value), SIGN_BIT)),
  fabss: (value) => f32.fromBits(i32.and(i32.bitsOf(value), MAGNITUDE_BITS)),
};

/** Any FP instruction needs the FPU enabled, with no exception under way. */
export function requireFpu(site: Site): void {
  establish(site, Fact.FpuReady, i32.or(i32.and(i32.xor(i32.load(PSR), -1), PSR_EF), i32.load(FPU_MODE)));
}

export function floatConditionHolds(site: Site): Code {
  const fcc = i32.and(i32.shr(i32.load(FSR), fsr.FSR_FCC_SHIFT), 3);
  return i32.and(i32.shr(floatTruthTable(condition(site.word)), fcc), 1);
}

/** Code that has run before inexact accrued may go on so, by proving each result exact. */
function checkInexact(site: Site, isExact: Code): void {
  const notAccrued = i32.eqz(i32.and(i32.load(FSR), INEXACT_ACCRUED));
  if (!(site.node.facts & SLOW)) establish(site, Fact.InexactAccrued, notAccrued);
  else site.registers.out.push(when(notAccrued, site.giveUpIf(i32.eqz(isExact))));
}

function compute(site: Site, rule: Rule, format: Format, a: Code, b: Code): Code {
  const { registers } = site;
  const result = registers.hold("result", rule.value(format, a, b), format === f32 ? F32 : F64);
  check(site, i32.eqz(isFinite(format, result)));
  if (rule.tinyIsPlain) {
    registers.out.push(
      whenRarely(
        i32.eqz(isAboveTiny(format, result)),
        site.giveUpIf(i32.eqz(rule.tinyIsPlain(format, a, b))),
      ),
    );
  }
  if (rule.isExact) checkInexact(site, rule.isExact(format, a, b, result));
  return result;
}

function toInteger(site: Site, format: Format, b: Code): Code {
  check(site, i32.eqz(format.lt(format.abs(b), format.constant(2 ** 31))));
  const integer = site.registers.hold("result", format.truncate(b));
  checkInexact(site, format.eq(format.fromInteger(integer), b));
  return f32.fromBits(integer);
}

function compare(site: Site, format: Format, a: Code, b: Code): void {
  check(site, i32.or(format.ne(a, a), format.ne(b, b)));
  const fcc = i32.or(format.lt(a, b), i32.shl(format.gt(a, b), 1));
  site.registers.out.push(
    i32.store(FSR, i32.or(i32.and(i32.load(FSR), ~fsr.FSR_FCC), i32.shl(fcc, fsr.FSR_FCC_SHIFT))),
  );
}

export function emitFloatOperation(site: Site): void {
  const { word, registers } = site;
  const { name, doubleOperands, binary, result } = fpopOf(word) as Fpop;
  requireFpu(site);
  establish(site, Fact.FpuPlain, i32.and(i32.load(FSR), UNUSUAL_SETTINGS));
  const source = doubleOperands ? f64 : f32;
  const read = (register: number): Code =>
    doubleOperands ? registers.readDouble(register) : registers.readSingle(register);
  const a = binary ? read(rs1(word)) : [];
  const b = read(rs2(word));
  const move = MOVES[name];
  const rule = RULES[name];

  let value: Code = [];
  if (move) value = move(b);
  else if (rule) value = compute(site, rule, result === "double" ? f64 : f32, a, b);
  else if (result === "fcc") compare(site, source, a, b);
  else value = toInteger(site, source, b);

  registers.out.push(i32.store(LAST_FPOP, word));
  if (!move) registers.out.push(binary ? source.store(LAST_LEFT, a) : [], source.store(LAST_RIGHT, b));
  if (result === "double") registers.writeDouble(rd(word), value);
  if (result === "single") registers.writeSingle(rd(word), value);
}

const scratch = new Int32Array(2);

/** On the host: brings `cexc` up to date. */
export function settleExceptions(words: Int32Array): void {
  const word = words[LAST_FPOP >> 2];
  if (word === 0) return;
  const { compute, doubleOperands } = fpopOf(word) as Fpop;
  const [left, right, high] = [LAST_LEFT >> 2, LAST_RIGHT >> 2, doubleOperands ? 1 : 0];
  const raised = compute(words[left + high], words[left], words[right + high], words[right], 0, scratch);
  words[FSR >> 2] = (words[FSR >> 2] & ~fsr.FSR_CURRENT) | raised;
  words[LAST_FPOP >> 2] = 0;
}
