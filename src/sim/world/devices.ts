import { fail } from "../../base/diagnostics.js";
import { IO_AREA_COUNT } from "../../board/memory-map.js";
import type { AccessSize } from "../cpu/bus.js";
import { PIN_LEVELS } from "../mec/interrupts.js";
import { checkCycle, checkInteger } from "./stimulus.js";

/** A model of hardware in an I/O area. Offsets count from the start of the area. */
export interface Device {
  /** Returning undefined signals a bus error. */
  read(offset: number, size: AccessSize, port: DevicePort): number | undefined;
  /** Returning false signals a bus error. */
  write(offset: number, value: number, size: AccessSize, port: DevicePort): boolean | undefined;
  /** An event that the device scheduled is due. */
  onEvent?(name: string, port: DevicePort): void;
  /** Called when the device is attached and when the board is reset, with its events cancelled. */
  reset?(port: DevicePort): void;
  /** The device's part of a snapshot, as plain data. */
  save?(): unknown;
  restore?(saved: unknown): void;
}

/** What a device can do to the board, during a call from it. */
export interface DevicePort {
  /** The cycle of the access or event. */
  readonly cycle: number;
  /** Calls `onEvent` in `delay` cycles, at least 1. An earlier request of the same name is dropped. */
  schedule(name: string, delay: number): void;
  cancel(name: string): void;
  /** Drives the device's interrupt pin, which is active low. */
  setInterrupt(active: boolean): void;
  /** Makes the current access longer, as holding back BUSRDY* does. 256 cycles are a bus time-out. */
  wait(cycles: number): void;
}

export interface DeviceWiring {
  /** I/O area 0 to 3. */
  readonly area: number;
  /** External interrupt 0 to 4, which are levels 2, 3, 10, 11 and 14. */
  readonly pin?: number;
}

interface DeviceEvent {
  readonly cycle: number;
  readonly area: number;
  readonly name: string;
}

export interface DevicesSnapshot {
  readonly events: readonly DeviceEvent[];
  readonly saved: readonly unknown[];
}

/** The devices in the four I/O areas, and their events. */
export class Devices {
  /** The cycles that the device has added to the current access. */
  waited = 0;
  private readonly attached: ({ device: Device; port: DevicePort } | undefined)[] = [];
  /** In order. The array is replaced, never changed, so snapshots share it. */
  private events: readonly DeviceEvent[] = [];
  private cycle = 0;

  constructor(private readonly drivePin: (pin: number, high: boolean) => void) {}

  attach(device: Device, { area, pin }: DeviceWiring, time: number): void {
    checkInteger("an I/O area", area, 0, IO_AREA_COUNT - 1);
    if (pin !== undefined) checkInteger("an interrupt pin", pin, 0, PIN_LEVELS.length - 1);
    if (this.has(area)) fail(`I/O area ${area} already has a device`);
    const port = this.portFor(area, pin);
    this.attached[area] = { device, port };
    this.cycle = time;
    device.reset?.(port);
  }

  has(area: number): boolean {
    return this.attached[area] !== undefined;
  }

  get areas(): number[] {
    return this.attached.flatMap((_, area) => area);
  }

  reset(time: number): void {
    this.events = [];
    this.cycle = time;
    for (const slot of this.attached) slot?.device.reset?.(slot.port);
  }

  read(area: number, offset: number, size: AccessSize, time: number): number | undefined {
    const slot = this.attached[area];
    this.cycle = time;
    this.waited = 0;
    return slot?.device.read(offset, size, slot.port);
  }

  write(area: number, offset: number, size: AccessSize, value: number, time: number): boolean {
    const slot = this.attached[area];
    this.cycle = time;
    this.waited = 0;
    return slot?.device.write(offset, value, size, slot.port) !== false;
  }

  get nextEvent(): number {
    return this.events.length > 0 ? this.events[0].cycle : Infinity;
  }

  /** At `nextEvent`. */
  fire(): void {
    const [{ cycle, area, name }, ...later] = this.events;
    const slot = this.attached[area];
    this.events = later;
    this.cycle = cycle;
    slot?.device.onEvent?.(name, slot.port);
  }

  snapshot(): DevicesSnapshot {
    return { events: this.events, saved: Array.from(this.attached, (slot) => slot?.device.save?.() ?? null) };
  }

  restore({ events, saved }: DevicesSnapshot): void {
    this.events = events;
    saved.forEach((state, area) => state !== null && this.attached[area]?.device.restore?.(state));
  }

  private portFor(area: number, pin: number | undefined): DevicePort {
    const now = (): number => this.cycle;
    const cancel = (name: string): void => {
      this.events = this.events.filter((event) => event.area !== area || event.name !== name);
    };
    return {
      get cycle(): number {
        return now();
      },
      cancel,
      schedule: (name, delay) => {
        checkInteger("a device's delay", delay, 1, Number.MAX_SAFE_INTEGER);
        cancel(name);
        this.events = [...this.events, { cycle: now() + delay, area, name }].sort(
          (a, b) => a.cycle - b.cycle,
        );
      },
      setInterrupt: (active) => {
        if (pin === undefined) fail(`the device in I/O area ${area} was attached without an interrupt pin`);
        this.drivePin(pin, !active);
      },
      wait: (cycles) => {
        checkCycle(cycles);
        this.waited += cycles;
      },
    };
  }
}
