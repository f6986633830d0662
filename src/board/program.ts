import type { Board } from "./board.js";

/** Bytes to place in memory. */
export interface Segment {
  address: number;
  bytes: Uint8Array;
}

/** What the loader makes of an image in any format, and what a machine loads. */
export interface Program {
  /** At their load addresses, in ascending order, without overlaps. Uninitialised data has none. */
  segments: Segment[];
  entry: number;
  /** The board that the image was built for, if it says. */
  board?: Board;
}
