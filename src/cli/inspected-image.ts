import type { Command } from "commander";
import type { Board } from "../board/board.js";
import type { Program } from "../board/program.js";
import { SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE, SHT_PROGBITS } from "../elf/constants.js";
import { type ElfFile, makeSection } from "../elf/model.js";
import { isElf, readElf } from "../elf/read.js";
import { recordedBoard } from "../loader/elf-image.js";
import { failAsUnbuilt, isBuildInput, loadProgram } from "../loader/load.js";
import { boardFrom } from "./board-options.js";
import { readInput } from "./host.js";

export interface InspectedImage {
  name: string;
  image: ElfFile;
  board: Board;
}

/** A flat format says only where its bytes go, so each run of them is shown as code. */
function asElf({ segments, entry }: Program): ElfFile {
  const sections = segments.map(({ address, bytes }, index) =>
    makeSection({
      name: `load${index}`,
      type: SHT_PROGBITS,
      flags: SHF_ALLOC | SHF_EXECINSTR | SHF_WRITE,
      address,
      data: bytes,
    }),
  );
  return { type: "image", entry, flags: 0, sections, symbols: [], segments: [], groups: [] };
}

/** Reads the argument of an inspecting command, with the board that it and the flags describe. */
export function readInspected(path: string, command: Command, { objects = false } = {}): InspectedImage {
  const { name, bytes } = readInput(path);
  if (isBuildInput({ name, bytes }) && !(objects && isElf(bytes))) failAsUnbuilt(name);
  const elf = isElf(bytes) ? readElf(bytes, name) : undefined;
  if (elf?.sections.length) return { name, image: elf, board: boardFrom(command, recordedBoard(elf, name)) };
  const program = loadProgram(bytes, name);
  return { name, image: asElf(program), board: boardFrom(command, program.board) };
}
