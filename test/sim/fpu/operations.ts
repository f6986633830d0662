import { compareDouble, compareSingle } from "../../../src/sim/fpu/compare.js";
import * as convert from "../../../src/sim/fpu/convert.js";
import * as double from "../../../src/sim/fpu/double.js";
import * as single from "../../../src/sim/fpu/single.js";

export type Format = "integer" | "single" | "double" | "condition";
type Words = readonly number[];

export interface Operation {
  from: Format;
  to: Format;
  unary?: boolean;
  apply(a: Words, b: Words, rounding: number, out: Int32Array): number;
}

const onSingles = (operation: typeof single.addSingle): Operation => ({
  from: "single",
  to: "single",
  apply: (a, b, rounding, out) => operation(a[0], b[0], rounding, out),
});
const onDoubles = (operation: typeof double.addDouble): Operation => ({
  from: "double",
  to: "double",
  apply: (a, b, rounding, out) => operation(a[0], a[1], b[0], b[1], rounding, out),
});
const unary = (
  from: Format,
  to: Format,
  operation: (a: Words, rounding: number, out: Int32Array) => number,
): Operation => ({ from, to, unary: true, apply: (a, _, rd, out) => operation(a, rd, out) });
const singleComparison = (ordered: boolean): Operation => ({
  from: "single",
  to: "condition",
  apply: (a, b, _, out) => compareSingle(a[0], b[0], ordered, out),
});
const doubleComparison = (ordered: boolean): Operation => ({
  from: "double",
  to: "condition",
  apply: (a, b, _, out) => compareDouble(a[0], a[1], b[0], b[1], ordered, out),
});

/** Every arithmetic FPop, by its mnemonic. */
export const OPERATIONS: Record<string, Operation> = {
  fadds: onSingles(single.addSingle),
  fsubs: onSingles(single.subtractSingle),
  fmuls: onSingles(single.multiplySingle),
  fdivs: onSingles(single.divideSingle),
  faddd: onDoubles(double.addDouble),
  fsubd: onDoubles(double.subtractDouble),
  fmuld: onDoubles(double.multiplyDouble),
  fdivd: onDoubles(double.divideDouble),
  fsqrts: unary("single", "single", (a, rd, out) => single.squareRootSingle(a[0], rd, out)),
  fsqrtd: unary("double", "double", (a, rd, out) => double.squareRootDouble(a[0], a[1], rd, out)),
  fitos: unary("integer", "single", (a, rd, out) => convert.integerToSingle(a[0], rd, out)),
  fitod: unary("integer", "double", (a, _, out) => convert.integerToDouble(a[0], out)),
  fstoi: unary("single", "integer", (a, _, out) => convert.singleToInteger(a[0], out)),
  fdtoi: unary("double", "integer", (a, _, out) => convert.doubleToInteger(a[0], a[1], out)),
  fstod: unary("single", "double", (a, _, out) => convert.singleToDouble(a[0], out)),
  fdtos: unary("double", "single", (a, rd, out) => convert.doubleToSingle(a[0], a[1], rd, out)),
  fcmps: singleComparison(false),
  fcmpes: singleComparison(true),
  fcmpd: doubleComparison(false),
  fcmped: doubleComparison(true),
};
