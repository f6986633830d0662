import { type Diagnostic, collecting } from "../base/diagnostics.js";
import { DEFAULT_BOARD } from "../board/board.js";
import type { ElfFile } from "../elf/model.js";
import { readElf } from "../elf/read.js";
import { measureSizes, piecesOf } from "../inspect/footprint.js";
import { memoryMap } from "../inspect/memory/map.js";
import type { MemoryMap } from "../inspect/memory/model.js";
import type { Sizes } from "../inspect/memory/sizes.js";
import { analyseStacks } from "../inspect/stack/analyse.js";
import { type Stacks, byOwner } from "../inspect/stack/model.js";
import { programOf, recordedBoard } from "../loader/elf-image.js";

export interface Inspection<Report> {
  /** What the command prints with --json; absent if there is an error. */
  report?: Report;
  diagnostics: Diagnostic[];
}

function inspect<Report>(bytes: Uint8Array, inspector: (image: ElfFile) => Report): Inspection<Report> {
  const diagnostics: Diagnostic[] = [];
  const report = collecting(diagnostics, () => {
    const image = readElf(bytes, "the image");
    // Refuses an object.
    programOf(image, "the image");
    return inspector(image);
  });
  return { report, diagnostics };
}

/** As `erc32 map`, for an ELF image. */
export function inspectMap(image: Uint8Array): Inspection<MemoryMap> {
  return inspect(image, (elf) => memoryMap(elf, recordedBoard(elf) ?? DEFAULT_BOARD, piecesOf(elf)));
}

/** As `erc32 size`, for an ELF image. */
export function inspectSize(image: Uint8Array): Inspection<Sizes> {
  return inspect(image, measureSizes);
}

/** As `erc32 stack`, for an ELF image. */
export function inspectStacks(image: Uint8Array): Inspection<Stacks> {
  return inspect(image, (elf) => byOwner(analyseStacks(elf).stacks));
}
