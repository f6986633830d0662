import { join } from "node:path";
import { expect, it } from "vitest";
import { IO_BASE } from "../../../src/board/memory-map.js";
import { BUS_FAULT } from "../../../src/sim/cpu/bus.js";
import { Register } from "../../../src/sim/mec/registers.js";
import type { Device } from "../../../src/sim/world/devices.js";
import { runProgram } from "../../support/cli.js";
import { ROOT } from "../../support/files.js";
import { Rig, boot, bootFromProm, program } from "../board.js";

const AREA_2 = IO_BASE + 0x02000000;
const INERT: Device = { read: () => 0, write: () => true };

/** Interrupts the written number of cycles later, until it is read. It counts its alarms. */
function alarm(): Device {
  let rung = 0;
  return {
    write: (_offset, value, _size, port) => void port.schedule("ring", value),
    read(_offset, _size, port) {
      port.setInterrupt(false);
      return rung;
    },
    onEvent(_name, port) {
      rung++;
      port.setInterrupt(true);
    },
    save: () => rung,
    restore: (saved) => void (rung = saved as number),
  };
}

function rigWith(device: Partial<Device>) {
  const rig = new Rig();
  rig.machine.attachDevice({ ...INERT, ...device }, { area: 2, pin: 3 });
  return rig;
}

it("gives a device the offset and size, and cuts its answer to size", () => {
  const seen: number[][] = [];
  const rig = rigWith({
    read: () => -2,
    write: (offset, value, size) => void seen.push([offset, value, size]),
  });
  rig.store(AREA_2 + 6, 0x1234, 2);
  expect([seen, rig.load(AREA_2, 1), rig.load(AREA_2)]).toEqual([[[6, 0x1234, 2]], 0xfe, 0xfffffffe]);
});

it("calls a device at the time that it last asked for, and passes on its interrupt", () => {
  const rig = rigWith(alarm());
  rig.store(AREA_2, 50);
  rig.store(AREA_2, 100);
  expect(rig.cyclesUntil(11)).toBe(102);
  expect([rig.load(AREA_2), rig.pending]).toEqual([1, []]);
});

it("keeps a device's state and events in a snapshot", () => {
  const rig = rigWith(alarm());
  rig.store(AREA_2, 100);
  const snapshot = rig.machine.snapshot();
  rig.wait(200);
  rig.machine.restore(snapshot);
  expect([rig.load(AREA_2), rig.cyclesUntil(11)]).toEqual([0, 102]);
});

it.each([
  ["a bus error", { read: () => undefined }, 0x604c],
  ["a time-out", { read: (_offset, _size, port) => (port.wait(256), 0) }, 0x6044],
] as [string, Partial<Device>, number][])("turns %s into a fault", (_, device, status) => {
  const rig = rigWith(device);
  expect([rig.load(AREA_2), rig.get(Register.FaultStatus)]).toEqual([BUS_FAULT, status]);
});

it("charges the cycles that a device waits", () => {
  const [quick, slow] = [0, 17].map((cycles) => {
    const machine = boot(program("set 0x10000000, %l0; ld [%l0], %g0; exit"));
    machine.attachDevice({ ...INERT, read: (_offset, _size, port) => (port.wait(cycles), 0) }, { area: 0 });
    machine.run();
    return machine.cycles;
  });
  expect(slow - quick).toBe(17);
});

it("leaves it to a boot PROM to enable the area", () => {
  const machine = bootFromProm(program("set 0x10000000, %l0; ld [%l0], %g0; exit"));
  machine.attachDevice(INERT, { area: 0 });
  expect(machine.run()).toMatchObject({
    trap: { fault: expect.stringContaining("I/O area 0 is not enabled") },
  });
});

it("resets a device with the board, and drops its events", () => {
  const calls: string[] = [];
  const rig = rigWith({ ...alarm(), reset: () => calls.push("reset"), onEvent: (name) => calls.push(name) });
  rig.store(AREA_2, 10);
  rig.machine.schedule({ kind: "reset" });
  rig.wait(100);
  expect(calls).toEqual(["reset", "reset"]);
});

it("refuses a second device in an area", () => {
  expect(() => rigWith({}).machine.attachDevice(INERT, { area: 2 })).toThrow("already has a device");
});

it("runs the example of a device", () => {
  expect(runProgram(process.execPath, [join(ROOT, "examples/device/run.js")])).toEqual({
    status: 0,
    stdout: "200\n250\n300\n350\nhalted after 3.000 s\n",
    stderr: "",
  });
});
