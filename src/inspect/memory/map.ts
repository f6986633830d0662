import type { Board } from "../../board/board.js";
import { readLinkRecord } from "../../elf/link-record.js";
import type { ElfFile } from "../../elf/model.js";
import { lastAtOrBelow } from "../../elf/search.js";
import { SymbolIndex } from "../../elf/symbol-index.js";
import { type Stack, readSystem } from "../../rts/system.js";
import { placedSymbols } from "../code-image.js";
import type { Content, MemoryMap, Piece, SectionEntry, StackExtent, SymbolEntry } from "./model.js";
import { boardRegions, regionAt, sectionsOf } from "./regions.js";
import { sizesOf } from "./sizes.js";

type Declarations = Pick<MemoryMap, "profile" | "tasks" | "protectedObjects" | "interrupts">;

function declarationsOf(image: ElfFile): Declarations {
  const system = readSystem(image);
  if (!system) return { profile: null, tasks: [], protectedObjects: [], interrupts: [] };
  const symbols = new SymbolIndex(image);
  const nameOf = (address: number | undefined): string | null =>
    address === undefined ? null : symbols.describe(address);
  const extent = ({ base, size }: Stack): StackExtent => ({ base, size });
  return {
    profile: system.profile,
    tasks: [...system.tasks, system.environment].map(({ name, priority = null, body, stack }) => ({
      name,
      priority,
      body: body === 0 ? "main" : symbols.describe(body),
      stack: extent(stack),
    })),
    protectedObjects: system.objects.map(({ name, descriptor, ceiling = null, barrier, entry }) => ({
      name,
      address: descriptor,
      ceiling,
      barrier: nameOf(barrier),
      entry: nameOf(entry),
    })),
    interrupts: system.interrupts.map(({ level, name, object, stack }) => ({
      level,
      handler: name,
      object:
        system.objects.find(({ descriptor }) => descriptor === object)?.name ?? symbols.describe(object),
      stack: extent(stack),
    })),
  };
}

/** `pieces` tell which sections hold only stacks or the trap table. */
export function memoryMap(image: ElfFile, board: Board, pieces: Piece[]): MemoryMap {
  const sections = sectionsOf(image);
  const recorded = readLinkRecord(image)?.regions ?? [];
  const regions = recorded.length > 0 ? recorded : boardRegions(sections, board);
  const amounts = new Map(sizesOf(pieces).sections.map((row) => [row.name, row]));
  const contentOf = ({ name, content }: SectionEntry): Content =>
    (["stacks", "trapTable"] as const).find(
      (each) => amounts.get(name)?.[each] === amounts.get(name)?.total,
    ) ?? content;
  return {
    entry: image.entry,
    board,
    regions,
    sections: sections.map((each) => ({
      ...each,
      content: contentOf(each),
      region: regionAt(regions, each.address),
    })),
    ...declarationsOf(image),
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
