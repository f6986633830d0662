/** What each FPop that the chip implements computes. */
import { decode } from "../../isa/decode.js";
import type { InstructionName } from "../../isa/instructions.js";
import { compareDouble, compareSingle } from "../fpu/compare.js";
import * as convert from "../fpu/convert.js";
import * as double from "../fpu/double.js";
import { MAGNITUDE_BITS, SIGN_BIT } from "../fpu/ieee.js";
import * as single from "../fpu/single.js";

/** Takes the words of rs1 and rs2 (a single ignores its low word), and returns the exceptions. */
type Compute = (
  a: number,
  aLow: number,
  b: number,
  bLow: number,
  rounding: number,
  out: Int32Array,
) => number;
type SingleOperation = (a: number, b: number, rounding: number, out: Int32Array) => number;

export interface Fpop {
  readonly name: InstructionName;
  /** It reads rs1 as well as rs2. */
  readonly binary: boolean;
  readonly doubleOperands: boolean;
  readonly result: "single" | "double" | "fcc";
  readonly compute: Compute;
}

function onSingles(operation: SingleOperation): Compute {
  return (a, _aLow, b, _bLow, rounding, out) => operation(a, b, rounding, out);
}

function moving(change: (bits: number) => number): Compute {
  return (_a, _aLow, b, _bLow, _rounding, out) => {
    out[0] = change(b);
    return 0;
  };
}

const COMPUTE: Partial<Record<InstructionName, Compute>> = {
  fmovs: moving((bits) => bits),
  fnegs: moving((bits) => bits ^ SIGN_BIT),
  fabss: moving((bits) => bits & MAGNITUDE_BITS),
  fadds: onSingles(single.addSingle),
  fsubs: onSingles(single.subtractSingle),
  fmuls: onSingles(single.multiplySingle),
  fdivs: onSingles(single.divideSingle),
  fsqrts: onSingles((_a, b, rounding, out) => single.squareRootSingle(b, rounding, out)),
  fcmps: onSingles((a, b, _rounding, out) => compareSingle(a, b, false, out)),
  fcmpes: onSingles((a, b, _rounding, out) => compareSingle(a, b, true, out)),
  fitos: onSingles((_a, b, rounding, out) => convert.integerToSingle(b, rounding, out)),
  fitod: onSingles((_a, b, _rounding, out) => convert.integerToDouble(b, out)),
  fstoi: onSingles((_a, b, _rounding, out) => convert.singleToInteger(b, out)),
  fstod: onSingles((_a, b, _rounding, out) => convert.singleToDouble(b, out)),
  faddd: double.addDouble,
  fsubd: double.subtractDouble,
  fmuld: double.multiplyDouble,
  fdivd: double.divideDouble,
  fsqrtd: (_a, _aLow, b, bLow, rounding, out) => double.squareRootDouble(b, bLow, rounding, out),
  fcmpd: (a, aLow, b, bLow, _rounding, out) => compareDouble(a, aLow, b, bLow, false, out),
  fcmped: (a, aLow, b, bLow, _rounding, out) => compareDouble(a, aLow, b, bLow, true, out),
  fdtoi: (_a, _aLow, b, bLow, _rounding, out) => convert.doubleToInteger(b, bLow, out),
  fdtos: (_a, _aLow, b, bLow, rounding, out) => convert.doubleToSingle(b, bLow, rounding, out),
};

/** By `opf`, and above it the bit of `op3` that tells compares from the rest. */
const FPOPS = new Array<Fpop | null | undefined>(1024).fill(undefined);

function describe(word: number): Fpop | null {
  const instruction = decode(word);
  const compute = instruction && COMPUTE[instruction.name];
  if (!compute) return null;
  const { name, operands } = instruction;
  const result = operands.includes("dd") ? "double" : operands.includes("sd") ? "single" : "fcc";
  return {
    name,
    binary: operands[0].endsWith("1"),
    doubleOperands: operands.includes("d2"),
    result,
    compute,
  };
}

/** Whether an FPop that rounds has given a denormal number. */
export function isDenormal({ name, result }: Fpop, [high, low]: Int32Array): boolean {
  if (!/^f(add|sub|mul|div|dtos)/.test(name)) return false;
  const magnitude = high & MAGNITUDE_BITS;
  return result === "single"
    ? magnitude > 0 && magnitude < 1 << 23
    : (magnitude | low) !== 0 && magnitude < 1 << 20;
}

/** Null for an FPop that the chip does not implement. */
export function fpopOf(word: number): Fpop | null {
  return (FPOPS[((word >> 10) & 0x200) | ((word >> 5) & 0x1ff)] ??= describe(word));
}
