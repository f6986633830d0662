import { SHT_NOBITS } from "../../elf/constants.js";
import type { ElfFile } from "../../elf/model.js";
import { readSystem } from "../../rts/system.js";
import { placedSymbols } from "../code-image.js";
import { type Reserved, takesMemory } from "./pieces.js";

/** 256 entries of four instructions. The processor needs the table aligned to its size. */
const TRAP_TABLE_SIZE = 4096;

function trapTable(image: ElfFile): Reserved[] {
  const sections = image.sections.filter(takesMemory).map(({ name, address }) => ({ name, value: address }));
  const table = [...placedSymbols(image), ...sections].find(
    ({ name, value }) => /trap_?(table|base)$/i.test(name) && value % TRAP_TABLE_SIZE === 0,
  );
  return table
    ? [{ address: table.value, size: TRAP_TABLE_SIZE, content: "trapTable", name: table.name }]
    : [];
}

/** Ours holds the guard zones too. In other images the name is all there is to go by. */
function stackSections(image: ElfFile): Reserved[] {
  return image.sections
    .filter((section) => takesMemory(section) && section.type === SHT_NOBITS && /stack/i.test(section.name))
    .map(({ address, size, name }) => ({ address, size, content: "stacks", name: `(${name})` }));
}

/** The stacks and the trap table, in layers: where areas overlap, the earlier layer counts. */
export function reservedAreas(image: ElfFile): Reserved[][] {
  const system = readSystem(image);
  const owners = system
    ? [
        ...system.tasks,
        system.environment,
        ...(system.idle ? [system.idle] : []),
        ...system.interruptStacks.map(({ level, stack }) => ({ name: `interrupt ${level}`, stack })),
      ]
    : [];
  const stacks = owners.map(({ name, stack }): Reserved => ({
    address: stack.base,
    size: stack.reserved,
    content: "stacks",
    name: `(stack of ${name})`,
  }));
  return [stacks, stackSections(image), trapTable(image)];
}
