import { fail } from "../base/diagnostics.js";
import { MiB, formatSize, hex } from "../base/units.js";
import type { Program } from "../board/program.js";
import { endOf } from "./segments.js";

/** PROM through to the end of the largest RAM fits; an image that also loads an I/O area does not. */
const MAX_BINARY_SIZE = 64 * MiB;

/** The bytes from the lowest address to the highest, with zeros in the gaps. */
export function writeRawBinary({ segments }: Program): Uint8Array {
  const [start, end] = [segments[0].address, endOf(segments[segments.length - 1])];
  if (end - start > MAX_BINARY_SIZE) {
    fail(
      `the image spans ${hex(start)} to ${hex(end - 1)}, more than a raw binary's limit of ${formatSize(MAX_BINARY_SIZE)}`,
      {
        help: "S-records and Intel HEX leave the gaps out",
      },
    );
  }
  const binary = new Uint8Array(end - start);
  for (const { address, bytes } of segments) binary.set(bytes, address - start);
  return binary;
}
