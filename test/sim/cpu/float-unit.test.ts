// The FSR values are those that ESA's VHDL model gave for the same sequences.
import { describe, expect, it } from "vitest";
import { TRAP } from "../../../src/isa/traps.js";
import { run } from "./program.js";

const ALL_TRAPS = 0x0f800000;
const UNDERFLOW_TRAP = 0x02000000;
const INEXACT_TRAP = 0x00800000;
const ONE = 0x3f800000;
const load = (register: string, value: number) =>
  `set ${value}, %g1; st %g1, [%g7 + 16]; ld [%g7 + 16], ${register};`;
/** %f0 to %f5 are 0, 1, 3, the largest, the smallest normal, and 2. %f8 is 1. */
const operate = (fsr: number, rest: string) =>
  run(`${[0, ONE, 0x40400000, 0x7f7fffff, 0x00800000, 0x40000000].map((value, index) => load(`%f${index}`, value)).join("")}
    ${load("%f8", ONE)} ${load("%fsr", fsr)} operation: ${rest}`);
const DIVIDE_BY_ZERO = "fdivs %f1, %f0, %f8;";
const STORE = "st %f8, [%g7];";

describe("the FSR", () => {
  it("loads only its writable fields", () => expect(operate(0xffffffff, "nop").state.fsr).toBe(0xcf880fff));
  it("keeps an exception accrued when a move clears the current ones", () => {
    expect(operate(0, "fdivs %f1, %f2, %f8; fmovs %f1, %f8").state.fsr).toBe(0x80020);
  });
});

describe("a deferred trap", () => {
  it.each([
    ["division by zero", ALL_TRAPS, DIVIDE_BY_ZERO, 0x0f886002],
    ["overflow", ALL_TRAPS, "fmuls %f3, %f2, %f8;", 0x0f886009],
    ["overflow with only inexact enabled", INEXACT_TRAP, "fmuls %f3, %f2, %f8;", 0x00886009],
    ["underflow", UNDERFLOW_TRAP, "fdivs %f4, %f2, %f8;", 0x02086005],
    ["an exact tiny result", UNDERFLOW_TRAP, "fdivs %f4, %f5, %f8;", 0x02086004],
    ["a quad operation", 0x1f, ".word 0x91a00864;", 0x0008e01f],
  ])("follows %s, which leaves its destination alone", (_, fsr, operation, expected) => {
    const { traps, state } = operate(fsr, operation + STORE);
    expect([traps, state.fsr, state.float(8)]).toEqual([[TRAP.fp_exception], expected, ONE]);
  });

  it("waits for the next FP instruction", () => {
    const { processor, symbols, traps } = operate(
      ALL_TRAPS,
      `${DIVIDE_BY_ZERO} inc %o0; ld [%g7], %o1; here: fbn .`,
    );
    expect([traps.length, processor.lastTrap?.pc]).toEqual([1, symbols.here]);
  });

  it("leaves the FPop's address and word in the queue, and its type until the next FPop", () => {
    const drain = `${DIVIDE_BY_ZERO} ${STORE} std %fq, [%g7];`;
    const { data, symbols, state } = operate(ALL_TRAPS, drain);
    expect([data(0), data(4), state.fsr]).toEqual([symbols.operation, 0x91a049a0, 0x0f884002]);
    expect(operate(ALL_TRAPS, `${drain} fadds %f1, %f1, %f8`).state.fsr).toBe(0x0f880000);
  });

  it("makes an FPop before the queue is empty a sequence error, itself deferred", () => {
    const { traps, state } = operate(ALL_TRAPS, `${DIVIDE_BY_ZERO} ${STORE} fadds %f1, %f1, %f8; ${STORE}`);
    expect([traps.length, state.fsr, state.float(8)]).toEqual([2, 0x0f892002, ONE]);
  });

  // The data sheet's rule. The model sets the trap type but takes no trap.
  it("is not needed for storing an empty queue to trap", () => {
    const { traps, state } = operate(0, `std %fq, [%g7]; ${STORE}`);
    expect([traps, state.fsr]).toEqual([[TRAP.fp_exception], 0x90000]);
  });
});
