import type { Mec } from "../mec/mec.js";
import { FRAME } from "../mec/uart.js";
import type { Stimulus } from "./stimulus.js";

/** Does to the board what the stimulus says. */
export function applyStimulus(stimulus: Stimulus, mec: Mec, time: number): void {
  switch (stimulus.kind) {
    case "interrupt":
      return mec.interrupts.raise(stimulus.level);
    case "pin":
      return mec.interrupts.drivePin(stimulus.pin, stimulus.high);
    case "input": {
      const flags = stimulus.flowControl ? FRAME.flowControl : 0;
      const frames = stimulus.bytes.map((byte) => (byte & 0xff) | flags);
      return mec.uart(stimulus.uart).receive(frames, time);
    }
    case "line-error":
      return mec.uart(stimulus.uart).receive([FRAME[`${stimulus.error}Error`]], time);
    case "flip":
      return mec.storage.flip(stimulus.address, stimulus.bits);
    case "error":
      return mec.signalError(stimulus.error, "the error was signalled from outside");
    case "reset":
      return mec.requestReset("system");
  }
}
