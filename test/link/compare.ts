import { SHF_ALLOC, SHT_GNU_ATTRIBUTES, SHT_NOBITS } from "../../src/elf/constants.js";
import { type ElfFile, loadAddressOf, SECTION_UNDEFINED } from "../../src/elf/model.js";

const hex = (value: number) => `0x${value.toString(16)}`;

/** What two linkers must agree on: the entry, every section that has a size, and every symbol's address. */
export function essenceOf(image: ElfFile) {
  const sections = image.sections.flatMap(({ name, type, flags, address, size, data }, index) => {
    if (size === 0 || type === SHT_GNU_ATTRIBUTES) return [];
    const loaded = flags & SHF_ALLOC && type !== SHT_NOBITS;
    const where = `${name} at ${hex(address)}${loaded ? ` from ${hex(loadAddressOf(image, index))}` : ""}`;
    return { place: `${where}, ${hex(size)} bytes`, bytes: Buffer.from(data).toString("hex") };
  });
  const symbols = image.symbols
    .filter(({ name, type, section }) => name !== "" && type !== "file" && section !== SECTION_UNDEFINED)
    .map(({ name, value }) => `${name} = ${hex(value)}`);
  const byPlace = (a: { place: string }, b: { place: string }) => (a.place < b.place ? -1 : 1);
  return { entry: hex(image.entry), sections: sections.sort(byPlace), symbols: symbols.sort() };
}
