import { type ElfFile, type ElfGroup, type ElfSection, makeSection } from "../../elf/model.js";
import type { Assembly } from "../assembly.js";
import { contentOf } from "../sections/layout.js";
import { checkStoredSize, type Section } from "../sections/section.js";
import { Relocator } from "./relocations.js";
import { ObjectSymbols } from "./symbol-table.js";

function outputSection(assembly: Assembly, section: Section): ElfSection {
  const { name, size, alignment, attributes } = section;
  const { type, flags, entrySize, linkedTo } = attributes;
  const output = makeSection({
    name,
    type,
    flags,
    entrySize,
    size,
    alignment,
    data: contentOf(assembly, section),
  });
  if (linkedTo !== undefined) {
    output.link = (assembly.symbols.byName.get(linkedTo)?.section ?? assembly.sections.find(linkedTo))?.index;
  }
  return output;
}

function groupsOf(sections: readonly Section[], symbols: ObjectSymbols): ElfGroup[] {
  const groups = new Map<string, ElfGroup>();
  for (const section of sections) {
    if (!section.attributes.group) continue;
    const { signature, comdat } = section.attributes.group;
    const group = groups.get(signature) ?? {
      signature: symbols.signature(signature, section),
      comdat,
      sections: [],
    };
    group.sections.push(section.index);
    groups.set(signature, group);
  }
  return [...groups.values()];
}

/** The object of an assembly that has been laid out. It is only good if no error has been reported. */
export function buildObject(assembly: Assembly): ElfFile {
  const { all } = assembly.sections;
  checkStoredSize(all.reduce((total, { isStored, size }) => total + (isStored ? size : 0), 0));
  const sections = all.map((section) => outputSection(assembly, section));
  const symbols = new ObjectSymbols(assembly);
  new Relocator(assembly, symbols, sections).run();
  const groups = groupsOf(all, symbols);
  return { type: "object", entry: 0, flags: 0, sections, symbols: symbols.list, segments: [], groups };
}
