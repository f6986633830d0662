// A boot PROM starts with a branch over this header, so that it names its board in every flat format.
import { ByteWriter } from "../base/bytes.js";
import { latin1 } from "../base/text.js";
import { decodeBoard, encodeBoard } from "../board/board-note.js";
import type { Board } from "../board/board.js";

const OFFSET = 4;
const MAGIC = "ERC32ROM";

/** The mark, then the board as the ELF note has it, version first. */
export function promHeader(board: Board): Uint8Array {
  const mark = [...MAGIC].map((character) => character.charCodeAt(0));
  return new ByteWriter().bytes(mark).bytes(encodeBoard(board)).finish();
}

/** The board of a PROM made by `erc32 prom`; undefined for any other bytes. */
export function promBoard(prom: Uint8Array, file: string): Board | undefined {
  const end = OFFSET + MAGIC.length;
  return latin1(prom.subarray(OFFSET, end)) === MAGIC ? decodeBoard(prom.subarray(end), file) : undefined;
}
