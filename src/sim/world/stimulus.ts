import { fail } from "../../base/diagnostics.js";
import { hex } from "../../base/units.js";
import { HARDWARE_ERRORS } from "../mec/error-handler.js";
import { PIN_LEVELS } from "../mec/interrupts.js";
import type { HardwareError } from "../stop.js";

export type UartName = "A" | "B";

/** Something that the outside world does to the board. Plain data, so it can be stored. */
export type Stimulus =
  /** Latches an interrupt of level 1 to 15, as an edge on its line would. */
  | { readonly kind: "interrupt"; readonly level: number }
  /** Drives external interrupt pin 0 to 4; the shape register says what that means. */
  | { readonly kind: "pin"; readonly pin: number; readonly high: boolean }
  /**
   * Sends bytes to a UART, back to back. With `flowControl` the sender waits until the program
   * has read each byte, so that none is lost to an overrun.
   */
  | {
      readonly kind: "input";
      readonly uart: UartName;
      readonly bytes: readonly number[];
      readonly flowControl?: boolean;
    }
  /** Sends a UART a damaged frame. */
  | { readonly kind: "line-error"; readonly uart: UartName; readonly error: "parity" | "framing" }
  /** Inverts bits of a memory word: 0 to 31 are data, 32 to 38 check bits, and 39 is parity. */
  | { readonly kind: "flip"; readonly address: number; readonly bits: readonly number[] }
  /** Signals an error to the MEC's error handler, as a checker chip would. */
  | { readonly kind: "error"; readonly error: Exclude<HardwareError, "error-mode"> }
  /** Pulses the system reset pin. */
  | { readonly kind: "reset" };

export interface TimedStimulus {
  readonly cycle: number;
  readonly stimulus: Stimulus;
}

export const INJECTABLE_ERRORS = HARDWARE_ERRORS.filter((error) => error !== "error-mode");

export function checkInteger(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  fail(`${what} must be a whole number from ${min} to ${max}, not ${value}`);
}

export function checkCycle(cycle: number): void {
  checkInteger("a number of cycles", cycle, 0, Number.MAX_SAFE_INTEGER);
}

export function checkUart(uart: string): void {
  if (uart !== "A" && uart !== "B") fail(`the UARTs are 'A' and 'B', not '${uart}'`);
}

export function checkWordAddress(address: number, hasMemory: (address: number) => boolean): void {
  if (address !== address >>> 0 || !hasMemory(address)) fail(`the board has no memory at ${hex(address)}`);
  if (address % 4 !== 0) fail(`${hex(address)} is not the address of a word`);
}

/** Fails if the stimulus is impossible on a board with memory where `hasMemory` says. */
export function checkStimulus(stimulus: Stimulus, hasMemory: (address: number) => boolean): void {
  switch (stimulus.kind) {
    case "interrupt":
      return checkInteger("an interrupt level", stimulus.level, 1, 15);
    case "pin":
      return checkInteger("an interrupt pin", stimulus.pin, 0, PIN_LEVELS.length - 1);
    case "input":
    case "line-error":
      return checkUart(stimulus.uart);
    case "flip":
      checkWordAddress(stimulus.address, hasMemory);
      return stimulus.bits.forEach((bit) => checkInteger("a bit of a memory word", bit, 0, 39));
    case "error":
      if (!INJECTABLE_ERRORS.includes(stimulus.error)) fail(`'${stimulus.error}' is no hardware error`);
      return;
    case "reset":
      return;
    default:
      fail(`'${(stimulus as Stimulus).kind}' is no kind of stimulus`);
  }
}
