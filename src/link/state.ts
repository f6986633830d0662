/** What the passes share. Each field says which pass fills it, where that is not the first. */
import type { Diagnostic } from "../base/diagnostics.js";
import type { KeepReason } from "../elf/link-record.js";
import {
  type ElfFile,
  type ElfRelocation,
  type ElfSection,
  type ElfSymbol,
  NO_SYMBOL,
} from "../elf/model.js";
import type { SymbolTable } from "./input/symbol-table.js";
import type { LinkOptions } from "./options.js";
import type {
  Assertion,
  Assignment,
  InputRule,
  Script,
  SectionDescription,
  SectionItem,
} from "./script/syntax.js";

export interface Link {
  options: LinkOptions;
  diagnostics: Diagnostic[];
  symbols: SymbolTable;
  /** In the order that they were loaded. */
  objects: InputObject[];
  /** Those of all objects, in the same order; filled once the objects are fixed. */
  sections: InputSection[];
  /** All scripts and --defsyms together. */
  script: Script;
  hasDefaultScript: boolean;
  /** The script's statements with its sections made real, and orphans among them; from `assignSections`. */
  plan: (Assignment | Assertion | OutputSection)[];
  /** From `layOut`. */
  regions: Region[];
}

export interface InputObject {
  /** `name.o` or `library.a(name.o)`. */
  name: string;
  /** What the script's file patterns match: the object's path, or a member's name and its archive's path. */
  path: string;
  archive: string | undefined;
  runtime: boolean;
  elf: ElfFile;
  /** Beside `elf.sections`; one more at the end holds the object's common symbols. */
  sections: InputSection[];
  /** Beside `elf.symbols`; undefined for a local one. */
  globals: (GlobalSymbol | undefined)[];
  /** For an archive member, the symbol that it was taken for. */
  takenFor: GlobalSymbol | undefined;
}

/** `duplicate`: another object has the same COMDAT group. `unused`: removed by --gc-sections. */
type Fate = "live" | "duplicate" | "discarded" | "unused";

export interface Position {
  section: InputSection;
  offset: number;
}

export class InputSection {
  readonly kind = "input";
  readonly name: string;
  readonly flags: number;
  /** These start as the object has them; merging strings and trimming frames change them. */
  size: number;
  data: Uint8Array;
  relocations: ElfRelocation[];
  /** After such a change, where the bytes that were at an offset are now. */
  moved: ((offset: number) => Position) | undefined;
  /** Has no bytes left, so needs no alignment either. */
  vanished = false;
  /** Places of frame entries that point back to their common entry. */
  framePointers: { offset: number; target: Position }[] | undefined;

  fate: Fate = "live";
  /** The members of its group, itself included. */
  group: InputSection[] | undefined;
  /** For a duplicate, the same section in the group that was kept. */
  twin: InputSection | undefined;
  /** The script says KEEP. */
  keep = false;
  keptBy: { reason: KeepReason; symbol: string; from: InputSection | undefined } | undefined;
  output: OutputSection | undefined;
  /** From the start of `output`. */
  offset = 0;

  constructor(
    readonly file: InputObject,
    readonly elf: ElfSection,
    readonly index: number,
  ) {
    this.name = elf.name;
    this.flags = elf.flags;
    this.size = elf.size;
    this.data = elf.data;
    this.relocations = elf.relocations;
  }

  get address(): number {
    return (this.output?.address ?? 0) + this.offset;
  }

  /** The address of what the object had at `offset`. */
  addressOf(offset: number): number {
    const position = this.moved?.(offset);
    return position ? position.section.address + position.offset : this.address + offset;
  }
}

/** What a script's expression gives: a plain number, an address, or an offset into a section. */
export interface Value {
  value: bigint;
  base: "number" | "absolute" | OutputSection;
}

export interface Definition {
  file: InputObject;
  elf: ElfSymbol;
  /** Undefined for an absolute symbol, and for a common one until it is allocated. */
  section: InputSection | undefined;
}

export interface GlobalSymbol {
  name: string;
  /** The one that won among the objects. */
  definition: Definition | undefined;
  referenced: boolean;
  /** Has a reference that is not weak. */
  needed: boolean;
  /** The first object to need it. */
  neededBy: InputObject | undefined;
  hidden: boolean;
  /** A script assigns it, which overrides `definition`. */
  scripted: boolean;
  /** From `layOut`: the value, the pass that gave it, and the section that the symbol table shows it in. */
  assigned: (Value & { pass: number; home: OutputSection | undefined }) | undefined;
}

/** Bytes of an output section that come from the script: padding, or a data statement. */
export interface Filler {
  kind: "padding" | "data";
  offset: number;
  size: number;
  /** Repeated to fill `size`; empty for zeros. */
  pattern: Uint8Array;
}

export interface PlacedRule {
  kind: "inputs";
  /** Absent for orphans. */
  rule?: InputRule;
  sections: InputSection[];
}

export interface OutputSection {
  kind: "output";
  name: string;
  description: SectionDescription;
  items: (Exclude<SectionItem, InputRule> | PlacedRule)[];
  type: number;
  flags: number;
  /** The rest is from `layOut`. */
  alignment: number;
  address: number;
  loadAddress: number;
  size: number;
  /** Empty sections are left out of the image. */
  emitted: boolean;
  fillers: Filler[];
  region: Region | undefined;
  loadRegion: Region | undefined;
}

export interface Region {
  name: string;
  attributes: string;
  origin: number;
  length: number;
  /** For the board's memories, which stand in when a script declares none: where their address range ends. */
  windowEnd?: number;
}

export function outputsOf(link: Link): OutputSection[] {
  return link.plan.filter((step) => step.kind === "output");
}

export function inputsOf(output: OutputSection): InputSection[] {
  const inputs: InputSection[] = [];
  for (const item of output.items) {
    if (item.kind === "inputs") item.sections.forEach((section) => inputs.push(section));
  }
  return inputs;
}

export function definitionIn(file: InputObject, elf: ElfSymbol): Definition {
  return { file, elf, section: elf.section >= 0 ? file.sections[elf.section] : undefined };
}

/** What a relocation's symbol stands for, unless it is undefined or the script's. */
export function definitionOf(file: InputObject, symbol: number): Definition | undefined {
  if (symbol === NO_SYMBOL) return undefined;
  const global = file.globals[symbol];
  if (global) return global.scripted ? undefined : global.definition;
  return definitionIn(file, file.elf.symbols[symbol]);
}

export function addressOfDefinition(definition: Definition): number {
  return definition.section?.addressOf(definition.elf.value) ?? definition.elf.value;
}

export function absoluteOf({ value, base }: Value): bigint {
  return typeof base === "string" ? value : BigInt.asUintN(64, value + BigInt(base.address));
}

/** Undefined if nothing defines the symbol. */
export function addressOfGlobal({ assigned, definition }: GlobalSymbol): number | undefined {
  if (assigned) return Number(BigInt.asUintN(32, absoluteOf(assigned)));
  return definition && addressOfDefinition(definition);
}

export function isDebugName(name: string): boolean {
  return /^\.(z?debug|stab|line$|gnu\.linkonce\.wi\.)/.test(name);
}
