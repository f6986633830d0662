import { readLinkRecord } from "../elf/link-record.js";
import type { ElfFile } from "../elf/model.js";
import type { Piece } from "./memory/model.js";
import { dividePieces } from "./memory/pieces.js";
import { reservedAreas } from "./memory/reserved.js";
import { type Sizes, sizesOf } from "./memory/sizes.js";

export function piecesOf(image: ElfFile): Piece[] {
  return dividePieces(image, readLinkRecord(image), reservedAreas(image));
}

/** Every byte of an image, by purpose, origin, section, file and symbol. */
export function measureSizes(image: ElfFile): Sizes {
  return sizesOf(piecesOf(image));
}

/** Bytes of code and data, initialised or not, without stacks and the trap table. */
export function footprint(image: ElfFile): number {
  return measureSizes(image).footprint;
}
