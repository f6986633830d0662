/** The exception that reached the last-chance handler, read from a program's memory. */

import { decodeText } from "../base/text.js";
import { hex } from "../base/units.js";
import type { ReadWord } from "./live-state.js";
import type { System } from "./system.js";

/** A name or message is cut here: the program may have passed something that is no string. */
const LONGEST_TEXT = 500;

/** The cures for the kernel's own exceptions, by the messages in rts-sources/kernel/violations.S. */
const CURES = new Map([
  ["ceiling violation", "an object's ceiling must be at least the active priority of each of its callers"],
  [
    "a second task waits",
    "only one task at a time may wait on an entry or a suspension object; give each its own",
  ],
  [
    "blocking inside a protected action",
    "wait after the protected action, or let it release a task that does",
  ],
  [
    "the task returned",
    "a Ravenscar task never ends: make its body loop for ever, or end the program with rts_exit",
  ],
]);

export interface Occurrence {
  /** Its name, or its value in hexadecimal if no name is there. Like `message`, it is the program's text. */
  exception: string;
  /** With ":line" if there is one; empty if there is none. */
  message: string;
  /** The address of the call or the instruction that raised it. */
  place: number;
  /** For a rule of the profile that was broken. */
  cure?: string;
}

function readText(readWord: ReadWord, address: number): string {
  const bytes: number[] = [];
  for (let at = address; address !== 0 && bytes.length < LONGEST_TEXT; at++) {
    const byte = ((readWord(at - (at % 4)) ?? 0) >>> (24 - 8 * (at % 4))) & 0xff;
    // Erased PROM reads as 0xff.
    if (byte === 0 || byte === 0xff) break;
    bytes.push(byte);
  }
  return decodeText(Uint8Array.from(bytes)).text.trimEnd();
}

/** Undefined if no exception has got that far. */
export function readOccurrence({ layout }: System, readWord: ReadWord): Occurrence | undefined {
  const record = layout.address("occurrence");
  if (record === undefined) return undefined;
  const field = (name: string): number => readWord(record + layout.constant(`OCCURRENCE_${name}`)) ?? 0;
  const [exception, message, line, place] = ["EXCEPTION", "MESSAGE", "LINE", "PLACE"].map(field);
  if (place === 0) return undefined;
  const text = readText(readWord, message);
  return {
    exception: readText(readWord, exception) || hex(exception),
    message: text + (line === 0 ? "" : `:${line}`),
    place: place - (place % 2),
    cure: CURES.get(text),
  };
}
