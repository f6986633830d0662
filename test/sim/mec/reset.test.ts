import { describe, expect, it } from "vitest";
import { MEC_BASE } from "../../../src/board/memory-map.js";
import { Register } from "../../../src/sim/mec/registers.js";
import { ENGINES, Rig, bootFromProm, program } from "../board.js";

/** Does `body` after a system reset, and exits with the cause of any other. */
const resetBy = (body: string) =>
  program(`
	ld [%g5 + 0xb0], %l0
	srl %l0, 14, %l0
	tst %l0
	be 1f
	 nop
	exit %l0
1:	${body}
2:	ba,a 2b`);

describe.each(ENGINES)("on the %s, the reset cause", (engine) => {
  it.each([
    ["software", 1, "put 0, 0x01b50016; put 4, 0"],
    ["error mode", 2, "put 0, 0x01b50054; unimp 0"],
    ["a written error", 2, "put 0, 0x01b50414; put 0xd0, 0x100000; put 0xb0, 4"],
    ["the watchdog", 3, "put 0x60, 0x01000010"],
    ["the watchdog after a masked error mode", 3, "put 0, 0x01b50034; put 0x60, 0x01000100; unimp 0"],
    [
      "the watchdog after a hung access",
      3,
      "put 0, 0x01b50010; put 0x60, 0x01000100; wr %g0, 0xa0, %psr; ld [-4], %g0",
    ],
  ])("tells of %s", (_, status, body) => {
    expect(bootFromProm(resetBy(body), { engine }).run({ untilCycle: 1e5 })).toEqual({
      reason: "halted",
      status,
    });
  });
});

it("starts a program in PROM with the registers' reset values", () => {
  const machine = bootFromProm(program("nop"), { board: { promWidth: 40, ramSize: 1 << 20 } });
  const values = [
    Register.Control,
    Register.MemoryConfig,
    Register.WaitStates,
    Register.InterruptMask,
    Register.RtcScaler,
    Register.FaultStatus,
    Register.UartStatus,
    Register.Watchdog,
  ];
  expect(values.map((offset) => machine.peek(MEC_BASE + offset))).toEqual([
    0x01b50014, 0x30000, 0xffffffff, 0x7ffe, 0xff, 0x78, 0x60006, 0xffffff,
  ]);
  expect([machine.register("pc"), machine.register("psr") & 0xa0]).toEqual([0, 0x80]);
});

it("ignores the software reset and power-down registers unless they are allowed", () => {
  const machine = bootFromProm(resetBy("put 4, 0; put 8, 0; exit 9"));
  expect(machine.run({ untilCycle: 1e5 })).toEqual({ reason: "halted", status: 9 });
});

it("keeps memory through a pulse on the reset pin", () => {
  const machine = bootFromProm(
    program("set 0x02010000, %l0; ld [%l0], %l1; inc %l1; st %l1, [%l0]; 1: ba,a 1b"),
  );
  machine.schedule({ kind: "reset" }, 5000);
  machine.run({ untilCycle: 10_000 });
  expect(machine.peek(0x02010000)).toBe(2);
});

describe("the watchdog", () => {
  it("runs from reset, for 16 × 256 × 65,536 cycles", () => {
    const machine = bootFromProm(program("put 0, 0x01b50015; put 8, 0; exit"));
    machine.run();
    expect(Math.floor(machine.cycles / 2048) * 2048).toBe(16 * 256 * 65536);
  });

  it("is stopped by the trap door", () => {
    expect(bootFromProm(program("put 0x64, 0; put 0, 0x01b50015; put 8, 0; exit")).run().reason).toBe(
      "asleep",
    );
  });

  it("ignores the trap door once it has been programmed, and notes its time-out as a fault", () => {
    const rig = new Rig();
    rig.put(Register.Watchdog, 0xff000010);
    rig.put(Register.TrapDoor, 0);
    rig.wait(400);
    expect([rig.pending, rig.get(Register.FaultStatus)]).toEqual([[15], 0x178]);
  });

  it("does not expire while it is refreshed", () => {
    const rig = new Rig();
    for (let round = 0; round < 20; round++) {
      rig.put(Register.Watchdog, 0x10);
      rig.wait(250);
    }
    expect(rig.pending).toEqual([]);
  });

  it("does not reset if it is programmed after its interrupt", () => {
    const rig = new Rig();
    rig.put(Register.Watchdog, 0x10000010);
    rig.cyclesUntil(15);
    rig.put(Register.Watchdog, 0xffffffff);
    rig.wait(5000);
    expect(rig.get(Register.ErrorStatus)).toBe(0);
  });

  it("counts its own clock", () => {
    const rig = new Rig({ watchdogHz: 2e6 });
    rig.put(Register.Watchdog, 0xff000063);
    expect(Math.round(rig.cyclesUntil(15) / 1600)).toBe(10);
  });
});

describe("the error handler", () => {
  it("halts for an unmasked error", () => {
    const rig = new Rig();
    rig.machine.schedule({ kind: "error", error: "fpu-comparison" });
    expect(rig.wait(5)).toMatchObject({ reason: "crashed", error: "fpu-comparison" });
    expect(rig.machine.peek(MEC_BASE + Register.ErrorStatus)).toBe(0x2010);
  });

  it("interrupts for a masked one, and halts if it is unmasked while latched", () => {
    const rig = new Rig();
    rig.set(Register.Control, 1 << 9);
    rig.machine.schedule({ kind: "error", error: "iu-comparison" });
    expect([rig.wait(5).reason, rig.pending, rig.get(Register.ErrorStatus)]).toEqual(["time", [1], 4]);
    rig.put(Register.Control, 0x01b50015);
    expect(rig.wait(5).reason).toBe("crashed");
  });

  it("takes only the availability bit outside its test mode", () => {
    const rig = new Rig();
    rig.put(Register.ErrorStatus, 0x103f);
    expect(rig.get(Register.ErrorStatus)).toBe(0x1000);
  });

  it("sees a hardware error when a register is read in parity test mode", () => {
    const rig = new Rig();
    rig.put(Register.TestControl, 1 << 18);
    rig.get(Register.InterruptMask);
    expect(rig.wait(1)).toMatchObject({ reason: "crashed", error: "iu-hardware" });
  });
});
