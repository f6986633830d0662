import { CONTROL } from "./registers.js";

/** One UART's half of the status register. */
const DATA_READY = 0x01;
const SHIFT_EMPTY = 0x02;
const HOLDING_EMPTY = 0x04;
const FRAMING_ERROR = 0x10;
const PARITY_ERROR = 0x20;
const OVERRUN = 0x40;
export const CLEAR_UART = 0x80;

/** A frame that waits to be received is its byte, with these. */
export const FRAME = { framingError: 0x100, parityError: 0x200, flowControl: 0x400 } as const;

const EMPTY = -1;
/** The fields of the control register that set the baud rate. */
export const BAUD_FIELDS = (0xff << CONTROL.uartScalerShift) | CONTROL.uartFullRate | CONTROL.uartSystemClock;

interface UartState {
  /** Both are 0 until the program sets a baud rate: until then the UART takes no time. */
  frameCycles: number;
  bitCycles: number;
  holding: number;
  /** When the frame being sent reaches the middle of its last stop bit, and when it ends. */
  sentAt: number;
  lineFreeAt: number;
  received: number;
  dataReady: boolean;
  errors: number;
  /** When the first waiting frame will have been received. */
  receivedAt: number;
  /** The earliest that the sender can start another frame. */
  senderFreeAt: number;
}

/** What a UART is wired to. */
interface UartWiring {
  transmit(byte: number): void;
  interrupt(): void;
  errorInterrupt(): void;
  /** The program wants input, and no more is waiting. */
  starved(): void;
}

const CLEARED = {
  holding: EMPTY,
  sentAt: Infinity,
  lineFreeAt: Infinity,
  received: 0,
  dataReady: false,
  errors: 0,
};

/** A double-buffered transmitter and receiver, with the sender at the other end of its line. */
export class Uart {
  readonly state: UartState = {
    ...CLEARED,
    frameCycles: 0,
    bitCycles: 0,
    receivedAt: Infinity,
    senderFreeAt: 0,
  };
  private waiting: number[] = [];
  private firstWaiting = 0;

  constructor(private readonly wiring: UartWiring) {}

  /** Frames that are on their way still arrive. */
  clear(time: number): void {
    Object.assign(this.state, CLEARED);
    this.startReceiving(time);
  }

  reset(time: number): void {
    this.state.frameCycles = this.state.bitCycles = 0;
    this.clear(time);
  }

  /** `externalTick` is the cycles in one period of the watchdog clock. */
  setFormat(control: number, externalTick: number): void {
    const tick = control & CONTROL.uartSystemClock ? 1 : externalTick;
    const divisor = (control & CONTROL.uartFullRate ? 32 : 64) * ((control >>> CONTROL.uartScalerShift) + 1);
    const bits = 10 + (control & CONTROL.uartParity ? 1 : 0) + (control & CONTROL.uartTwoStopBits ? 1 : 0);
    this.state.bitCycles = Math.round(divisor * tick);
    this.state.frameCycles = Math.round(bits * divisor * tick);
  }

  get isTimed(): boolean {
    return this.state.frameCycles > 0;
  }

  get nextEvent(): number {
    const { sentAt, lineFreeAt, receivedAt } = this.state;
    return Math.min(sentAt, lineFreeAt, receivedAt);
  }

  get status(): number {
    const { dataReady, errors, holding, sentAt } = this.state;
    const transmitter = (sentAt === Infinity ? SHIFT_EMPTY : 0) | (holding === EMPTY ? HOLDING_EMPTY : 0);
    return transmitter | errors | (dataReady && !errors ? DATA_READY : 0);
  }

  get isSending(): boolean {
    return this.state.lineFreeAt !== Infinity;
  }

  /** False if the byte replaces one that was still waiting to be sent. */
  write(byte: number, time: number): boolean {
    const { state } = this;
    if (this.isSending) {
      const free = state.holding === EMPTY;
      state.holding = byte;
      return free;
    }
    if (this.isTimed) this.startSending(byte, time);
    else {
      this.wiring.transmit(byte);
      this.interruptUnlessFailed();
    }
    return true;
  }

  /** The transmitter runs on after the processor has halted. */
  drain(): void {
    if (this.state.holding !== EMPTY) this.wiring.transmit(this.state.holding);
    this.state.holding = EMPTY;
  }

  read(time: number): number {
    const { received } = this.state;
    this.state.dataReady = false;
    this.startReceiving(time);
    this.lookForInput();
    return received;
  }

  lookForInput(): void {
    if (this.firstWaiting === this.waiting.length) this.wiring.starved();
  }

  receive(frames: readonly number[], time: number): void {
    if (2 * this.firstWaiting >= this.waiting.length) {
      this.waiting.splice(0, this.firstWaiting);
      this.firstWaiting = 0;
    }
    for (const frame of frames) this.waiting.push(frame);
    this.startReceiving(time);
  }

  /** A copy of the frames that have yet to be received. */
  get frames(): readonly number[] {
    return this.waiting.slice(this.firstWaiting);
  }

  set frames(frames: readonly number[]) {
    this.waiting = frames.slice();
    this.firstWaiting = 0;
  }

  /** At `nextEvent`. */
  fire(time: number): void {
    const { state } = this;
    if (time === state.sentAt) {
      state.sentAt = Infinity;
      this.interruptUnlessFailed();
    } else if (time === state.lineFreeAt) {
      const byte = state.holding;
      state.lineFreeAt = Infinity;
      state.holding = EMPTY;
      if (byte !== EMPTY) this.startSending(byte, time);
    } else {
      this.finishReceiving(time);
    }
  }

  private startSending(byte: number, time: number): void {
    const { state } = this;
    state.lineFreeAt = time + state.frameCycles;
    state.sentAt = state.lineFreeAt - (state.bitCycles >> 1);
    this.wiring.transmit(byte);
  }

  private startReceiving(time: number): void {
    const { state } = this;
    if (state.receivedAt !== Infinity || this.firstWaiting === this.waiting.length) return;
    const waitsForRead = !this.isTimed || this.waiting[this.firstWaiting] & FRAME.flowControl;
    if (state.dataReady && waitsForRead) return;
    state.senderFreeAt = Math.max(time, state.senderFreeAt) + state.frameCycles;
    state.receivedAt = state.senderFreeAt - (state.bitCycles >> 1);
  }

  /** A good frame clears a framing error and an overrun. Only clearing the UART clears a parity error. */
  private finishReceiving(time: number): void {
    const { state } = this;
    const frame = this.waiting[this.firstWaiting++];
    const { errors, dataReady } = state;
    state.errors =
      (frame & FRAME.framingError ? FRAMING_ERROR : 0) |
      (frame & FRAME.parityError ? PARITY_ERROR : errors & PARITY_ERROR) |
      (dataReady ? OVERRUN : 0);
    state.received = frame & 0xff;
    state.dataReady = true;
    state.receivedAt = Infinity;
    if (state.errors && !errors) this.wiring.errorInterrupt();
    this.interruptUnlessFailed();
    this.startReceiving(time);
    this.lookForInput();
  }

  private interruptUnlessFailed(): void {
    if (!this.state.errors) this.wiring.interrupt();
  }
}
