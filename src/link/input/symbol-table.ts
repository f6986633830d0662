import { type ElfSymbol, SECTION_ABSOLUTE, SECTION_COMMON, SECTION_UNDEFINED } from "../../elf/model.js";
import { append } from "../maps.js";
import { type Definition, definitionIn, type GlobalSymbol, type InputObject } from "../state.js";

/** A definition replaces any of lower strength. */
const WEAK = 0;
const COMMON = 1;
const STRONG = 2;

function strengthOf({ section, binding }: ElfSymbol): number {
  return section === SECTION_COMMON ? COMMON : binding === "weak" ? WEAK : STRONG;
}

export function isCommon(symbol: GlobalSymbol): symbol is GlobalSymbol & { definition: Definition } {
  return symbol.definition?.elf.section === SECTION_COMMON;
}

export function isDefined(symbol: GlobalSymbol): boolean {
  return symbol.scripted || symbol.definition !== undefined;
}

/** The global symbols, and the rules for which definition wins. */
export class SymbolTable {
  readonly byName = new Map<string, GlobalSymbol>();
  /** Every symbol that an archive was ever wanted for, in order. */
  readonly wanted: GlobalSymbol[] = [];
  /** Strong definitions that came after another. */
  readonly duplicates = new Map<GlobalSymbol, Definition[]>();
  private readonly redirections = new Map<string, string>();

  constructor(wrapped: readonly string[] = []) {
    for (const name of wrapped) this.redirections.set(name, `__wrap_${name}`).set(`__real_${name}`, name);
  }

  intern(name: string): GlobalSymbol {
    let symbol = this.byName.get(name);
    if (!symbol) {
      symbol = {
        name,
        definition: undefined,
        referenced: false,
        needed: false,
        neededBy: undefined,
        hidden: false,
        scripted: false,
        assigned: undefined,
      };
      this.byName.set(name, symbol);
    }
    return symbol;
  }

  /** A reference that takes a member from an archive; `file` is absent for a script's or a flag's. */
  need(name: string, file?: InputObject): GlobalSymbol {
    const symbol = this.intern(name);
    symbol.referenced = true;
    if (!symbol.needed) {
      symbol.needed = true;
      symbol.neededBy = file;
      if (!symbol.definition) this.wanted.push(symbol);
    }
    return symbol;
  }

  /** Enters one of an object's global or weak symbols. */
  add(file: InputObject, elf: ElfSymbol): GlobalSymbol {
    let symbol: GlobalSymbol;
    if (elf.section === SECTION_UNDEFINED) {
      const name = this.redirections.get(elf.name) ?? elf.name;
      symbol = elf.binding === "weak" ? this.intern(name) : this.need(name, file);
      symbol.referenced = true;
    } else if (elf.section >= 0 && file.sections[elf.section].fate === "duplicate") {
      symbol = this.need(elf.name, file);
    } else {
      symbol = this.intern(elf.name);
      this.define(symbol, definitionIn(file, elf));
    }
    if (elf.visibility === "hidden" || elf.visibility === "internal") symbol.hidden = true;
    return symbol;
  }

  private define(symbol: GlobalSymbol, next: Definition): void {
    const old = symbol.definition;
    const strength = strengthOf(next.elf);
    if (!old || strength > strengthOf(old.elf)) {
      symbol.definition = next;
      if (strength === COMMON) this.wanted.push(symbol);
    } else if (strength !== strengthOf(old.elf) || strength === WEAK) {
      return;
    } else if (strength === COMMON) {
      const { file, elf } = next.elf.size > old.elf.size ? next : old;
      symbol.definition = definitionIn(file, { ...elf, value: Math.max(old.elf.value, next.elf.value) });
    } else if (
      ![old, next].every(({ elf }) => elf.section === SECTION_ABSOLUTE && elf.value === old.elf.value)
    ) {
      append(this.duplicates, symbol, next);
    }
  }
}
