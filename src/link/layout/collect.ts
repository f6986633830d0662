/** Finds the sections that the program uses, and why; with --gc-sections, removes the rest. */
import { SHF_EXECINSTR, SHF_GNU_RETAIN, SHF_LINK_ORDER, SHT_NOTE } from "../../elf/constants.js";
import type { KeepReason } from "../../elf/link-record.js";
import { type ElfRelocation, NO_SYMBOL } from "../../elf/model.js";
import { entrySymbol } from "../entry.js";
import { boundedSection, symbolsReadByScript } from "../input/script-symbols.js";
import { isDefined } from "../input/symbol-table.js";
import { type InputObject, type InputSection, isDebugName, type Link } from "../state.js";
import { append } from "../maps.js";
import { takesMemory } from "./classify.js";
import { readFrames } from "./frames.js";

/** Records about the program, such as stack annotations: they stay, but keep nothing else alive unless under KEEP. */
const ANNOTATION_PREFIX = ".erc32.";

class Marker {
  /** Breadth first, so that each section is explained by a shortest chain. */
  private readonly queue: InputSection[] = [];
  private readonly frameSections = new Set<InputSection>();
  /** What a routine's frame entries refer to, such as its table of handlers. */
  private readonly unwinding = new Map<InputSection, ElfRelocation[][]>();
  /** The sections that describe a section, through SHF_LINK_ORDER. */
  private readonly companions = new Map<InputSection, InputSection[]>();
  /** The sections that `__start_NAME` could bound. */
  private readonly boundable = new Map<string, InputSection[]>();

  constructor(private readonly link: Link) {
    for (const section of link.sections) {
      const { name, flags, elf, file } = section;
      if (name[0] !== ".") append(this.boundable, name, section);
      if (flags & SHF_LINK_ORDER && elf.link !== undefined)
        append(this.companions, file.sections[elf.link], section);
      readFrames(section)?.forEach(({ routine, relocations, common }) => {
        this.frameSections.add(section);
        if (routine && common) append(this.unwinding, routine, [...relocations, ...common.relocations]);
      });
    }
  }

  mark(section: InputSection | undefined, reason: KeepReason, symbol = "", from?: InputSection): void {
    if (!section || section.keptBy || section.fate !== "live") return;
    section.keptBy = { reason, symbol, from };
    this.queue.push(section);
  }

  markSymbol(name: string, reason: KeepReason, from?: InputSection): void {
    const symbol = this.link.symbols.byName.get(name);
    if (symbol?.definition) this.mark(symbol.definition.section, reason, name, from);
    const bounded = symbol && !isDefined(symbol) ? boundedSection(name) : undefined;
    if (bounded === undefined) return;
    for (const section of this.boundable.get(bounded) ?? []) this.mark(section, reason, name, from);
    this.boundable.delete(bounded);
  }

  private follow(from: InputSection, relocations: ElfRelocation[]): void {
    const { globals, sections, elf } = from.file;
    relocations.forEach(({ symbol }) => {
      if (symbol === NO_SYMBOL) return;
      const global = globals[symbol];
      if (!global) {
        const { section, name } = elf.symbols[symbol];
        if (section >= 0) this.mark(sections[section], "reference", name, from);
      } else if (!global.definition) this.markSymbol(global.name, "reference", from);
      else if (!global.scripted) this.mark(global.definition.section, "reference", global.name, from);
    });
  }

  private visit(section: InputSection): void {
    if (!this.frameSections.has(section)) this.follow(section, section.relocations);
    this.unwinding.get(section)?.forEach((relocations) => this.follow(section, relocations));
    this.companions.get(section)?.forEach((other) => this.mark(other, "reference", "", section));
    section.group?.forEach((other) => this.mark(other, "reference", "", section));
  }

  propagate(): void {
    for (const section of this.queue) this.visit(section);
    this.queue.length = 0;
  }
}

function markRoots(link: Link, marker: Marker): void {
  const { options, script } = link;
  const entry = entrySymbol(link);
  if (entry) {
    marker.markSymbol(entry.name, "entry");
  } else if (link.hasDefaultScript) {
    marker.mark(
      link.sections.find(({ flags, size }) => flags & SHF_EXECINSTR && size > 0),
      "entry",
    );
  }
  marker.propagate();
  const required = [
    options.undefinedSymbols ?? [],
    options.requiredSymbols ?? [],
    script.externs,
    symbolsReadByScript(script),
  ];
  for (const name of required.flat()) marker.markSymbol(name, "required");
  for (const section of link.sections) {
    const isNote = section.elf.type === SHT_NOTE && !section.group;
    if (section.keep || isNote || section.flags & SHF_GNU_RETAIN) marker.mark(section, "keep");
  }
  marker.propagate();
}

/** Debug data and comments stay as long as any code or data of their object does. */
function sweep({ sections }: InputObject): void {
  const used = sections.some(
    (section) => section.keptBy && takesMemory(section) && section.elf.type !== SHT_NOTE,
  );
  const describes = (section: InputSection): boolean =>
    !takesMemory(section) &&
    (isDebugName(section.name) || section.relocations.length === 0) &&
    !(section.flags & SHF_LINK_ORDER);
  for (const section of sections) {
    if (section.fate !== "live" || section.keptBy) continue;
    if (!takesMemory(section) && section.name.startsWith(ANNOTATION_PREFIX)) continue;
    if (!(used && (section.group ?? [section]).every(describes))) section.fate = "unused";
  }
}

export function collectUnused(link: Link): void {
  markRoots(link, new Marker(link));
  if (link.options.gcSections) link.objects.forEach(sweep);
}
