/**
 * `stack=auto`. The declaration leaves OWNER.stack and OWNER.stack_size undefined. The driver links once
 * with stacks of a trial size, works out their bounds, and links again with those.
 */

import { alignUp } from "../base/bytes.js";
import { SHF_ALLOC, SHF_WRITE, SHT_NOBITS } from "../elf/constants.js";
import { type ElfFile, makeSection, makeSymbol, SECTION_ABSOLUTE, SECTION_UNDEFINED } from "../elf/model.js";
import { writeElf } from "../elf/write.js";

const SIZE_SUFFIX = ".stack_size";
const STACK_ALIGNMENT = 8;

/** The symbol at the base of an owner's stack. */
export function stackSymbol(owner: string): string {
  return `${owner}.stack`;
}

/** The owners of the stacks that these objects leave to the linker. */
export function findAutoStacks(objects: readonly ElfFile[]): string[] {
  const owners = objects
    .flatMap((object) => object.symbols)
    .filter(({ name, section }) => section === SECTION_UNDEFINED && name.endsWith(SIZE_SUFFIX))
    .map(({ name }) => name.slice(0, -SIZE_SUFFIX.length));
  return [...new Set(owners)];
}

/** An object that defines each owner's stack, as the macro would have. `guard` is `System.stackGuard`. */
export function autoStackObject(sizes: ReadonlyMap<string, number>, guard: number): Uint8Array {
  const file: ElfFile = {
    type: "object",
    entry: 0,
    flags: 0,
    sections: [],
    symbols: [],
    segments: [],
    groups: [],
  };
  const reserve = (name: string, size: number): number =>
    file.sections.push(
      makeSection({ name, type: SHT_NOBITS, flags: SHF_ALLOC | SHF_WRITE, size, alignment: STACK_ALIGNMENT }),
    ) - 1;
  for (const [owner, bytes] of sizes) {
    const size = alignUp(bytes, STACK_ALIGNMENT);
    reserve(`.rts.guard.${owner}`, guard);
    const section = reserve(`.rts.stack.${owner}`, size);
    file.symbols.push(
      makeSymbol({ name: stackSymbol(owner), section, size, type: "object" }),
      makeSymbol({ name: owner + SIZE_SUFFIX, section: SECTION_ABSOLUTE, value: size }),
    );
  }
  return writeElf(file);
}
