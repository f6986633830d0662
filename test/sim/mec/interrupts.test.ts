import { describe, expect, it } from "vitest";
import { Register } from "../../../src/sim/mec/registers.js";
import { ENGINES, Rig, boot, program } from "../board.js";

const SEND_LEVEL = "rd %tbr, %l3; srl %l3, 4, %l3; and %l3, 15, %l3; send %l3; jmp %l1; rett %l2";
const levels = (text: string) => [...text].map((char) => char.charCodeAt(0));

describe.each(ENGINES)("on the %s,", (engine) => {
  function taken(setUp: string, raised: number[]) {
    const machine = boot(program(`${setUp}\n1: ba,a 1b`, SEND_LEVEL), { engine });
    for (const level of raised) machine.raiseInterrupt(level, 200);
    machine.run({ untilCycle: 1000 });
    return levels(machine.output.text);
  }

  it("pending interrupts are taken from the highest down", () => {
    expect(taken("put 0x4c, 0x10", [2, 14, 7])).toEqual([14, 7, 2]);
  });

  it("the mask holds back every level but the watchdog's", () => {
    expect(taken("", [3, 14, 15])).toEqual([15]);
  });

  it("a forced interrupt does not swallow a real one", () => {
    expect(taken("put 0xd0, 0x80000; put 0x54, 8; .rept 300; nop; .endr; put 0x4c, 0x7ff6", [3])).toEqual([
      3, 3,
    ]);
  });

  it("forcing does nothing outside test mode", () => {
    expect(taken("put 0x4c, 0x10; put 0x54, 8", [])).toEqual([]);
  });
});

describe("an external pin", () => {
  function drive(rig: Rig, pin: number, high: boolean) {
    rig.machine.schedule({ kind: "pin", pin, high });
    rig.wait(1);
  }

  it.each([2, 3, 10, 11, 14].map((level, pin) => [pin, level]))(
    "numbered %i has level %i while it is low",
    (pin, level) => {
      const rig = new Rig();
      drive(rig, pin, false);
      rig.put(Register.InterruptClear, 0xfffe);
      expect(rig.pending).toEqual([level]);
      drive(rig, pin, true);
      expect(rig.pending).toEqual([]);
    },
  );

  it("that is edge-triggered latches once for each edge of its polarity", () => {
    const rig = new Rig();
    rig.put(Register.InterruptShape, 0x202);
    drive(rig, 1, false);
    expect(rig.pending).toEqual([]);
    drive(rig, 1, true);
    drive(rig, 1, false);
    expect(rig.pending).toEqual([3]);
    drive(rig, 1, true);
    rig.put(Register.InterruptClear, 8);
    expect(rig.pending).toEqual([]);
  });

  it("that nothing drives is inactive at either polarity", () => {
    const rig = new Rig();
    rig.put(Register.InterruptShape, 0x1f00);
    expect(rig.pending).toEqual([]);
  });
});
