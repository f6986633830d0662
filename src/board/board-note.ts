import { ByteReader, ByteWriter } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import { type Board, makeBoard } from "./board.js";

/** The ELF note in which `erc32 build` records the board. Its descriptor is a version word, then FIELDS. */
export const BOARD_NOTE = { section: ".note.erc32.board", owner: "ERC32", type: 1 } as const;

const VERSION = 1;
const FIELDS = [
  "ramSize",
  "promSize",
  "promWidth",
  "clockHz",
  "ramReadWaitStates",
  "ramWriteWaitStates",
  "promWaitStates",
] as const satisfies readonly (keyof Board)[];

export function encodeBoard(board: Board): Uint8Array {
  const writer = new ByteWriter().u32(VERSION);
  for (const field of FIELDS) writer.u32(board[field]);
  return writer.finish();
}

export function decodeBoard(descriptor: Uint8Array, file: string): Board {
  const reader = new ByteReader(descriptor, file, "the board note");
  const version = reader.u32();
  if (version !== VERSION) {
    fail(`the board note has version ${version}, but this release reads version ${VERSION}`, {
      span: { file },
      help: "upgrade erc32-toolchain, or build the image again",
    });
  }
  return makeBoard(Object.fromEntries(FIELDS.map((field) => [field, reader.u32()])));
}
