import { LEVEL } from "../../sim/mec/interrupts.js";
import type { Machine } from "../../sim/machine.js";
import type { UartName } from "../../sim/world/stimulus.js";
import type { Line } from "./lines/line.js";
import type { Progress } from "./progress.js";

/** Output is passed on early once there is this much. */
const OUTPUT_BATCH = 1 << 15;
/** The first input comes this long after the program first looks for it, so that it can finish setting up. */
const FIRST_INPUT_SECONDS = 100e-6;
/** A chunk this long is bulk data, with more on its way. */
const BULK_BYTES = 1024;

/**
 * Joins a UART to a line. Input is fetched only when the program wants it, and the run waits
 * briefly for it there. Piped input therefore arrives at the same cycles in every run, and a
 * program that reads nothing leaves standard input alone.
 */
export class UartLink {
  private output: number[] = [];
  private starved = false;
  /** Whether it is worth waiting for the next chunk. */
  private expectant = true;
  private started = false;
  /** Before this cycle the program is either about to get input, or being replayed. */
  private horizon = 0;

  constructor(
    private readonly uart: UartName,
    readonly line: Line,
    private readonly machine: Machine,
    private readonly progress: Progress,
  ) {
    machine.onOutput(uart, (byte) => this.output.push(byte));
  }

  get needsService(): boolean {
    return this.output.length >= OUTPUT_BATCH || (this.expectant && this.isWaiting);
  }

  /** The program wants input, and there is none yet, but there may be. */
  get isWaiting(): boolean {
    return this.starved && this.line.input?.isSilent === true;
  }

  /** Whether input can still come, and would interrupt. */
  get mayWake(): boolean {
    const level = this.uart === "A" ? LEVEL.uartA : LEVEL.uartB;
    return this.line.input?.isExhausted === false && !this.machine.mec.interrupts.isMasked(level);
  }

  /** The seconds to wait now for input, which are granted once for each chunk. */
  takePatience(): number {
    if (!this.expectant || !this.isWaiting) return 0;
    this.expectant = false;
    return this.line.input?.patience ?? 0;
  }

  /** The program looks for input. This is called for every turn of a polling loop. */
  starve(): void {
    const { input } = this.line;
    if (this.starved || !input || this.machine.cycles < this.horizon) return;
    this.starved = true;
    input.open();
    if (input.isTerminal) this.progress.enabled = false;
    this.feed();
    if (this.needsService) this.machine.endSlice();
  }

  feed(): void {
    const { machine } = this;
    const bytes = this.starved && machine.cycles >= this.horizon ? this.line.input?.take() : undefined;
    if (!bytes) return;
    this.horizon =
      machine.cycles + (this.started ? 0 : Math.round(FIRST_INPUT_SECONDS * machine.board.clockHz));
    machine.schedule({ kind: "input", uart: this.uart, bytes: [...bytes], flowControl: true }, this.horizon);
    this.started = true;
    this.starved = false;
    this.expectant = bytes.length >= BULK_BYTES;
  }

  flush(): void {
    this.horizon = Math.max(this.horizon, this.machine.cycles);
    if (this.output.length === 0) return;
    const bytes = Uint8Array.from(this.output);
    this.output = [];
    if (this.line.isTerminal) this.progress.makeWayFor(bytes);
    this.line.write(bytes);
  }
}
