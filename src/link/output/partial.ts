/** With -r, the output is again an object: references stay as relocations, now against the joined sections. */
import {
  SHF_EXCLUDE,
  SHF_GNU_RETAIN,
  SHF_GROUP,
  SHF_LINK_ORDER,
  SHF_MERGE,
  SHF_STRINGS,
} from "../../elf/constants.js";
import {
  type ElfFile,
  type ElfGroup,
  type ElfRelocation,
  makeSymbol,
  NO_SYMBOL,
  SECTION_ABSOLUTE,
  SECTION_UNDEFINED,
} from "../../elf/model.js";
import { R_SPARC_NONE } from "../../elf/relocations.js";
import { type GlobalSymbol, type InputObject, type InputSection, type Link } from "../state.js";
import type { Emitted } from "./contents.js";
import { SymbolWriter } from "./symbols.js";

/** Flags that only the final link acts on. */
const PASSED_ON = SHF_GROUP | SHF_LINK_ORDER | SHF_GNU_RETAIN | SHF_EXCLUDE;

class PartialWriter {
  readonly groups: ElfGroup[] = [];
  readonly writer: SymbolWriter;
  private readonly globalIndex = new Map<GlobalSymbol, number>();

  constructor(
    link: Link,
    private readonly emitted: Emitted,
  ) {
    this.writer = new SymbolWriter(link, emitted);
    const { symbols } = this.writer;
    // A section's symbol has the section's own index.
    for (const { index } of emitted.values())
      symbols.push(makeSymbol({ name: "", section: index, binding: "local", type: "section" }));
    for (const global of link.symbols.byName.values()) {
      const { name, needed, hidden } = global;
      const reference = makeSymbol({
        name,
        section: SECTION_UNDEFINED,
        binding: needed ? "global" : "weak",
        visibility: hidden ? "hidden" : "default",
      });
      this.globalIndex.set(global, symbols.push(this.writer.global(global) ?? reference) - 1);
    }
  }

  private home(section: InputSection | undefined): ReturnType<Emitted["get"]> {
    return section?.fate === "live" && section.output ? this.emitted.get(section.output) : undefined;
  }

  add(file: InputObject): void {
    const indexes = file.globals.map((global) => global && this.globalIndex.get(global));
    this.writer.addLocals(file, (old, index) => (indexes[old] = index));

    const translate = (
      input: InputSection,
      { offset: old, type, symbol, addend }: ElfRelocation,
    ): ElfRelocation => {
      const offset = input.offset + old;
      const index = symbol === NO_SYMBOL ? NO_SYMBOL : indexes[symbol];
      if (index !== undefined) return { offset, type, symbol: index, addend };
      const { section, value } = file.elf.symbols[symbol];
      if (section < 0) return { offset, type, symbol: NO_SYMBOL, addend: addend + value };
      const target = file.sections[section].twin ?? file.sections[section];
      const home = this.home(target);
      if (!home) return { offset, type: R_SPARC_NONE, symbol: NO_SYMBOL, addend: 0 };
      return { offset, type, symbol: home.index, addend: addend + value + target.offset };
    };
    for (const input of file.sections) {
      const section = this.home(input)?.section;
      if (!section) continue;
      section.flags = (section.flags | (input.flags & PASSED_ON)) >>> 0;
      if (input.relocations.length > 0) section.flags = (section.flags & ~(SHF_MERGE | SHF_STRINGS)) >>> 0;
      if (section.data.length > 0)
        for (const relocation of input.relocations) section.relocations.push(translate(input, relocation));
    }
    for (const group of file.elf.groups) {
      const sections = group.sections.flatMap((index) => this.home(file.sections[index])?.index ?? []);
      if (sections.length === 0) continue;
      const { name, section } = file.elf.symbols[group.signature];
      const named = makeSymbol({
        name: name || (file.sections[section]?.name ?? ""),
        section: SECTION_ABSOLUTE,
        binding: "local",
      });
      this.groups.push({
        signature: indexes[group.signature] ?? this.writer.symbols.push(named) - 1,
        comdat: group.comdat,
        sections,
      });
    }
  }
}

export function makeObject(link: Link, emitted: Emitted): ElfFile {
  const partial = new PartialWriter(link, emitted);
  for (const object of link.objects) partial.add(object);
  const sections = [...emitted.values()].map(({ section }) => section);
  return {
    type: "object",
    entry: 0,
    flags: 0,
    sections,
    symbols: partial.writer.symbols,
    segments: [],
    groups: partial.groups,
  };
}
