/** The trap table names every handler, so the linker keeps them all. An image shows which can never run. */

import { readWord } from "../../base/bytes.js";
import { SHF_ALLOC } from "../../elf/constants.js";
import type { ElfFile } from "../../elf/model.js";
import type { SymbolIndex } from "../../elf/symbol-index.js";
import { decode, isFpop } from "../../isa/decode.js";
import { op, op2, op3 } from "../../isa/fields.js";

const FPU_BRANCH_OP2 = 6;
/** Loads and stores of the FPU's registers have an op3 from 0x20 to 0x27. */
const FPU_ACCESS_OP3 = 0x20;
/** The rs1 and i fields, and their value where a trap's number is a constant. */
const [ADDRESSING, CONSTANT] = [0x7e000, 0x02000];
const TRAP_NUMBER = 0x7f;
const FLUSH_WINDOWS = 3;

function needsFpu(word: number): boolean {
  if (op(word) === 0) return op2(word) === FPU_BRANCH_OP2;
  return op(word) === 3 ? (op3(word) & ~7) === FPU_ACCESS_OP3 : isFpop(word);
}

function mayFlush(word: number): boolean {
  if (decode(word)?.category !== "trap") return false;
  return (word & ADDRESSING) !== CONSTANT || (word & TRAP_NUMBER) === FLUSH_WINDOWS;
}

/** Data counts too: a program may run it, and a word that only looks like an instruction costs only bytes. */
function hasWord(image: ElfFile, test: (word: number, address: number) => boolean): boolean {
  for (const { flags, data, address } of image.sections) {
    if (!(flags & SHF_ALLOC)) continue;
    for (let at = -address & 3; at + 4 <= data.length; at += 4)
      if (test(readWord(data, at), address + at)) return true;
  }
  return false;
}

/** The macros of ada.inc that stand in for the handlers that nothing in the image can reach. */
export function standInsFor(image: ElfFile, symbols: SymbolIndex): string[] {
  const usesFpu = (word: number, address: number): boolean =>
    needsFpu(word) && !symbols.at(address)?.symbol.name.startsWith("rts_fpu_");
  return [
    ...(hasWord(image, usesFpu) ? [] : ["ada_without_fpu"]),
    ...(hasWord(image, mayFlush) ? [] : ["ada_without_flush"]),
  ];
}
