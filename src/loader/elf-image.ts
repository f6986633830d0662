import { fail } from "../base/diagnostics.js";
import { BOARD_NOTE, decodeBoard } from "../board/board-note.js";
import type { Board } from "../board/board.js";
import type { Program } from "../board/program.js";
import { PT_LOAD, SHF_ALLOC } from "../elf/constants.js";
import { type ElfFile, loadAddressOf } from "../elf/model.js";
import { readNotes } from "../elf/notes.js";
import { joinPieces } from "./segments.js";

/** The board that `erc32 build` recorded in an image. */
export function recordedBoard(image: ElfFile, file = "the image"): Board | undefined {
  const note = readNotes(image).find(
    ({ owner, type }) => owner === BOARD_NOTE.owner && type === BOARD_NOTE.type,
  );
  return note && decodeBoard(note.data, file);
}

export function programOf(image: ElfFile, file: string): Program {
  const span = { file };
  if (image.type === "object")
    fail("this is an object, not a linked image", { span, help: "link it with 'erc32 build'" });
  // Sections come first: GNU ld often starts a segment below RAM, to cover the file's own headers.
  const pieces =
    image.sections.length > 0
      ? image.sections.flatMap(({ flags, data }, index) =>
          flags & SHF_ALLOC ? [{ address: loadAddressOf(image, index), bytes: data, span }] : [],
        )
      : image.segments.flatMap(({ type, loadAddress, data }) =>
          type === PT_LOAD ? [{ address: loadAddress, bytes: data, span }] : [],
        );
  return { segments: joinPieces(pieces), entry: image.entry, board: recordedBoard(image, file) };
}
