import { describe, expect, it } from "vitest";
import { RAM_BASE } from "../../../src/board/memory-map.js";
import { DIVERT_READS, DIVERT_WRITES } from "../../../src/sim/cpu/memory.js";
import { prepare, run } from "./program.js";
import { RAM_END } from "./rig.js";

describe("memory", () => {
  it("is big-endian", () => {
    const { memory } = prepare("nop").processor;
    memory.storeBytes(RAM_END - 7, Uint8Array.of(1, 2, 3, 4, 5, 6, 0x87));
    expect([memory.load(RAM_END - 8), memory.load(RAM_END - 2, 2), memory.load(RAM_END - 1, 1)]).toEqual([
      0x010203, 0x0687, 0x87,
    ]);
  });

  it("sends only the diverted words, and the diverted direction, to the bus", () => {
    const { processor, symbols, accesses, finish } = prepare("ldd [%g7], %o0; std %o0, [%g7]");
    processor.memory.mark(symbols.data, symbols.data + 4, DIVERT_WRITES);
    processor.memory.mark(symbols.data + 4, symbols.data + 8, DIVERT_READS);
    finish();
    const seen = accesses.map((access) => access.split(" ").slice(1, 3).join(" "));
    expect(seen).toEqual([`read ${(symbols.data + 4).toString(16)}`, `write ${symbols.data.toString(16)}`]);
  });

  it("leaves what the MEC does not decode to the bus", () => {
    const { processor, traps, finish } = prepare(`set ${RAM_END - 4}, %o0; ld [%o0], %o1`);
    processor.memory.map(0x20000, 0x20000);
    finish();
    expect(traps).toEqual([9]);
  });
});

describe("snapshots", () => {
  it("share the pages that did not change", () => {
    const { memory } = prepare("nop").processor;
    const first = memory.snapshot();
    memory.store(RAM_BASE, 1, 0);
    expect(memory.snapshot().filter((page, index) => page !== first[index])).toHaveLength(1);
  });

  it("can be restored in any order", () => {
    const { memory } = prepare("nop").processor;
    const places = [0x100, RAM_BASE + 0x9000, RAM_END - 4];
    const snapshots = places.map((place) => (memory.store(place, 4, 7), memory.snapshot()));
    for (const index of [0, 2, 1, 1]) {
      memory.store(places[2], 4, 9);
      memory.restore(snapshots[index]);
      expect(places.map((place) => memory.load(place))).toEqual(places.map((_, at) => (at <= index ? 7 : 0)));
    }
  });

  it("carry a run, with a busy FPU and a queued trap, to another processor", () => {
    const body = "fdivd %f0, %f2, %f4; .word 0x91a00864; st %f4, [%g7]; std %fq, [%g7]; save";
    for (let steps = 0; steps < 6; steps++) {
      const [first, second] = [prepare(body), prepare("nop; nop; nop; nop; nop")];
      for (let step = 0; step < steps; step++) first.processor.step();
      second.processor.restore(structuredClone(first.processor.snapshot()));
      second.finish();
      expect(second.processor.snapshot()).toEqual(run(body).processor.snapshot());
    }
  });
});

describe("statistics", () => {
  it("put every cycle under one cause", () => {
    const { processor, finish } = prepare(
      "ld [%g7], %o0; inc %o0; bn,a .; nop; fadds %f0, %f0, %f1; st %f1, [%g7]; ta 1",
    );
    const before = processor.statistics();
    processor.setWaitStates(4, 8);
    finish();
    processor.idle(processor.cycles + 100);
    const { instructions, stalls, traps } = processor.statistics();
    expect(instructions - before.instructions).toBe(7);
    // A load, a store, and the handler's two jumps take the further cycles.
    expect(stalls).toEqual({
      multicycle: 1 + 2 + 2,
      waitStates: 1,
      interlock: 1,
      annulled: 1,
      fpu: 5,
      traps: 4,
      idle: 100,
    });
    expect([...traps]).toEqual([[0x81, 1]]);
  });
});
