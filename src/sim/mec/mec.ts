import type { Board } from "../../board/board.js";
import { BusTiming } from "../../isa/timing.js";
import { areaOf } from "../cpu/areas.js";
import type { Processor } from "../cpu/processor.js";
import type { HardwareError } from "../stop.js";
import { Devices, type DevicesSnapshot } from "../world/devices.js";
import type { UartName } from "../world/stimulus.js";
import { Arbiter } from "./arbiter.js";
import { ErrorHandler, type ResetCause } from "./error-handler.js";
import { ASYNCHRONOUS_FAULT, FaultRecorder } from "./faults.js";
import { InterruptController, LEVEL } from "./interrupts.js";
import { MemoryConfig } from "./memory-config.js";
import { WriteProtection } from "./protection.js";
import { CONTROL, TEST } from "./registers.js";
import { Storage, type StorageSnapshot } from "./storage.js";
import { Timer } from "./timer.js";
import { Uart } from "./uart.js";
import { Watchdog } from "./watchdog.js";

/** What the MEC tells the machine around it. */
interface MecListener {
  transmit(uart: UartName, byte: number): void;
  starved(uart: UartName): void;
  /** The program did something that the chip does not forgive. */
  misuse(message: string): void;
}

interface MecState {
  control: number;
  test: number;
  /** Bits 0 and 8: the GPT's or the RTC's scaler was written with bad parity, which shows when it is loaded. */
  badScalers: number;
  /** What the MEC is about to do to the processor, or has done. */
  resetting: ResetCause | null;
  halt: { readonly error: HardwareError; readonly pc: number; readonly detail: string | null } | null;
  maskedError: boolean;
  /** Every event up to this cycle has happened. */
  time: number;
}

export interface MecSnapshot {
  readonly parts: Readonly<Record<string, object>>;
  readonly frames: readonly (readonly number[])[];
  readonly storage: StorageSnapshot;
  readonly devices: DevicesSnapshot;
}

const AT_RESET = {
  control: CONTROL.reset,
  test: 0,
  badScalers: 0,
  resetting: null,
  halt: null,
  maskedError: false,
};

/**
 * The memory controller's devices, their wiring and their clock. A device does nothing between its
 * events: each knows the cycle of its next one, and `advance` makes them happen in order.
 */
export class Mec {
  readonly state: MecState = { ...AT_RESET, time: 0 };
  readonly interrupts = new InterruptController();
  readonly rtc = new Timer(0xff);
  readonly gpt = new Timer(0xffff);
  readonly watchdog = new Watchdog();
  readonly uartA = this.wireUart("A", LEVEL.uartA);
  readonly uartB = this.wireUart("B", LEVEL.uartB);
  readonly errors = new ErrorHandler();
  readonly faults = new FaultRecorder();
  readonly protection = new WriteProtection();
  readonly devices = new Devices((pin, high) => this.interrupts.drivePin(pin, high));
  readonly config: MemoryConfig;
  readonly storage: Storage;
  readonly arbiter: Arbiter;
  nextEvent = Infinity;
  private timing = new BusTiming();
  /** Whatever has a `state` of plain values, which is all there is to its snapshot. */
  private readonly parts: Record<string, { readonly state: object }>;

  constructor(
    readonly board: Board,
    /** System cycles in one period of the watchdog's clock. */
    readonly externalTick: number,
    readonly processor: Processor,
    readonly listener: MecListener,
  ) {
    this.config = new MemoryConfig(board.promWidth);
    this.storage = new Storage(processor.memory);
    this.arbiter = new Arbiter(processor);
    const { interrupts, rtc, gpt, watchdog, uartA, uartB, errors, faults, protection, config, arbiter } =
      this;
    const devices = { interrupts, rtc, gpt, watchdog, uartA, uartB, errors, faults, protection, config };
    this.parts = { ...devices, arbiter, mec: this };
  }

  /** Memory keeps its contents. */
  reset(cause: ResetCause, time: number): void {
    Object.assign(this.state, AT_RESET, { time });
    for (const part of [this.interrupts, this.faults, this.protection, this.config, this.arbiter])
      part.reset();
    for (const part of [this.rtc, this.gpt, this.uartA, this.uartB, this.devices]) part.reset(time);
    this.watchdog.reset(this.watchdogTick, time);
    this.errors.reset(cause);
    this.applyMemoryMap();
    this.applyStoreGuard();
    this.settle(time);
  }

  /** What the processor's fetches cost where it is now. */
  get fetchCycles(): number {
    return this.timing.fetch(areaOf(this.processor.state.pc));
  }

  get watchdogTick(): number {
    return this.externalTick * (this.state.control & CONTROL.watchdogPrescaler ? 16 : 1);
  }

  uart(name: UartName): Uart {
    return name === "A" ? this.uartA : this.uartB;
  }

  /** The next event of anything but the real-time clock. */
  get nextOtherEvent(): number {
    const { uartA, uartB, arbiter, watchdog, devices } = this;
    const serial = Math.min(uartA.nextEvent, uartB.nextEvent);
    const timers = Math.min(this.expiryOf(this.gpt, LEVEL.generalTimer), watchdog.state.expiry);
    return Math.min(serial, timers, arbiter.nextEvent, devices.nextEvent);
  }

  /** Makes everything happen that is due by `time`. */
  advance(time: number): void {
    while (this.nextEvent <= time) {
      const due = this.nextEvent;
      this.fire(due);
      this.settle(due);
    }
    if (time > this.state.time) this.state.time = time;
  }

  /** After any change to a device: passes on the interrupt request, and finds the next event. */
  settle(time: number): void {
    const { request } = this.interrupts;
    if (request !== this.arbiter.state.request) this.arbiter.request(request, time, this.fetchCycles);
    this.nextEvent = Math.min(this.nextOtherEvent, this.expiryOf(this.rtc, LEVEL.realTimeClock));
    this.processor.stopAt(this.nextEvent);
  }

  /** Before a timer's interrupt may stop being pending: its expiries since then changed nothing. */
  skipTimerExpiries(time: number): void {
    this.rtc.skipExpiries(time);
    this.gpt.skipExpiries(time);
  }

  signalError(error: HardwareError, detail?: string): void {
    this.errors.latch(error);
    this.handleErrors(detail);
  }

  /** Resets, halts or interrupts, as the control register says for the errors that are latched. */
  handleErrors(detail?: string): void {
    const { state, errors } = this;
    const masked = errors.hasMaskedError(state.control);
    if (masked && !state.maskedError) this.interrupts.raise(LEVEL.maskedError);
    state.maskedError = masked;
    if (errors.errorFor("reset", state.control)) return this.requestReset("error");
    const error = errors.errorFor("halt", state.control);
    if (!error) return;
    state.halt ??= { error, pc: this.processor.state.pc, detail: detail ?? null };
    errors.noteHalt();
    this.processor.stop();
  }

  requestReset(cause: ResetCause): void {
    this.state.resetting ??= cause;
    this.processor.stop();
  }

  applyMemoryMap(): void {
    const { config, processor, board } = this;
    const { waitStates } = config.state;
    processor.memory.map(config.ramSize, config.promSize);
    processor.setWaitStates(waitStates, board.promWidth);
    if (this.timing.register !== waitStates || this.timing.promWidth !== board.promWidth)
      this.timing = new BusTiming(waitStates, board.promWidth);
  }

  applyStoreGuard(): void {
    const { protection, storage } = this;
    if (this.state.test & TEST.edac) return storage.guardStores({ boundaries: [], covers: () => true });
    if (!protection.isEnabled) return storage.guardStores();
    storage.guardStores({
      boundaries: protection.boundaries,
      covers: (address) => protection.forbids(address, true) || protection.forbids(address, false),
    });
  }

  snapshot(): MecSnapshot {
    return {
      parts: Object.fromEntries(Object.entries(this.parts).map(([name, { state }]) => [name, { ...state }])),
      frames: [this.uartA.frames, this.uartB.frames],
      storage: this.storage.snapshot(),
      devices: this.devices.snapshot(),
    };
  }

  restore({ parts, frames, storage, devices }: MecSnapshot): void {
    for (const name in this.parts) Object.assign(this.parts[name].state, parts[name]);
    [this.uartA.frames, this.uartB.frames] = frames;
    this.storage.restore(storage);
    this.devices.restore(devices);
    this.applyMemoryMap();
    this.applyStoreGuard();
    this.settle(this.state.time);
  }

  /** A timer whose interrupt is already pending can change nothing, so it costs no events. */
  private expiryOf(timer: Timer, level: number): number {
    return this.interrupts.isLatched(level) ? Infinity : timer.state.expiry;
  }

  private fire(time: number): void {
    const { arbiter, gpt, rtc, uartA, uartB } = this;
    if (time === this.expiryOf(gpt, LEVEL.generalTimer)) this.interrupts.raise(LEVEL.generalTimer);
    else if (time === this.expiryOf(rtc, LEVEL.realTimeClock)) this.interrupts.raise(LEVEL.realTimeClock);
    else if (time === arbiter.nextEvent) arbiter.fire(time);
    else if (time === uartA.nextEvent) uartA.fire(time);
    else if (time === uartB.nextEvent) uartB.fire(time);
    else if (time === this.devices.nextEvent) this.devices.fire();
    else if (this.watchdog.expire() === "reset") this.requestReset("watchdog");
    else {
      this.interrupts.raise(LEVEL.watchdog);
      this.faults.noteAsynchronous(ASYNCHRONOUS_FAULT.watchdog);
    }
  }

  private wireUart(name: UartName, level: number): Uart {
    return new Uart({
      transmit: (byte) => this.listener.transmit(name, byte),
      starved: () => this.listener.starved(name),
      interrupt: () => this.interrupts.raise(level),
      errorInterrupt: () => {
        this.interrupts.raise(LEVEL.uartError);
        this.faults.noteAsynchronous(ASYNCHRONOUS_FAULT.uart);
      },
    });
  }
}
