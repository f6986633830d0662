// Settles what each symbol finally is, and lists those that the object needs.
import { SHF_TLS } from "../../elf/constants.js";
import {
  type ElfSymbol,
  makeSymbol,
  SECTION_ABSOLUTE,
  SECTION_COMMON,
  SECTION_UNDEFINED,
} from "../../elf/model.js";
import type { Assembly } from "../assembly.js";
import { explainUnlinkable, explainUnresolved } from "../expressions/explain.js";
import { low32 } from "../expressions/integer.js";
import { isConstant, reference } from "../expressions/value.js";
import type { Section } from "../sections/section.js";
import type { AsmSymbol } from "../symbols.js";

/** Labels that compilers make up, which the object leaves out. */
export const isTemporary = ({ name }: AsmSymbol): boolean => /^(\.L|\.\.|_\.L_|\.$|\d)/.test(name);

/** An undefined symbol that has the name of a section stands for its start. */
export function nameSections({ symbols, sections }: Assembly): void {
  for (const section of sections.all) {
    const symbol = symbols.byName.get(section.name);
    if (symbol?.kind !== "undefined" || symbol.isExternal) continue;
    symbol.moveTo({ fragment: section.subsections[0].fragments[0], offset: 0 }).type = "section";
  }
}

/** Makes each equate a number, a label, or a direct reference to a symbol that is not defined here. */
export function settleEquates(assembly: Assembly): void {
  const { symbols, resolver, reporter } = assembly;
  for (const symbol of symbols.equates) {
    if (symbol.kind !== "equate" || !symbol.place) continue;
    const result = reporter.attempt(symbol.place, () => resolver.resolve(symbol.value)) ?? 0;
    if (isConstant(result)) symbol.value = result;
    else if (result.kind === "sum" && result.plus && !result.minus) {
      const { plus } = result;
      const addend = Number(result.addend);
      if (plus.fragment) symbol.moveTo({ fragment: plus.fragment, offset: plus.offset + addend });
      else symbol.value = reference(plus, addend);
      if (addend === 0) symbol.inherit(plus);
    } else if (symbol.isExternal) {
      const { message, help } = explainUnlinkable(assembly, result);
      reporter.error(symbol.place, message, { help });
    }
  }
}

export class ObjectSymbols {
  readonly list: ElfSymbol[];
  private readonly firstSection: number;

  constructor(private readonly assembly: Assembly) {
    const { fileNames, sections, symbols } = assembly;
    const local = (name: string, type: "file" | "section", section: number): ElfSymbol =>
      makeSymbol({ name, type, section, binding: "local" });
    this.list = [...fileNames].map((name) => local(name, "file", SECTION_ABSOLUTE));
    this.firstSection = this.list.length;
    for (const { index } of sections.all) this.list.push(local("", "section", index));
    for (const symbol of symbols.byName.values()) if (this.isListed(symbol)) this.indexOf(symbol);
  }

  indexOfSection(section: Section): number {
    return this.firstSection + section.index;
  }

  /** Lists the symbol if it is not listed yet. */
  indexOf(symbol: AsmSymbol): number {
    if (symbol.type === "section" && symbol.section) return this.indexOfSection(symbol.section);
    if (symbol.index < 0) symbol.index = this.list.push(this.describe(symbol)) - 1;
    return symbol.index;
  }

  /** The symbol that names a group; made up if the source does not have it. */
  signature(name: string, member: Section): number {
    const symbol = this.assembly.symbols.byName.get(name);
    if (symbol && symbol.kind !== "equate") return this.indexOf(symbol);
    if (name === member.name) return this.indexOfSection(member);
    return this.list.push(makeSymbol({ name, section: member.index, binding: "local" })) - 1;
  }

  private isListed(symbol: AsmSymbol): boolean {
    const { kind, binding, referenced, value } = symbol;
    if (kind === "undefined") return referenced || (binding !== "weak" && !symbol.weaklyReferenced);
    if (kind === "equate" && !isConstant(value)) return false;
    return (
      symbol.isExternal ||
      kind === "common" ||
      !isTemporary(symbol) ||
      this.assembly.options.keepLocals === true
    );
  }

  private sizeOf({ size }: AsmSymbol): number {
    if (!size) return 0;
    const { assembly } = this;
    const result = assembly.reporter.attempt(size.place, () => assembly.resolver.resolve(size.value)) ?? 0;
    if (isConstant(result)) return low32(result) >>> 0;
    const { message, help } = explainUnresolved(assembly, result, ".size");
    assembly.reporter.error(size.place, message, { help });
    return 0;
  }

  private describe(symbol: AsmSymbol): ElfSymbol {
    const { name, kind, type, visibility, section, offset, value } = symbol;
    const described: ElfSymbol = {
      name,
      value: symbol.address >>> 0,
      size: this.sizeOf(symbol),
      binding: symbol.binding ?? "local",
      type: section && section.attributes.flags & SHF_TLS ? "tls" : type,
      visibility,
      section: section?.index ?? SECTION_ABSOLUTE,
    };
    if (kind === "equate") described.value = isConstant(value) ? low32(value) >>> 0 : 0;
    else if (kind === "common" || kind === "undefined") {
      const weak =
        symbol.binding === "weak" || (symbol.weaklyReferenced && !symbol.referenced && !symbol.binding);
      described.binding = weak ? "weak" : "global";
      described.section = kind === "common" ? SECTION_COMMON : SECTION_UNDEFINED;
      described.value = offset;
    }
    return described;
  }
}
