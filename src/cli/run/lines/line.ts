import type { LineInput } from "./input.js";

/** The host's end of a UART. */
export interface Line {
  /** Absent if nothing can ever come. */
  readonly input?: LineInput;
  readonly isTerminal?: boolean;
  /** The run must wait: the reader is behind, or has yet to connect. */
  readonly congested?: boolean;
  write(bytes: Uint8Array): void;
  /** `used` is false if the run failed to start, which must not cost an earlier run's file. */
  close(used: boolean): void;
}

/** What a line can tell the run. */
export interface LineHost {
  /** Input has come or ended, or congestion has. */
  changed(): void;
  /** Ctrl-C was typed in raw mode. */
  interrupt(): void;
}
