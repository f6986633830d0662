import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { hexDigits } from "../../../src/base/units.js";
import { doubleValue, singleValue } from "../../../src/sim/fpu/ieee.js";
import { scratchFolder } from "../../support/files.js";
import { describeWith, gnuAs, gnuLd } from "../../support/peers.js";
import { operandSource } from "./operands.js";
import { type Format, OPERATIONS, type Operation } from "./operations.js";

const CASES_PER_OPERATION = 2400;

function instruction([mnemonic, { unary, to }]: [string, Operation]) {
  if (to === "condition") return `${mnemonic} %f0, %f2`;
  return `${mnemonic} %f0, ${unary ? "" : "%f2, "}%f4`;
}

function buildOracle() {
  const program = readFileSync(new URL("oracle.s", import.meta.url), "utf8");
  const table = Object.entries(OPERATIONS).map(instruction).join("\n");
  const folder = scratchFolder({ "oracle.s": `${program}${table}\n` });
  gnuAs(["oracle.s", "-o", "oracle.o"], folder);
  gnuLd(["oracle.o", "-o", "oracle"], folder);
  return `${folder}/oracle`;
}

const isNan = (format: Format, [high, low]: ArrayLike<number> & Iterable<number>) =>
  (format === "single" && Number.isNaN(singleValue(high))) ||
  (format === "double" && Number.isNaN(doubleValue(high, low)));

/** Which NaN comes out is the chip's own rule, tested in special-values.test.ts. */
function show(format: Format, result: Int32Array, flags: number) {
  const words = [...result.subarray(0, format === "double" ? 2 : 1)].map((word) => hexDigits(word));
  return `${isNan(format, result) ? "NaN" : words.join("_")} flags ${flags}`;
}

describeWith(["binutils", "qemu"], "FPU arithmetic against qemu-sparc", () => {
  it.each(Object.keys(OPERATIONS))("%s gives the same bits and flags in every rounding direction", (name) => {
    const { from, to, apply } = OPERATIONS[name];
    const index = Object.keys(OPERATIONS).indexOf(name);
    const operand = operandSource(0x5eed + index);
    // QEMU saturates a NaN whatever its sign, and widens a signalling one without the invalid flag.
    const skipsNan = to === "integer" || name === "fstod";
    const cases = Array.from({ length: CASES_PER_OPERATION }, (_, count) => {
      return { a: operand(from), b: operand(from), rounding: count % 4 };
    }).filter(({ a }) => !(skipsNan && isNan(from, a)));
    const words = cases.flatMap(({ a, b, rounding }) => [index, rounding << 30, ...a, ...b]);
    const input = Buffer.from(Int32Array.from(words).buffer).swap32();
    const requests = `${scratchFolder({ requests: input })}/requests`;
    const command = ["-c", 'exec qemu-sparc "$0" < "$1"', buildOracle(), requests];
    const answers = execFileSync("sh", command, { maxBuffer: 1 << 28 });
    expect(answers.length).toBe(cases.length * 16);

    const differences = cases.flatMap(({ a, b, rounding }, count) => {
      const [high, low, fsr] = [0, 4, 8].map((offset) => answers.readInt32BE(count * 16 + offset));
      const expected = show(to, Int32Array.of(to === "condition" ? (fsr >> 10) & 3 : high, low), fsr & 31);
      const out = new Int32Array(2);
      const actual = show(to, out, apply(a, b, rounding, out));
      if (actual === expected) return [];
      return `${[...a, ...b].map((word) => hexDigits(word))} rounding ${rounding}: ${actual}, not ${expected}`;
    });
    expect(differences.slice(0, 5)).toEqual([]);
  });
});
