import { expect, it } from "vitest";
import { PLAIN } from "../../../src/base/style.js";
import { ExecutionCounter } from "../../../src/debug/execution-counter.js";
import { coverageSummary } from "../../../src/inspect/run/coverage-summary.js";
import { coverageOf, isCovered, mergeCoverage } from "../../../src/inspect/run/coverage.js";
import { lcovLines } from "../../../src/inspect/run/lcov.js";
import { startSource } from "../../debug/support.js";

function cover(lines: string[], options = {}) {
  const source = `.global main; main: ${lines.join("\n")}\n`;
  const { machine, elf } = startSource(source, options);
  const counter = new ExecutionCounter(machine);
  machine.run();
  return coverageOf(elf, counter);
}

const own = (lines: string[], options = {}) => cover(lines, options).filter(({ file }) => file === "main.s");
const counts = (lines: string[]) =>
  own(lines).map(({ executed, taken }) => (taken === null ? executed : [executed, taken]));

const LOOP = ["mov 3, %o0", "1: deccc %o0", "bne 1b; nop", "retl; nop", "", "tst %o0", "be 1b; nop"];

it("counts instructions, and both ways of a branch", () => {
  expect(counts(LOOP)).toEqual([1, 3, [3, 2], 3, 1, 1, 0, [0, 0], 0]);
});

it("tells the ways of a branch that skips only its slot, and does not count an annulled slot", () => {
  expect(counts(["tst %g0", "bne,a 1f; nop", "1: be 2f; nop", "2: retl; nop"])).toEqual([
    1,
    [1, 0],
    0,
    [1, 1],
    1,
    1,
    1,
  ]);
});

it("follows floating-point branches", () => {
  expect(counts(["fcmps %f0, %f0; nop", "fbe 1f; nop", "1: fbl 2f; nop", "2: retl; nop"])).toEqual([
    1,
    1,
    [1, 1],
    1,
    [1, 0],
    1,
    1,
    1,
  ]);
});

it("counts a trap instruction that traps, and takes a conditional one as a branch", () => {
  expect(counts(["ta 3", "tst %g0", "te 3", "tne 3", "retl; nop"])).toEqual([1, 1, [1, 1], [1, 0], 1, 1]);
});

it("counts the trap instruction that halts the processor", () => {
  expect(counts(["wr %g0, 0x80, %psr; nop; nop; nop", "ta 0"])).toEqual([1, 1, 1, 1, 1]);
});

it("leaves out a jump table", () => {
  expect(counts(["retl; nop", ".word main, main"])).toEqual([1, 1]);
});

it("adds up runs of different images of one source", () => {
  const source = ["mov MODE, %o0; tst %o0", "be 1f; nop", "nop", "1: retl; clr %o0"];
  const runs = [
    own(source, { symbols: { MODE: 0 } }),
    own(source, { symbols: { MODE: 1 }, profile: "ravenscar" }),
  ];
  expect([...runs, mergeCoverage(runs)].map((run) => run.every(isCovered))).toEqual([false, false, true]);
  expect(mergeCoverage(runs)).toHaveLength(runs[0].length);
});

it("writes LCOV", () => {
  expect([...lcovLines(own(LOOP), (file) => `src/${file}`)].join(" ")).toBe(
    "TN: SF:src/main.s FN:1,main FNDA:1,main FNF:1 FNH:1 " +
      "BRDA:3,0,0,2 BRDA:3,0,1,1 BRDA:7,0,0,- BRDA:7,0,1,- BRF:4 BRH:2 " +
      "DA:1,1 DA:2,3 DA:3,3 DA:4,1 DA:6,0 DA:7,0 LF:6 LH:4 end_of_record",
  );
});

it("sums up each file, with the lines that were missed", () => {
  expect(coverageSummary(own(LOOP), PLAIN)[1].trim().split(/ +/)).toEqual([
    "main.s",
    "6/9",
    "66.6%",
    "2/4",
    "50.0%",
    "6-7",
  ]);
});
