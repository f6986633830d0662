import { hex } from "../../base/units.js";
import { hasOddParity } from "./edac.js";
import { LEVEL } from "./interrupts.js";
import type { Mec } from "./mec.js";
import { CONTROL, Register, type RegisterInfo, TEST } from "./registers.js";
import { startsLoad } from "./timer.js";
import { BAUD_FIELDS, CLEAR_UART } from "./uart.js";

/** Where the RTC's bits are in the timer control register, and UART B's in the UART status. */
const RTC_SHIFT = 8;
const UART_B_SHIFT = 16;

/** What reading and writing each MEC register does. The caller has advanced the MEC to `time`. */
export class RegisterFile {
  /** Reads of the UART status since the last byte was sent. A second one can only be a wait for input. */
  private idlePolls = 0;

  constructor(private readonly mec: Mec) {}

  /** With no side effect. A write-only register gives what it holds, if it holds anything. */
  peek(offset: Register, time: number): number {
    const { mec } = this;
    switch (offset) {
      case Register.RtcCounter:
        return mec.rtc.counterAt(time);
      case Register.RtcScaler:
        return mec.rtc.scalerAt(time);
      case Register.GptCounter:
        return mec.gpt.counterAt(time);
      case Register.GptScaler:
        return mec.gpt.scalerAt(time);
      case Register.TimerControl:
        return mec.gpt.state.mode | (mec.rtc.state.mode << RTC_SHIFT);
      case Register.InterruptShape:
        return mec.interrupts.state.shape;
      case Register.InterruptPending:
        return mec.interrupts.pending;
      case Register.InterruptMask:
        return mec.interrupts.state.mask;
      case Register.InterruptForce:
        return mec.interrupts.state.forced;
      case Register.UartA:
        return mec.uartA.state.received;
      case Register.UartB:
        return mec.uartB.state.received;
      case Register.UartStatus:
        return mec.uartA.status | (mec.uartB.status << UART_B_SHIFT);
      case Register.Control:
        return mec.state.control;
      case Register.MemoryConfig:
        return mec.config.state.memory;
      case Register.IoConfig:
        return mec.config.state.io;
      case Register.WaitStates:
        return mec.config.state.waitStates;
      case Register.Segment1Base:
      case Register.Segment1End:
      case Register.Segment2Base:
      case Register.Segment2End:
        return mec.protection.state[segmentField(offset)];
      case Register.Watchdog:
        return mec.watchdog.read(time);
      case Register.FaultStatus:
        return mec.faults.state.status;
      case Register.FailingAddress:
        return mec.faults.state.address;
      case Register.ErrorStatus:
        return mec.errors.state.status;
      case Register.TestControl:
        return mec.state.test;
      default:
        return 0;
    }
  }

  read(offset: Register, time: number): number {
    const { mec } = this;
    const value = this.peek(offset, time);
    if (offset === Register.UartStatus) this.notePoll();
    else if (offset === Register.UartA || offset === Register.UartB) {
      (offset === Register.UartA ? mec.uartA : mec.uartB).read(time);
      mec.settle(time);
    }
    if (mec.state.test & TEST.parity) {
      mec.signalError("iu-hardware", "a MEC register was read in parity test mode");
      mec.settle(time);
    }
    return value;
  }

  write(register: RegisterInfo, value: number, time: number): void {
    const { mec } = this;
    const badParity = value & register.reserved ? this.writeReserved(register, value) : false;
    mec.skipTimerExpiries(time);
    this.store(register.offset, (value & ~register.reserved) >>> 0, time, badParity);
    // The register holds the value from the next cycle.
    mec.settle(time + 1);
  }

  /** Whether the bits that the register drops leave it with bad parity. */
  private writeReserved({ name, offset, reserved, keepsParity }: RegisterInfo, value: number): boolean {
    // Programs write characters that they have sign-extended, and the UARTs keep no parity of them.
    if (offset === Register.UartA || offset === Register.UartB) return false;
    const message = `reserved bits ${hex(value & reserved)} of the MEC's ${name} register were written as 1`;
    const badParity = hasOddParity(value & reserved);
    this.mec.listener.misuse(message);
    if (badParity && keepsParity) this.mec.signalError("mec-hardware", message);
    return badParity;
  }

  private store(offset: Register, value: number, time: number, badParity: boolean): void {
    const { mec } = this;
    const { state, interrupts } = mec;
    switch (offset) {
      case Register.RtcCounter:
        return mec.rtc.setCounterReload(value, time);
      case Register.GptCounter:
        return mec.gpt.setCounterReload(value, time);
      case Register.RtcScaler:
        state.badScalers = (state.badScalers & 1) | (Number(badParity) << RTC_SHIFT);
        return mec.rtc.setScalerReload(value, time);
      case Register.GptScaler:
        state.badScalers = (state.badScalers & ~1) | Number(badParity);
        return mec.gpt.setScalerReload(value, time);
      case Register.TimerControl:
        return this.controlTimers(value, time);
      case Register.InterruptShape:
        return interrupts.setShape(value);
      case Register.InterruptMask:
        return this.setMask(value);
      case Register.InterruptClear:
        return interrupts.clear(value);
      case Register.InterruptForce:
        interrupts.state.forced = value;
        return;
      case Register.PowerDown:
        if (state.control & CONTROL.powerDownAllowed) mec.arbiter.powerDown(time);
        return;
      case Register.UartA:
      case Register.UartB:
        return this.transmit(offset === Register.UartA ? "A" : "B", value, time);
      case Register.UartStatus:
        if (value & CLEAR_UART) mec.uartA.clear(time);
        if (value & (CLEAR_UART << UART_B_SHIFT)) mec.uartB.clear(time);
        return;
      default:
        return this.configure(offset, value, time);
    }
  }

  private configure(offset: Register, value: number, time: number): void {
    const { mec } = this;
    const { state } = mec;
    switch (offset) {
      case Register.Control:
        return this.setControl(value, time);
      case Register.SoftwareReset:
        if (state.control & CONTROL.resetAllowed) mec.requestReset("software");
        return;
      case Register.MemoryConfig:
        mec.config.setMemory(value);
        return mec.applyMemoryMap();
      case Register.IoConfig:
        mec.config.state.io = value;
        return;
      case Register.WaitStates:
        mec.config.state.waitStates = value;
        return mec.applyMemoryMap();
      case Register.Segment1Base:
      case Register.Segment1End:
      case Register.Segment2Base:
      case Register.Segment2End:
        mec.protection.state[segmentField(offset)] = value;
        return mec.applyStoreGuard();
      case Register.Watchdog:
        return mec.watchdog.program(value, time);
      case Register.TrapDoor:
        return mec.watchdog.openTrapDoor();
      case Register.FaultStatus:
        return mec.faults.clear();
      case Register.ErrorStatus:
        mec.errors.write(value, (state.test & TEST.errors) !== 0);
        return mec.handleErrors("the program wrote the error to the error and reset status register");
      case Register.TestControl:
        state.test = value;
        mec.interrupts.state.forcing = (value & TEST.interrupts) !== 0;
        return mec.applyStoreGuard();
    }
  }

  private controlTimers(value: number, time: number): void {
    const { mec } = this;
    mec.gpt.control(value & 15, time);
    mec.rtc.control(value >> RTC_SHIFT, time);
    const loaded = Number(startsLoad(value)) | (Number(startsLoad(value >> RTC_SHIFT)) << RTC_SHIFT);
    if (loaded & mec.state.badScalers)
      mec.signalError("mec-hardware", "a timer loaded a scaler that was written with reserved bits as 1");
  }

  private setMask(mask: number): void {
    const { interrupts, uartA, uartB } = this.mec;
    const unmasked = interrupts.state.mask & ~mask;
    interrupts.state.mask = mask;
    if (unmasked & (1 << LEVEL.uartA)) uartA.lookForInput();
    if (unmasked & (1 << LEVEL.uartB)) uartB.lookForInput();
  }

  private setControl(control: number, time: number): void {
    const { mec } = this;
    const { state } = mec;
    const timed = mec.uartA.isTimed || (state.control ^ control) & BAUD_FIELDS;
    state.control = control;
    if (timed) for (const uart of [mec.uartA, mec.uartB]) uart.setFormat(control, mec.externalTick);
    mec.watchdog.setTick(mec.watchdogTick, time);
    mec.protection.state.block = (control & CONTROL.blockProtection) !== 0;
    mec.applyStoreGuard();
    if (mec.errors.state.status) mec.handleErrors("the program unmasked an error that was still latched");
  }

  private transmit(name: "A" | "B", byte: number, time: number): void {
    this.idlePolls = 0;
    if (this.mec.uart(name).write(byte, time)) return;
    this.mec.listener.misuse(`a byte was written to UART ${name} while it was full, so another is lost`);
  }

  private notePoll(): void {
    const { uartA, uartB } = this.mec;
    if (uartA.isSending || uartB.isSending || ++this.idlePolls < 2) return;
    this.idlePolls = 1;
    uartA.lookForInput();
    uartB.lookForInput();
  }
}

const SEGMENT_FIELDS = ["base1", "end1", "base2", "end2"] as const;

function segmentField(offset: Register): (typeof SEGMENT_FIELDS)[number] {
  return SEGMENT_FIELDS[(offset - Register.Segment1Base) >> 2];
}
