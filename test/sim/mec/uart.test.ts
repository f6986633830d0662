import { describe, expect, it } from "vitest";
import { Register } from "../../../src/sim/mec/registers.js";
import { Rig, listen } from "../board.js";

/** Scaler 1 at full rate with no parity: 64 cycles a bit, 640 a frame. */
const FAST_BAUD = 0x01880005;
const FRAME = 640;

function timed() {
  const rig = new Rig();
  rig.put(Register.Control, FAST_BAUD);
  return rig;
}
const status = (rig: Rig) => rig.get(Register.UartStatus) & 0xff;

describe("until the baud rate is set, a UART", () => {
  it("sends at once, and interrupts", () => {
    const rig = new Rig();
    const [a, b] = [listen(rig.machine, "A"), listen(rig.machine, "B")];
    rig.put(Register.UartB, 0x62);
    expect([a.text, b.text, rig.get(Register.UartStatus), rig.pending]).toEqual(["", "b", 0x60006, [5]]);
  });

  it("receives each byte as soon as the last is read", () => {
    const rig = new Rig();
    rig.machine.sendInput("A", "xy");
    rig.wait(1000);
    expect([status(rig), rig.get(Register.UartA), status(rig), rig.get(Register.UartA), status(rig)]).toEqual(
      [7, 0x78, 7, 0x79, 6],
    );
  });

  it("stays so when other bits of the control register change", () => {
    const rig = new Rig();
    rig.set(Register.Control, 2);
    rig.put(Register.UartA, 0);
    expect(status(rig)).toBe(6);
  });
});

describe("at a baud rate, a UART", () => {
  it("takes 10 bits of 1,024 cycles for 19,531 baud at 20 MHz", () => {
    const rig = new Rig();
    rig.put(Register.Control, 0x0f800005);
    rig.put(Register.UartA, 0);
    expect(rig.cyclesUntil(4) + 1).toBe(9.5 * 1024);
  });

  it("can run from the watchdog's clock", () => {
    const rig = new Rig({ watchdogHz: 5e6 });
    rig.put(Register.Control, FAST_BAUD & ~0x800000);
    rig.put(Register.UartA, 0);
    expect(rig.cyclesUntil(4) + 1).toBe(4 * 9.5 * 64);
  });

  it("holds one byte behind the one it sends, and loses it to a third", () => {
    const rig = timed();
    const output = listen(rig.machine);
    rig.put(Register.UartA, 0x31);
    expect(status(rig)).toBe(4);
    rig.put(Register.UartA, 0x32);
    expect(status(rig)).toBe(0);
    rig.put(Register.UartA, 0x33);
    rig.wait(2 * FRAME);
    expect([output.text, status(rig)]).toEqual(["13", 6]);
  });

  it("sends the byte that it holds when the processor halts", () => {
    const rig = timed();
    const output = listen(rig.machine);
    rig.put(Register.UartA, 0x31);
    rig.put(Register.UartA, 0x32);
    rig.machine.schedule({ kind: "error", error: "iu-comparison" });
    expect([rig.wait(1).reason, output.text]).toEqual(["crashed", "12"]);
  });

  it("receives a byte each frame", () => {
    const rig = timed();
    rig.machine.sendInput("B", "ab");
    expect(rig.cyclesUntil(5)).toBe(FRAME - 32);
    expect(rig.get(Register.UartB)).toBe(0x61);
    rig.put(Register.InterruptClear, 1 << 5);
    expect(rig.cyclesUntil(5) + 5).toBe(FRAME);
  });

  it("overruns when a byte is not read in time", () => {
    const rig = timed();
    rig.machine.sendInput("A", "ab");
    rig.wait(2 * FRAME);
    expect([status(rig), rig.pending, rig.get(Register.FaultStatus), rig.get(Register.UartA)]).toEqual([
      0x46,
      [4, 7],
      0x578,
      0x62,
    ]);
  });

  it("never overruns from a sender with flow control", () => {
    const rig = timed();
    rig.machine.schedule({ kind: "input", uart: "A", bytes: [1, 2], flowControl: true });
    rig.wait(10 * FRAME);
    expect([status(rig), rig.get(Register.UartA), status(rig)]).toEqual([7, 1, 6]);
    rig.wait(FRAME);
    expect(rig.get(Register.UartA)).toBe(2);
  });

  it.each([
    ["framing", 0x16, 7],
    ["parity", 0x26, 0x26],
  ] as const)("reports a %s error", (error, afterError, afterGoodFrame) => {
    const rig = timed();
    rig.machine.schedule({ kind: "line-error", uart: "A", error });
    rig.wait(FRAME);
    expect([status(rig), rig.pending]).toEqual([afterError, [7]]);
    rig.get(Register.UartA);
    rig.machine.sendInput("A", "a");
    rig.wait(FRAME);
    expect(status(rig)).toBe(afterGoodFrame);
  });

  it("is cleared by its own bit of the status register", () => {
    const rig = timed();
    for (const uart of ["A", "B"] as const)
      rig.machine.schedule({ kind: "line-error", uart, error: "parity" });
    rig.wait(FRAME);
    rig.put(Register.UartStatus, 0x80 << 16);
    expect(rig.get(Register.UartStatus)).toBe(0x060026);
  });
});
