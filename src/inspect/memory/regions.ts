import type { Board } from "../../board/board.js";
import { EXCHANGE_BASE, IO_BASE, PROM_BASE, RAM_BASE } from "../../board/memory-map.js";
import { SHT_NOBITS } from "../../elf/constants.js";
import { type ElfFile, loadAddressOf } from "../../elf/model.js";
import type { Region, SectionEntry } from "./model.js";
import { contentOf, takesMemory } from "./pieces.js";

/** In order of address, and not yet assigned to regions. */
export function sectionsOf(image: ElfFile): SectionEntry[] {
  const entries = image.sections.flatMap((section, index) => {
    const { name, address, size, type } = section;
    const loadAddress = type === SHT_NOBITS || !takesMemory(section) ? address : loadAddressOf(image, index);
    return takesMemory(section)
      ? [{ name, address, loadAddress, size, content: contentOf(section), region: null }]
      : [];
  });
  return entries.sort((a, b) => a.address - b.address);
}

/** The board's memories, for an image whose linker left no word of its regions. */
export function boardRegions(sections: SectionEntry[], board: Board): Region[] {
  const region = (name: string, origin: number, length: number, areaEnd: number): Region => {
    let used = 0;
    for (const { address, loadAddress, size } of sections) {
      for (const start of [address, loadAddress]) {
        if (start >= origin && start < areaEnd) used = Math.max(used, start + size - origin);
      }
    }
    return { name, origin, length, used };
  };
  return [
    region("prom", PROM_BASE, board.promSize, EXCHANGE_BASE),
    region("ram", RAM_BASE, board.ramSize, IO_BASE),
  ];
}

export function regionAt(regions: Region[], address: number): string | null {
  return (
    regions.find(({ origin, length, used }) => address >= origin && address < origin + Math.max(length, used))
      ?.name ?? null
  );
}
