import { ByteWriter } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import { formatSize, hex } from "../base/units.js";
import type { Board } from "../board/board.js";
import { RAM_BASE } from "../board/memory-map.js";
import type { Program } from "../board/program.js";
import { compress } from "./compress.js";
import { endOf } from "./segments.js";

/** As rts-sources/boot/unpack.s computes it. Multiplying by an odd number keeps every single-byte error. */
function checksum(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => (Math.imul(sum, 33) + byte) | 0, 0);
}

/**
 * The application as the boot loader reads it: for each segment, on a word boundary, its address, size
 * and checksum, then its compressed bytes; and last an address of zero.
 */
export function promPayload({ segments }: Program, board: Board, file: string): Uint8Array {
  const payload = new ByteWriter();
  for (const segment of segments) {
    const { address, bytes } = segment;
    if (address < RAM_BASE || endOf(segment) > RAM_BASE + board.ramSize) {
      const range = `${hex(address)} to ${hex(endOf(segment) - 1)}`;
      fail(`the image loads ${range}, which is not inside the board's ${formatSize(board.ramSize)} of RAM`, {
        span: { file },
        help:
          address < RAM_BASE
            ? "an image linked for PROM needs no loader: use 'erc32 convert'"
            : "check --ram",
      });
    }
    payload.u32(address).u32(bytes.length).u32(checksum(bytes)).bytes(compress(bytes)).align(4);
  }
  return payload.u32(0).finish();
}
