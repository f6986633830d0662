export type UartName = 'A' | 'B';

/** Something that the outside world does to the board. Plain data, so it can be stored. */
export type Stimulus =
  /** Latches an interrupt of level 1 to 15, as an edge on its line would. */
  | { readonly kind: 'interrupt'; readonly level: number }
  /** Drives external interrupt pin 0 to 4; the shape register says what that means. */
  | { readonly kind: 'pin'; readonly pin: number; readonly high: boolean }
  /**
   * Sends bytes to a UART, back to back. With `flowControl` the sender waits until the program
   * has read each byte, so that none is lost to an overrun.
   */
  | {
      readonly kind: 'input';
      readonly uart: UartName;
      readonly bytes: readonly number[];
      readonly flowControl?: boolean;
    }
  /** Sends a UART a damaged frame. */
  | { readonly kind: 'line-error'; readonly uart: UartName; readonly error: 'parity' | 'framing' }
  /** Inverts bits of a memory word: 0 to 31 are data, 32 to 38 check bits, and 39 is parity. */
  | { readonly kind: 'flip'; readonly address: number; readonly bits: readonly number[] };

export interface TimedStimulus {
  readonly cycle: number;
  readonly stimulus: Stimulus;
}
