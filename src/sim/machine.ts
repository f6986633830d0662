import { fail } from "../base/diagnostics.js";
import { encodeUtf8 } from "../base/text.js";
import { type Board, makeBoard } from "../board/board.js";
import { MEC_BASE, RAM_BASE } from "../board/memory-map.js";
import type { Program } from "../board/program.js";
import type { AccessSize } from "./cpu/bus.js";
import type { Statistics } from "./cpu/counters.js";
import { type EngineName, Processor, type ProcessorSnapshot } from "./cpu/processor.js";
import { endingOf } from "./ending.js";
import { placeProgram, startFromMonitor } from "./loading.js";
import { LEVEL } from "./mec/interrupts.js";
import { Mec, type MecSnapshot } from "./mec/mec.js";
import { registerAt } from "./mec/registers.js";
import { extract, insert } from "./mec/storage.js";
import { SystemBus } from "./mec/system-bus.js";
import { namedRegister } from "./named-registers.js";
import type { Stop } from "./stop.js";
import { applyStimulus } from "./world/apply-stimulus.js";
import type { Device, DeviceWiring } from "./world/devices.js";
import { type Stimulus, type UartName, checkCycle, checkStimulus, checkUart } from "./world/stimulus.js";
import { Timeline, type TimelineSnapshot } from "./world/timeline.js";

export interface MachineOptions {
  /** What is left out is as on the default board. */
  readonly board?: Partial<Board>;
  readonly engine?: EngineName;
  /** The clock of the watchdog, which the UARTs can use too. By default the system clock. */
  readonly watchdogHz?: number;
}

export interface RunOptions {
  /** Stop at the first instruction boundary at or after this cycle. */
  readonly untilCycle?: number;
  /** @internal Also stop after about this many cycles awake. It bounds host time, as sleep is free. */
  readonly busyCycles?: number;
  /** Let time pass up to `untilCycle` even if nothing can wake the processor. */
  readonly sleepThrough?: boolean;
}

/** The whole machine as plain data: numbers, strings, booleans, null, arrays, objects and typed arrays. */
export interface Snapshot {
  readonly cycles: number;
  /** @internal */
  readonly processor: ProcessorSnapshot;
  /** @internal */
  readonly mec: MecSnapshot;
  /** @internal */
  readonly timeline: TimelineSnapshot;
  /** @internal */
  readonly sent: number;
}

/** @internal What the command line and the tools listen to. */
interface MachineListeners {
  /** The program wants input, and no more is waiting. */
  starved?(uart: UartName): void;
  /** The program did something to the MEC that the chip does not forgive. */
  misuse?(message: string): void;
  /** Asked when only the real-time clock can wake the processor: whether that would be to no purpose. */
  ignoresClock?(): boolean;
}

/** How long the MEC holds the processor in reset. */
const RESET_CYCLES = 16;
/** What an event during sleep takes off `busyCycles`: about its host time, in cycles of running. */
const SLEEP_EVENT_COST = 50;

const TIME: Stop = { reason: "time" };
const REQUESTED: Stop = { reason: "requested" };
const ASLEEP: Stop = { reason: "asleep" };

/**
 * An ERC32 board: processor, memory controller, memory and what is wired to them. It is
 * deterministic: the same program and stimuli give the same cycles, however the run is cut up.
 */
export class Machine {
  readonly board: Board;
  /** @internal Hooks, register windows and counters. */
  readonly processor: Processor;
  /** @internal */
  readonly mec: Mec;
  /** @internal */
  readonly listeners: MachineListeners = {};
  private readonly bus: SystemBus;
  private readonly timeline = new Timeline();
  private readonly outputs: Record<UartName, readonly ((byte: number) => void)[]> = { A: [], B: [] };
  /** Bytes that the UARTs have sent, and how many of them listeners have had. They differ in a replay. */
  private sent = 0;
  private delivered = 0;
  private stopRequested = false;
  /** What is left of the run's `busyCycles`. */
  private budget = 0;
  private startedByMonitor = false;

  /** @internal */
  constructor({ board, engine, watchdogHz }: MachineOptions = {}) {
    this.board = makeBoard(board);
    const { ramSize, promSize, clockHz } = this.board;
    if (watchdogHz !== undefined && !(watchdogHz >= 1 && watchdogHz <= clockHz))
      fail("the watchdog's clock must be from 1 Hz to the system clock's frequency");
    this.processor = new Processor(
      { ramSize, promSize, engine },
      {
        read: (address, size, mode) => this.bus.read(address, size, mode),
        write: (address, size, value, mode) => this.bus.write(address, size, value, mode),
        acknowledge: (level) => this.bus.acknowledge(level),
      },
    );
    this.mec = new Mec(this.board, clockHz / (watchdogHz ?? clockHz), this.processor, {
      transmit: (uart, byte) => this.transmit(uart, byte),
      starved: (uart) => this.listeners.starved?.(uart),
      misuse: (message) => this.listeners.misuse?.(message),
    });
    this.bus = new SystemBus(this.mec);
    this.mec.reset("system", 0);
  }

  /** Cycles since power-on. */
  get cycles(): number {
    return this.processor.cycles;
  }

  get instructions(): number {
    return this.processor.instructions;
  }

  /** Whether the processor is powered down. */
  get asleep(): boolean {
    return this.mec.arbiter.state.power === "asleep";
  }

  /** Where the cycles went, and how many traps of each type there were. */
  statistics(): Statistics {
    return this.processor.statistics();
  }

  /** @internal Resets the board. A program in PROM starts from there; one in RAM as a boot monitor would start it. */
  load(program: Program): void {
    const { mec } = this;
    placeProgram(program, mec);
    this.processor.reset();
    mec.reset("system", this.cycles);
    this.startedByMonitor = program.entry >= RAM_BASE;
    if (this.startedByMonitor) startFromMonitor(program.entry, mec);
    this.settleDevices();
  }

  run(options: RunOptions = {}): Stop {
    const { untilCycle = Infinity, busyCycles = Infinity, sleepThrough = false } = options;
    const { processor, mec, timeline } = this;
    const until = Math.ceil(untilCycle);
    if (until !== Infinity) checkCycle(Math.max(until, 0));
    this.stopRequested = false;
    this.budget = Math.ceil(busyCycles);
    for (;;) {
      const stop = this.serve();
      if (stop) return stop;
      const now = processor.cycles;
      if (now >= until || this.budget <= 0) return TIME;
      const next = Math.min(mec.nextEvent, timeline.nextEvent, until);
      if (mec.arbiter.state.power === "running") {
        processor.run(Math.min(next, now + this.budget));
        this.budget -= processor.cycles - now;
      } else {
        if (!(sleepThrough && until < Infinity) && this.sleepsForEver()) return ASLEEP;
        processor.idle(next);
        this.budget -= SLEEP_EVENT_COST;
      }
    }
  }

  /** Executes one instruction or enters one trap. Asleep, it moves on to the next event instead. */
  step(): Stop {
    const { processor, mec, timeline } = this;
    this.stopRequested = false;
    const stop = this.serve();
    if (stop) return stop;
    if (mec.arbiter.state.power === "running") processor.step();
    else if (this.sleepsForEver()) return ASLEEP;
    else processor.idle(Math.min(mec.nextEvent, timeline.nextEvent));
    return this.serve() ?? TIME;
  }

  /** From a callback: makes `run` return at the next instruction boundary. */
  requestStop(): void {
    this.stopRequested = true;
    this.processor.stop();
  }

  /** @internal From a callback: makes `run` return as if its time were up. */
  endSlice(): void {
    this.budget = 0;
    this.processor.stop();
  }

  /** Reads a register of the current window, unsigned: `o0`, `sp`, `f3`, `pc`, `psr`, `y`… */
  register(name: string): number {
    return namedRegister(this.processor.state, name).get() >>> 0;
  }

  setRegister(name: string, value: number): void {
    namedRegister(this.processor.state, name).set(value);
  }

  /** Reads memory or a MEC register, unsigned, with no side effect. Undefined if misaligned or absent. */
  peek(address: number, size: AccessSize = 4): number | undefined {
    const at = address >>> 0;
    if (at % size !== 0) return undefined;
    if (this.mec.storage.contains(at)) return extract(this.mec.storage.word(at), at, size);
    const register = at >= MEC_BASE ? registerAt(at - MEC_BASE) : undefined;
    return register && extract(this.bus.registers.peek(register.offset, this.cycles), at, size);
  }

  /** Writes RAM, PROM or exchange memory, past any protection. False if misaligned or absent. */
  poke(address: number, value: number, size: AccessSize = 4): boolean {
    const { storage } = this.mec;
    const at = address >>> 0;
    if (at % size !== 0 || !storage.contains(at)) return false;
    storage.store(at, insert(storage.word(at), at, size, value));
    return true;
  }

  /** Calls `listener` with each byte that a UART sends. */
  onOutput(uart: UartName, listener: (byte: number) => void): void {
    checkUart(uart);
    this.outputs[uart] = [...this.outputs[uart], listener];
  }

  /** Makes something happen at `cycle`; now, if that is past or left out. */
  schedule(stimulus: Stimulus, cycle: number = this.cycles): void {
    checkCycle(cycle);
    checkStimulus(stimulus, (address) => this.mec.storage.contains(address));
    this.timeline.add({ cycle: Math.max(cycle, this.cycles, this.mec.state.time), stimulus });
    this.processor.stopAt(cycle);
  }

  raiseInterrupt(level: number, cycle?: number): void {
    this.schedule({ kind: "interrupt", level }, cycle);
  }

  /** A string is sent as UTF-8. */
  sendInput(uart: UartName, data: Uint8Array | string, cycle?: number): void {
    this.schedule(
      { kind: "input", uart, bytes: [...(typeof data === "string" ? encodeUtf8(data) : data)] },
      cycle,
    );
  }

  /** For a program in RAM the area is also enabled, as a boot monitor would have done. */
  attachDevice(device: Device, wiring: DeviceWiring): void {
    this.mec.devices.attach(device, wiring, this.cycles);
    this.settleDevices();
  }

  /** Takes time in proportion to the memory written since the last snapshot, with which it shares the rest. */
  snapshot(): Snapshot {
    const { cycles, sent, processor, mec, timeline } = this;
    return {
      cycles,
      sent,
      processor: processor.snapshot(),
      mec: mec.snapshot(),
      timeline: timeline.snapshot(),
    };
  }

  /** Goes back to a snapshot of this board. What was scheduled since is forgotten. */
  restore(snapshot: Snapshot): void {
    this.goBack(snapshot, false);
  }

  /** @internal As `restore`, but what was recorded happens again, and listeners do not get the same output twice. */
  replayFrom(snapshot: Snapshot): void {
    this.goBack(snapshot, true);
  }

  private goBack(snapshot: Snapshot, replay: boolean): void {
    this.processor.restore(snapshot.processor);
    this.mec.restore(snapshot.mec);
    this.timeline.restore(snapshot.timeline, replay);
    this.sent = snapshot.sent;
    if (!replay) this.delivered = snapshot.sent;
  }

  /** @internal Keeps what is scheduled from now on, for `replayFrom`. */
  recordStimuli(): void {
    this.timeline.startRecording();
  }

  /** Between instructions: makes what is due happen, and says why the run cannot go on, if so. */
  private serve(): Stop | undefined {
    const { processor, mec, timeline } = this;
    for (;;) {
      const now = processor.cycles;
      mec.advance(Math.min(now, timeline.nextEvent));
      if (timeline.nextEvent <= now) {
        applyStimulus(timeline.take(), mec, mec.state.time);
        mec.settle(mec.state.time);
      } else if (processor.errorTrap && mec.arbiter.state.power !== "held") {
        mec.arbiter.hold();
        mec.signalError("error-mode");
      } else if (mec.state.resetting) {
        processor.reset();
        processor.idle(now + RESET_CYCLES);
        mec.reset(mec.state.resetting, processor.cycles);
        this.startedByMonitor = false;
      } else break;
    }
    const ending = endingOf(mec);
    if (ending) for (const uart of [mec.uartA, mec.uartB]) uart.drain();
    return ending ?? (this.stopRequested ? REQUESTED : undefined);
  }

  private sleepsForEver(): boolean {
    const { mec, timeline, listeners } = this;
    if (Math.min(mec.nextOtherEvent, timeline.nextEvent) < Infinity) return false;
    if (mec.nextEvent === Infinity || mec.interrupts.isMasked(LEVEL.realTimeClock)) return true;
    return listeners.ignoresClock?.() ?? false;
  }

  private settleDevices(): void {
    const { mec } = this;
    if (this.startedByMonitor) for (const area of mec.devices.areas) mec.config.enableIo(area);
    mec.settle(this.cycles);
  }

  private transmit(uart: UartName, byte: number): void {
    if (++this.sent <= this.delivered) return;
    this.delivered = this.sent;
    for (const listener of this.outputs[uart]) listener(byte);
  }
}
