import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MEC_BASE, RAM_BASE } from "../../src/board/memory-map.js";
import { Machine } from "../../src/sim/machine.js";
import { ENGINES, SMALL, boot, program } from "./board.js";

/** Sleeps, and mixes the time of every interrupt and every byte received into what it sends at 312,500 baud. */
const BUSY = program(
  `put 0, 0x01880005; put 0x10, 0x20004000
	put 0x84, 0; put 0x8c, 2; put 0x88, 311; put 0x98, 0xf0f; put 0x4c, 0x10
	set 0x01f00000, %l4; set 0x02010000, %l5
1:	mov 40, %l0
2:	ld [%l5], %l1; add %l1, %g6, %l1; deccc %l0; bne 2b; st %l1, [%l4]
	send %l1; ba 1b; st %g0, [%g5 + 8]`,
  "ld [%g5 + 0x80], %l3; ld [%g5 + 0xe4], %l4; add %g6, %l3, %g6; xor %g6, %l4, %g6; jmp %l1; rett %l2",
);
const END = 60_000;

function stimulate(machine: Machine) {
  machine.raiseInterrupt(3, 5001);
  machine.sendInput("B", "hello", 20_000);
  machine.schedule({ kind: "flip", address: 0x02010000, bits: [4] }, 50_000);
}

describe("determinism", () => {
  const reference = boot(BUSY, { engine: "interpreter" });
  stimulate(reference);
  reference.run({ untilCycle: END });

  it.each(ENGINES)("holds on the %s however the run is cut up", (engine) => {
    const machine = boot(BUSY, { engine });
    stimulate(machine);
    const start = machine.snapshot();
    fc.assert(
      fc.property(fc.array(fc.nat(2000), { minLength: 20, maxLength: 60 }), (slices) => {
        machine.restore(start);
        machine.output.text = "";
        for (const busyCycles of slices) {
          machine.run({ untilCycle: END - 5000, busyCycles });
          if (machine.cycles < END - 5000) machine.step();
        }
        machine.run({ untilCycle: END });
        deepStrictEqual(machine.snapshot(), reference.snapshot());
        expect(machine.output.text).toBe(reference.output.text);
      }),
      { seed: 3, numRuns: 3 },
    );
    expect(reference.output.text.length).toBeGreaterThan(50);
  });

  it("holds when a copy of a snapshot resumes on another machine", () => {
    const first = boot(BUSY);
    stimulate(first);
    first.run({ untilCycle: 21_000 });
    const second = new Machine({ board: SMALL });
    second.restore(structuredClone(first.snapshot()));
    second.run({ untilCycle: END });
    deepStrictEqual(second.snapshot(), reference.snapshot());
  });

  it("holds in a replay, which repeats the stimuli but not the output", () => {
    const machine = boot(BUSY);
    machine.recordStimuli();
    const start = machine.snapshot();
    machine.run({ untilCycle: 1000 });
    stimulate(machine);
    machine.run({ untilCycle: 55_000 });
    machine.replayFrom(start);
    machine.run({ untilCycle: END });
    expect([machine.output.text, machine.register("g6")]).toEqual([
      reference.output.text,
      reference.register("g6"),
    ]);
  });
});

it("forgets on restore what was scheduled and damaged since", () => {
  const machine = boot(BUSY);
  machine.run({ untilCycle: 2000 });
  const before = machine.snapshot();
  const copy = structuredClone(before);
  stimulate(machine);
  machine.raiseInterrupt(2, 1e9);
  machine.run({ untilCycle: END });
  machine.restore(before);
  deepStrictEqual([machine.snapshot(), before], [copy, copy]);
});

describe("sleep", () => {
  const SLEEPER = program("put 0x4c, 0x7ff6; wr %g0, 0xf80, %psr; put 8, 0; exit 1");

  it("is for ever if nothing is scheduled", () => {
    const machine = boot(SLEEPER);
    expect([machine.run().reason, machine.step().reason, machine.asleep]).toEqual(["asleep", "asleep", true]);
    expect(machine.cycles).toBeLessThan(30);
  });

  it("is skipped, and counted as idle", () => {
    const machine = boot(SLEEPER);
    machine.raiseInterrupt(3, 12e9);
    expect(machine.run()).toEqual({ reason: "halted", status: 1 });
    expect(machine.statistics().stalls.idle).toBeGreaterThan(12e9 - 30);
  });

  it("is not ended by a masked interrupt", () => {
    const machine = boot(SLEEPER);
    machine.raiseInterrupt(2, 1000);
    expect(machine.run().reason).toBe("asleep");
  });

  it("is for ever while only masked timers run", () => {
    expect(boot(program("put 0x8c, 0; put 0x88, 1; put 0x98, 0xf0f; put 8, 0")).run().reason).toBe("asleep");
  });

  it("can be sat out", () => {
    const machine = boot(SLEEPER);
    expect([machine.run({ untilCycle: 5000, sleepThrough: true }).reason, machine.cycles]).toEqual([
      "time",
      5000,
    ]);
  });
});

describe("the end of a program", () => {
  it.each([
    ["exit 0x1ff", 255],
    ["mov 7, %g3; wr %g0, 0x80, %psr; nop; nop; nop; ta 0", 0],
  ])("by %s has status %i, and is final", (body, status) => {
    const machine = boot(program(body));
    expect([machine.run(), machine.step(), machine.run()]).toEqual(
      Array(3).fill({ reason: "halted", status }),
    );
  });

  it("is a crash by any other trap, and names the first of two", () => {
    const stop = boot(program("ld [%g0 + 1], %g0", "ta 1")).run();
    expect(stop).toMatchObject({ reason: "crashed", trap: { type: 0x81 }, firstTrap: { type: 7 } });
  });

  it("does not blame a trap whose handler has returned", () => {
    const stop = boot(
      program("ta 5; wr %g0, 0x80, %psr; nop; nop; nop; unimp 0", "jmp %l2; rett %l2 + 4"),
    ).run();
    expect(stop).not.toHaveProperty("firstTrap");
  });
});

it("starts a program in RAM as a boot monitor would", () => {
  const machine = boot(program("nop"), { board: { ramSize: 1 << 20, ramReadWaitStates: 2 } });
  expect(["psr", "%wim", "FP", "sp"].map((name) => machine.register(name))).toEqual([
    0x110010e0, 2, 0x02100000, 0x020ffe80,
  ]);
  expect([0, 0x10, 0x18].map((offset) => machine.peek(MEC_BASE + offset))).toEqual([0x01b50015, 0x800, 2]);
});

it("stops at the next instruction when a listener asks", () => {
  const machine = boot(program("send %g0; send %g0"));
  machine.onOutput("A", () => machine.requestStop());
  expect([machine.run().reason, machine.output.text.length]).toEqual(["requested", 1]);
});

it("peeks at a UART without taking its byte", () => {
  const machine = boot(program("nop; ldub [%g5 + 0xe3], %l0; exit %l0"));
  machine.sendInput("A", "xy");
  machine.step();
  expect([machine.peek(MEC_BASE + 0xe3, 1), machine.run()]).toEqual([
    0x78,
    { reason: "halted", status: 0x78 },
  ]);
});

it("peeks and pokes only aligned memory that the board has", () => {
  const machine = new Machine({ board: SMALL });
  expect([machine.poke(RAM_BASE + 2, 0xbeef, 2), machine.peek(RAM_BASE)]).toEqual([true, 0xbeef]);
  expect([machine.poke(RAM_BASE + 2, 1), machine.poke(MEC_BASE, 1), machine.peek(0x02040000)]).toEqual([
    false,
    false,
    undefined,
  ]);
});

it.each([
  [0x02040000, 0x02040000, "beyond the board's 256K of RAM"],
  [0x40000000, 0x40000000, "where an ERC32 has no memory"],
  [RAM_BASE, RAM_BASE + 2, "entry point"],
])("refuses a program at %i with entry %i", (address, entry, message) => {
  const segments = [{ address, bytes: new Uint8Array(8) }];
  expect(() => new Machine({ board: SMALL }).load({ segments, entry })).toThrow(message);
});

it("refuses impossible requests", () => {
  const machine = new Machine({ board: SMALL });
  expect(() => machine.raiseInterrupt(16)).toThrow("from 1 to 15");
  expect(() => machine.raiseInterrupt(1, NaN)).toThrow("cycles");
  expect(() => machine.run({ untilCycle: NaN })).toThrow("cycles");
  expect(() => machine.register("o8")).toThrow("no register 'o8'");
  expect(() => machine.schedule({ kind: "flip", address: 0x03000000, bits: [0] })).toThrow("no memory");
});
