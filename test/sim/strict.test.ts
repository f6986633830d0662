import { expect, it } from "vitest";
import { watchStrictly } from "../../src/sim/strict.js";
import { boot, program } from "./board.js";

function findings(body: string) {
  const machine = boot(program(`set 0x02010000, %l0\n${body}\nexit`));
  const found: string[] = [];
  watchStrictly(machine, machine.program, ({ message }) => found.push(message));
  expect(machine.run().reason).toBe("halted");
  return found;
}

it.each([
  ["wr %g0, 1, %y; rd %y, %l1", "%y is relied on too soon after 'wr'"],
  ["put 0x50, 0x10000", "reserved bits 0x00010000 of the MEC's interrupt clear register were written as 1"],
  ["ld [%l0], %l1", "read of RAM that was never written, at 0x02010000"],
  ["st %g0, [%l0]; ldd [%l0], %l2", "read of RAM that was never written"],
  ["swap [%l0], %l1", "read of RAM that was never written"],
  ["put 0x10, 0x4000; stb %g0, [%l0]", "store to part of a word that was never written"],
  ["put 0, 0x02880005; send %g0; send %g0; send %g0", "UART A while it was full"],
])("reports %s", (body, message) => {
  expect(findings(body)).toEqual([expect.stringContaining(message)]);
});

it.each([
  "wr %g0, 1, %y; nop; nop; nop; rd %y, %l1",
  "std %g0, [%l0]; ld [%l0 + 4], %l1",
  "stb %g0, [%l0]; ldub [%l0], %l1",
  "set _start, %l0; ld [%l0], %l1",
  "mov -1, %l1; send %l1",
])("accepts %s", (body) => {
  expect(findings(body)).toEqual([]);
});

it("reports a place once, however often it runs", () => {
  expect(findings("mov 9, %l1; 1: ld [%l0], %g0; deccc %l1; bne 1b; inc 4, %l0")).toHaveLength(1);
});
