import { SHT_NOBITS } from "../../elf/constants.js";
import type { ElfFile } from "../../elf/model.js";
import { placedSymbols } from "../code-image.js";
import { type Reserved, takesMemory } from "./pieces.js";

/** 256 entries of four instructions. The processor needs the table aligned to its size. */
const TRAP_TABLE_SIZE = 4096;

/** Without declarations, the customary names are all there is to go by. */
function byName(image: ElfFile): Reserved[] {
  const table = placedSymbols(image).find(
    ({ name, value }) => /trap_?(table|base)$/i.test(name) && value % TRAP_TABLE_SIZE === 0,
  );
  const stacks = image.sections.filter(
    (section) => takesMemory(section) && section.type === SHT_NOBITS && /stack/i.test(section.name),
  );
  return [
    ...(table
      ? [{ address: table.value, size: TRAP_TABLE_SIZE, content: "trapTable", name: table.name } as const]
      : []),
    ...stacks.map(
      ({ address, size, name }) => ({ address, size, content: "stacks", name: `(${name})` }) as const,
    ),
  ];
}

/** The stacks and the trap table. */
export function reservedAreas(image: ElfFile): Reserved[] {
  return byName(image);
}
