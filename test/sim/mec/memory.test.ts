import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RAM_BASE } from "../../../src/board/memory-map.js";
import { BUS_FAULT, INSTRUCTION_FETCH } from "../../../src/sim/cpu/bus.js";
import { DIVERT_WRITES } from "../../../src/sim/cpu/memory.js";
import { Register } from "../../../src/sim/mec/registers.js";
import { ENGINES, Rig, boot, bootFromProm, program } from "../board.js";

describe.each(ENGINES)("on the %s,", (engine) => {
  const HIGH_STORE = "set 0x02040000, %l0; st %g0, [%l0]; exit 1";

  it("only 256K of RAM is decoded after reset", () => {
    expect(bootFromProm(program(HIGH_STORE), { engine, board: { ramSize: 1 << 20 } }).run()).toMatchObject({
      trap: { fault: "store to 0x02040000: the MEC is set to decode only 256K of RAM" },
    });
  });

  it("the rest appears once its size is configured", () => {
    const machine = bootFromProm(program(`put 0x10, 0x800; ${HIGH_STORE}`), {
      engine,
      board: { ramSize: 1 << 20 },
    });
    expect(machine.run()).toEqual({ reason: "halted", status: 1 });
  });

  it("a hot loop stops at the first protected word", () => {
    const machine = boot(
      program(
        "put 0x24, 0xc000; put 0x20, 0x01000400; set 0x02001000, %l0; 1: st %g5, [%l0]; ba 1b; inc 4, %l0",
      ),
      { engine },
    );
    expect(machine.run()).toMatchObject({
      firstTrap: { fault: expect.stringContaining("0x02030000: the MEC's segments") },
    });
    expect([machine.peek(0x0202fffc), machine.peek(0x02030000)]).toEqual([0x01f80000, 0]);
  });

  it("code runs from exchange memory", () => {
    const machine = boot(program("put 0x10, 0x20000000; set 0x01f00000, %l0; call %l0; nop; exit %o0"), {
      engine,
    });
    machine.poke(0x01f00000, 0x81c3e008); // retl
    machine.poke(0x01f00004, 0x9010202a); // mov 42, %o0
    expect(machine.run()).toEqual({ reason: "halted", status: 42 });
  });

  it("an access that nothing answers hangs if bus time-outs are off", () => {
    expect(boot(program("put 0, 0x01b50010; ld [-4], %g0"), { engine }).run()).toMatchObject({
      error: "bus-hang",
    });
  });
});

it("diverts exactly the words that some mode may not write, however the segments change", () => {
  const rig = new Rig();
  const write = fc.tuple(fc.nat(4), fc.nat(12), fc.nat(3));
  fc.assert(
    fc.property(fc.array(write, { maxLength: 8 }), (writes) => {
      for (const [index, word, enables] of writes) {
        if (index === 4) rig.put(Register.Control, 0x01b50015 | ((word & 1) << 3));
        else rig.put(Register.Segment1Base + 4 * index, word | (index & 1 ? 0 : enables << 23));
      }
      const { mec, processor } = rig.machine;
      return [...Array(14).keys(), 0xffff].every((word) => {
        const address = RAM_BASE + 4 * word;
        const forbidden = mec.protection.forbids(address, true) || mec.protection.forbids(address, false);
        return Boolean(processor.memory.marks[address / 4] & DIVERT_WRITES) === forbidden;
      });
    }),
    { seed: 2, numRuns: 60 },
  );
});

it("writes an EEPROM only while that is enabled", () => {
  const rig = new Rig();
  expect(rig.store(0x101, 0xab, 1)).toBe(false);
  rig.set(Register.MemoryConfig, 1 << 16);
  expect([rig.store(0x101, 0xab, 1), rig.machine.peek(0x100)]).toEqual([true, 0x00ab0000]);
});

it("refuses RAM that is configured but not fitted", () => {
  const rig = new Rig();
  rig.put(Register.MemoryConfig, 7 << 10);
  expect(rig.load(RAM_BASE + 0x40000)).toBe(BUS_FAULT);
});

it("leaves the fault registers alone for a refused fetch", () => {
  const rig = new Rig();
  expect(rig.load(0x03000000, 4, INSTRUCTION_FETCH)).toBe(BUS_FAULT);
  expect([rig.get(Register.FaultStatus), rig.get(Register.FailingAddress)]).toEqual([0x78, 0]);
});

it("does not let an asynchronous fault hide a data fault", () => {
  const rig = new Rig();
  rig.load(0x03000000);
  rig.machine.schedule({ kind: "line-error", uart: "A", error: "parity" });
  rig.wait(1);
  expect([rig.pending, rig.get(Register.FaultStatus)]).toEqual([[7], 0x1024]);
});
