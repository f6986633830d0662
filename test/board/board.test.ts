import { expect, it } from "vitest";
import { decodeBoard, encodeBoard } from "../../src/board/board-note.js";
import { DEFAULT_BOARD, makeBoard, memorySizeFields, waitStateRegister } from "../../src/board/board.js";

it.each([
  [{ ramSize: 3 << 20 }, "cannot have 3M of RAM: the size must be a power of two from 256K to 32M"],
  [{ promSize: 1024 }, "cannot have 1K of PROM"],
  [{ ramReadWaitStates: 4 }, "must be from 0 to 3, not 4"],
  [{ clockHz: 20 }, "the clock"],
  [{ promWidth: 16 }, "8 or 40 bits"],
])("refuses %j", (settings, message) => {
  expect(() => makeBoard(settings)).toThrow(message);
});

it("gives the MEC's fields for a board", () => {
  const board = makeBoard({ ramReadWaitStates: 1, ramWriteWaitStates: 2, promWaitStates: 3 });
  expect([waitStateRegister(board), memorySizeFields(board)]).toEqual([0x449, (4 << 10) | (2 << 18)]);
});

const VERSION_1 = "00000001 00400000 00080000 00000008 01312d00 00000000 00000000 00000000".replaceAll(
  " ",
  "",
);

it("reads and writes version 1 of the note", () => {
  expect(decodeBoard(Buffer.from(VERSION_1, "hex"), "a.elf")).toEqual(DEFAULT_BOARD);
  expect(Buffer.from(encodeBoard(DEFAULT_BOARD)).toString("hex")).toBe(VERSION_1);
});

it("refuses a newer note", () => {
  expect(() => decodeBoard(Uint8Array.of(0, 0, 0, 2), "a.elf")).toThrow("has version 2");
});
