import type { Board } from "../../board/board.js";
import { readLinkRecord } from "../../elf/link-record.js";
import type { ElfFile } from "../../elf/model.js";
import { lastAtOrBelow } from "../../elf/search.js";
import { placedSymbols } from "../code-image.js";
import type { MemoryMap, Piece, SymbolEntry } from "./model.js";
import { boardRegions, regionAt, sectionsOf } from "./regions.js";

export function memoryMap(image: ElfFile, board: Board): MemoryMap {
  const sections = sectionsOf(image);
  const recorded = readLinkRecord(image)?.regions ?? [];
  const regions = recorded.length > 0 ? recorded : boardRegions(sections, board);
  return {
    entry: image.entry,
    profile: null,
    board,
    regions,
    sections: sections.map((section) => ({ ...section, region: regionAt(regions, section.address) })),
    tasks: [],
    protectedObjects: [],
    interrupts: [],
  };
}

/** In order of address. */
export function symbolTable(image: ElfFile, pieces: Piece[]): SymbolEntry[] {
  return placedSymbols(image).map(({ name, value: address, size, type, binding, section }) => {
    const piece: Piece | undefined = pieces[lastAtOrBelow(pieces, address, (each) => each.address)];
    const file = piece && address < piece.address + piece.size ? piece.file : null;
    return { name, address, size, type, binding, section: image.sections[section].name, file };
  });
}
