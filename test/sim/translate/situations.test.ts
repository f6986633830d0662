import { describe, expect, it } from "vitest";
import { RAM_BASE } from "../../../src/board/memory-map.js";
import { DIVERT_READS, DIVERT_WRITES } from "../../../src/sim/cpu/memory.js";
import type { ProcessorSnapshot } from "../../../src/sim/cpu/processor.js";
import { MAX_REGIONS } from "../../../src/sim/translate/code-cache.js";
import { CLOCK_PORT, RAM_END, WAIT_STATE_PORT, assembleAt } from "../cpu/rig.js";
import { lockStep } from "./lock-step.js";

const SKIPPING_HANDLERS = `table: ba start; nop; nop; nop
  .rept 255; inc %g5; jmp %l2; rett %l2 + 4; nop; .endr
  start: set table, %g1; wr %g1, %tbr; set 0x10a0, %g1; wr %g1, %psr; set data, %g7`;

function start(body: string, address = RAM_BASE) {
  const image = assembleAt(
    `${SKIPPING_HANDLERS}\n${body}\n.balign 8; data: .double 0r1.5, 0r0.1; .skip 64\n`,
    address,
  );
  return { ...lockStep(image), symbols: image.symbols };
}

function agree(body: string, cycles = 20_000, address = RAM_BASE) {
  const pair = start(body, address);
  pair.advance(cycles);
  expect(pair.processor.errorTrap).toBeUndefined();
  expect(pair.translatedShare()).toBeGreaterThan(0.6);
  return pair.processor;
}

const SUM = "loop: ld [%g7], %o1; add %o0, %o1, %o0; st %o0, [%g7 + 16]; patch: ba loop; inc %o2";

describe("the translator agrees with the interpreter", () => {
  it("when stopped at every cycle of a loop with stalls", () => {
    const pair = start(`loop: ldd [%g7], %f0; fdivd %f0, %f0, %f2; call leaf; ld [%g7], %o0
      std %f2, [%g7 + 16]; ba,a loop
      leaf: inc %o0; retl; stb %o0, [%g7 + 24]`);
    for (let cycles = 1; cycles < 400; cycles++) pair.advance(cycles);
    expect(pair.translatedShare()).toBeGreaterThan(0.5);
  });

  it("on traps in delay slots", () => {
    const processor = agree(`loop: inc %o0; and %o0, 1, %o1; btst 2, %o0; bne 1f; ld [%g7 + %o1], %o2
      inc %o3; 1: call leaf; te 4
      ba loop; ta 2
      leaf: retl; ta 3`);
    expect([...processor.statistics().traps.keys()]).toEqual([7, 0x82, 0x83, 0x84]);
  });

  it("where paths meet with different registers cached", () => {
    agree(`loop: inc %o0; .rept 3; st %o0, [%g7]; btst 1, %o0; be 1f; nop
      ba 2f; add %o0, 7, %l0
      1: wr %o0, %y; rd %psr, %g1; wr %g1, %psr
      2: add %l0, %o1, %o1; mulscc %o1, 3, %o2; clr %l0; .endr; ba,a loop`);
  });

  it("where paths meet, and only one has checked that the FPU is on", () => {
    agree(`loop: inc %o0; and %o0, 2, %o1; sll %o1, 11, %o1; wr %o1, 0xa0, %psr
      and %o0, 3, %o1; cmp %o1, 3; bne 1f; nop
      ba 2f; st %f0, [%g7 + 16]
      1: cmp %o1, 2; bne 2f; nop; st %f1, [%g7 + 16]
      2: st %f2, [%g7 + 20]; ba,a loop`);
  });

  it("when wait states change in mid-run", () => {
    agree(
      `set ${WAIT_STATE_PORT}, %g6; again: mov 2000, %o1
      1: ld [%g7], %o2; deccc %o1; bne 1b; sth %o2, [%g7 + 16]
      add %o0, 5, %o0; ba again; st %o0, [%g6]`,
      100_000,
    );
  });

  it("on code in PROM that reads PROM", () => {
    agree(
      `set ${RAM_BASE}, %o3; loop: ldub [%g7 + 1], %o1; ldd [%g7], %f0; add %o0, %o1, %o0; ba loop; st %o0, [%o3]`,
      200_000,
      0,
    );
  });

  it("on a device that is polled", () =>
    agree(`set ${CLOCK_PORT}, %g6; loop: ld [%g6], %o1; xor %o0, %o1, %o0; inc %o2; ba loop; nop`));

  it("when an instruction overwrites the next one", () => {
    agree(
      `set next, %o3; loop: inc %o0; srl %o0, 9, %o1; ld [%o3], %o2; andn %o2, 0xff, %o2; or %o2, %o1, %o2; st %o2, [%o3]
      next: add %o4, 0, %o4; ba,a loop`,
      60_000,
    );
  });

  it("when a loader puts one program after another in the same place", () => {
    agree(
      `set ${RAM_END - 64}, %g6; again: set first, %o0; call load; nop; set second, %o0; call load; nop; ba,a again
      load: clr %o1; 1: ld [%o0 + %o1], %o2; st %o2, [%g6 + %o1]; cmp %o1, 20; bne 1b; inc 4, %o1
      jmp %g6; mov 2000, %o1
      first: 1: inc 3, %o3; deccc %o1; bne 1b; nop; retl; nop
      second: nop; 1: deccc %o1; bne 1b; xor %o3, %o1, %o3; retl; nop`,
      45_000,
    );
  });

  it("after a snapshot brings other code back", () => {
    const { both, advance, symbols, translatedShare } = start(SUM);
    const saved: ProcessorSnapshot[] = [];
    both((processor) => saved.push(processor.snapshot()));
    both(({ memory }) => memory.store(symbols.patch + 7, 1, 9));
    advance(5000);
    both((processor, engine) => processor.restore(saved[engine]));
    advance(5000);
    expect(translatedShare()).toBeGreaterThan(0.6);
  });

  it.each([
    ["reads of data", "data", 0, DIVERT_READS],
    ["writes", "data", 16, DIVERT_WRITES],
    ["fetches", "patch", 4, DIVERT_READS],
  ])("when %s are diverted under translated code", (_, symbol, offset, mark) => {
    const { both, advance, symbols, translatedShare } = start(SUM);
    advance(5000);
    expect(translatedShare()).toBeGreaterThan(0.6);
    both(({ memory }) => memory.mark(symbols[symbol] + offset, symbols[symbol] + offset + 4, mark));
    advance(5000);
  });

  it("when less RAM is mapped than translated code has used", () => {
    const { both, advance, processor } = start(`set ${RAM_END - 4}, %g7; ${SUM.replace("+ 16", "")}`);
    advance(5000);
    both(({ memory }) => memory.map(0x20000, 0x20000));
    advance(5000);
    expect(processor.statistics().traps.get(9)).toBeGreaterThan(100);
  });

  it("on floating point that stays exact, and then does not", () => {
    const { advance, both, processor, translatedShare } = start(`mov 3, %o0; st %o0, [%g7 + 16]
      loop: ld [%g7 + 16], %f8; fitod %f8, %f0; ldd [%g7], %f2; fmuld %f0, %f2, %f4; fdivd %f4, %f2, %f4
      fmuld %f4, %f4, %f6; fsqrtd %f6, %f6; fsubd %f6, %f2, %f6; fdtos %f6, %f9; ba loop; fadds %f9, %f9, %f9`);
    advance(50_000);
    expect([processor.state.fsr & 0x3ff, translatedShare() > 0.8]).toEqual([0, true]);
    both(({ memory, state }) => memory.store(state.register(7), 4, 0x7e012345));
    advance(1000);
    expect(processor.state.fsr & 0x20).toBe(0x20);
  });

  it("on calls that never return, which must not overflow the host's stack", () => {
    agree("loop: call other; inc %o0; other: call loop; inc %o1", 400_000);
  });

  it("when there is more hot code than the cache holds", () => {
    const { advance, processor } = start(`.rept ${MAX_REGIONS + 50}
      mov 12, %o1; 1: deccc %o1; bne 1b; inc %o0; ba 2f; ba 2f + 4; 2: nop
      .endr; done: ba done; nop`);
    advance(60 * MAX_REGIONS);
    const { cache, reluctance } = processor["engine"];
    expect(cache.regions.length).toBeLessThan(MAX_REGIONS / 2);
    expect(reluctance).toBeGreaterThan(1);
  });
});
