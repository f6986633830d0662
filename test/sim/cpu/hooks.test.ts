import { describe, expect, it } from "vitest";
import { watchWriteHazards } from "../../../src/sim/cpu/write-hazards.js";
import { prepare } from "./program.js";

describe("a probe", () => {
  it("stops before its instruction, and is not called again on resuming", () => {
    const { processor, symbols, finish, get } = prepare(
      "mov 2, %o1; here: inc %o0; deccc %o1; bne here; nop",
    );
    let calls = 0;
    processor.hooks.probe(symbols.here, () => (calls++, processor.stop()));
    const states = [1, 2, 3].map(() => (finish(), [calls, get("o0")]));
    expect(states).toEqual([
      [1, 0],
      [2, 1],
      [2, 2],
    ]);
  });

  it("is not called for an annulled instruction, or once removed", () => {
    const { processor, symbols, finish } = prepare("bn,a .; slot: nop; next: nop; last: nop");
    const seen: number[] = [];
    const [, remove] = ["slot", "next", "last"].map((name) =>
      processor.hooks.probe(symbols[name], (pc) => seen.push(pc)),
    );
    remove();
    finish();
    expect(seen).toEqual([symbols.last]);
  });
});

describe("a watch", () => {
  it("sees the accesses of its kind that overlap it, after they are made", () => {
    const { processor, symbols, finish, data } = prepare(
      "stb %g0, [%g7 + 4]; ld [%g7 + 4], %o0; std %g0, [%g7]; ldstub [%g7 + 5], %o0",
    );
    const seen: number[][] = [];
    const range = { start: symbols.data + 5, end: symbols.data + 6, reads: false, writes: true };
    processor.hooks.watch(range, (address, size) => seen.push([address - symbols.data, size, data(4)]));
    finish();
    expect(seen).toEqual([
      [0, 8, 0],
      [5, 1, 0xff0000],
    ]);
  });
});

describe("the stack range", () => {
  it("reports a save or arithmetic that leaves it, and nothing else", () => {
    const { processor, finish } = prepare(
      "mov 200, %sp; save %sp, -100, %sp; dec %sp; restore; save %sp, 1, %sp; ld [%g7], %sp",
    );
    const seen: number[] = [];
    processor.hooks.setStackRange(100, 200);
    processor.hooks.onStackRangeLeft((_, sp) => seen.push(sp));
    finish();
    expect(seen).toEqual([99, 201]);
  });
});

describe("a use too soon after wr", () => {
  const hazards = (body: string) => {
    const { processor, finish } = prepare(body);
    const found: string[] = [];
    watchWriteHazards(processor, ({ pc, writePc, register }) =>
      found.push(`${register}+${(pc - writePc) / 4}`),
    );
    finish();
    return found;
  };

  it.each([
    ["wr %g0, 1, %y; nop; nop; rd %y, %o0", "%y+3"],
    ["wr %g0, 1, %y; mulscc %o0, %o0, %o0", "%y+1"],
    ["wr %g0, 4, %wim; nop; save", "%wim+2"],
    ["rd %psr, %g1; wr %g1, 1, %psr; mov %l0, %g1", "%psr+1"],
    ["rd %psr, %g1; set 0x400000, %g2; wr %g1, %g2, %psr; be end; nop", "%psr+1"],
    ["rd %psr, %g1; wr %g1, 0xf00, %psr; nop; rd %psr, %g1", "%psr+2"],
    ["wr %g0, %tbr; set table, %g1; nop; nop; wr %g1, %tbr; ta 1", "%tbr+1"],
  ])("is found in: %s", (body, expected) => expect(hazards(body)).toEqual([expected]));

  it.each([
    "wr %g0, 1, %y; nop; nop; nop; rd %y, %o0",
    "wr %g0, 1, %y; bn,a .; nop; nop; rd %y, %o0",
    "wr %g0, 0, %y; rd %y, %o0",
    "rd %psr, %g1; wr %g1, 0xf00, %psr; mov %l0, %l1; be end; nop",
    "rd %psr, %g1; wr %g1, 1, %psr; mov %g2, %g1",
  ])("is not found in: %s", (body) => expect(hazards(body)).toEqual([]));
});
