// Fills in the fields whose values came later, and leaves to the linker those that only it can know.
import { readWord, writeWord } from "../../base/bytes.js";
import { fail } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import { SHF_MERGE, SHF_TLS } from "../../elf/constants.js";
import { type ElfSection, NO_SYMBOL } from "../../elf/model.js";
import * as r from "../../elf/relocations.js";
import type { Assembly } from "../assembly.js";
import { explainUnlinkable, explainUnresolved } from "../expressions/explain.js";
import { type Integer, low32 } from "../expressions/integer.js";
import { foldModifier, type Modifier } from "../expressions/modifiers.js";
import type { Resolved, Stuck, Sum } from "../expressions/resolve.js";
import { isConstant, type Value } from "../expressions/value.js";
import { DISP30, fieldBits, fits, reportMisfit } from "../fields.js";
import { addressOf, type Fixup, integerBytes, type Section } from "../sections/section.js";
import type { Place } from "../source/source.js";
import type { AsmSymbol } from "../symbols.js";
import { relaxCall } from "./relax-calls.js";
import { isTemporary, type ObjectSymbols } from "./symbol-table.js";

/** From `.reloc`. */
export interface ExplicitRelocation {
  section: Section;
  offset: Value;
  name: string;
  value: Value;
  place: Place;
}

/** For a datum of each size that holds `symbol - label`. */
const RELATIVE = new Map([
  [1, r.R_SPARC_DISP8],
  [2, r.R_SPARC_DISP16],
  [4, r.R_SPARC_DISP32],
]);

const [GOT10, GOT13, GOT22] = [13, 14, 15];
const THROUGH_TABLES = new Map([
  [r.R_SPARC_HI22, GOT22],
  [r.R_SPARC_LO10, GOT10],
  [r.R_SPARC_13, GOT13],
  [r.R_SPARC_WDISP30, r.R_SPARC_WPLT30],
]);
const TO_TABLE = new Map([
  [r.R_SPARC_HI22, r.R_SPARC_PC22],
  [r.R_SPARC_LO10, r.R_SPARC_PC10],
]);

function relocationNumber(name: string): number {
  const names = Array.from({ length: 256 }, (_, type) => r.relocationKind(type)?.name ?? "");
  const type = names.indexOf(name.toUpperCase().replace(/^BFD_RELOC_/, "R_SPARC_"));
  return type >= 0 ? type : fail(`unknown relocation '${name}'`, { help: didYouMean(name, names) });
}

export class Relocator {
  constructor(
    private readonly assembly: Assembly,
    private readonly symbols: ObjectSymbols,
    private readonly outputs: readonly ElfSection[],
  ) {}

  run(): void {
    const { sections, reporter, explicitRelocations } = this.assembly;
    for (const explicit of explicitRelocations)
      reporter.attempt(explicit.place, () => this.addExplicit(explicit));
    for (const section of sections.all) {
      for (const { fixups } of section.subsections) {
        for (const fixup of fixups) {
          try {
            this.apply(section, fixup);
          } catch (thrown) {
            reporter.caught(thrown, fixup);
          }
        }
      }
    }
  }

  private apply(section: Section, fixup: Fixup): void {
    const { field, value } = fixup;
    const isModified = !isConstant(value) && value.kind === "modified";
    const modifier = isModified ? value.modifier : undefined;
    const result = this.assembly.resolver.resolve(isModified ? value.operand : value);
    if (modifier && (modifier.size !== field.size || field.kind === "displacement")) {
      fail(`${modifier.name} cannot be used in ${field.name}`);
    }
    if (field.kind === "displacement") this.applyDistance(section, fixup, result);
    else if (!isConstant(result)) this.relocate(section, fixup, result, modifier);
    else this.store(section, fixup, modifier ? foldModifier(modifier, result) : result);
  }

  /** The distance is known if the target is in this section, and no other object can supply it. */
  private applyDistance(section: Section, fixup: Fixup, target: Resolved): void {
    const at = addressOf(fixup);
    if (isConstant(target)) {
      this.add(section, at, fixup.field.relocation ?? r.R_SPARC_NONE, undefined, low32(target));
    } else if (
      target.kind === "sum" &&
      !target.minus &&
      target.plus?.section === section &&
      !target.plus.isExternal
    ) {
      this.storeDistance(section, fixup, target.plus.address + Number(target.addend) - at);
    } else this.relocate(section, fixup, target, undefined);
  }

  private store(section: Section, fixup: Fixup, value: Integer): void {
    const { field } = fixup;
    const { data } = this.outputs[section.index];
    const at = addressOf(fixup);
    if (!fits(field, value)) reportMisfit(this.assembly.reporter, field, value, fixup);
    if (field.kind !== "data") writeWord(data, at, readWord(data, at) | fieldBits(field, low32(value)));
    else if (field.size === 4) writeWord(data, at, low32(value));
    else data.set(integerBytes(value, field.size), at);
  }

  private storeDistance(section: Section, fixup: Fixup, distance: number): void {
    const { field } = fixup;
    const { reporter, options } = this.assembly;
    const { data } = this.outputs[section.index];
    const at = addressOf(fixup);
    if (!fits(field, distance)) {
      fail(`the target is ${distance} bytes away, but ${field.name} reaches ${field.min} to ${field.max}`, {
        help: field.help,
      });
    }
    if (distance % 4 !== 0) {
      reporter.warning(
        fixup,
        `the target is ${distance} bytes away, which is not a whole number of instructions`,
        {
          help: "put '.align 4' after data that precedes code",
        },
      );
    }
    writeWord(data, at, readWord(data, at) | fieldBits(field, distance >> 2));
    if (field === DISP30 && options.relax) relaxCall(data, fixup, distance);
  }

  private refuse(result: Sum | Stuck): never {
    const { message, help } = explainUnlinkable(this.assembly, result);
    return fail(message, { help });
  }

  private relocate(
    section: Section,
    fixup: Fixup,
    result: Sum | Stuck,
    modifier: Modifier | undefined,
  ): void {
    const { field } = fixup;
    const offset = addressOf(fixup);
    let type = field.kind === "marker" || field.relocation ? (modifier ?? field).relocation : undefined;
    if (type === undefined) {
      const { message, help } = explainUnresolved(this.assembly, result, field.name);
      return fail(message, { help });
    }
    if (result.kind === "stuck" || !result.plus) return this.refuse(result);
    const { plus, minus } = result;
    let addend = low32(result.addend);
    if (minus) {
      const isRelative = minus.section === section && field.kind === "data" && !modifier;
      type = (isRelative ? RELATIVE.get(field.size) : undefined) ?? this.refuse(result);
      addend += offset - minus.address;
    }
    let keeps =
      modifier?.threadLocal === true || this.keepsSymbol(plus, section, minus !== undefined || addend !== 0);
    if (this.assembly.options.pic) {
      const indirect = (plus.name === "_GLOBAL_OFFSET_TABLE_" ? TO_TABLE : THROUGH_TABLES).get(type);
      const isRelative = r.relocationKind(type)?.base === "place";
      keeps ||= !isRelative && (indirect !== undefined || !isTemporary(plus));
      type = indirect ?? type;
    }
    this.add(section, offset, type, plus, addend, keeps);
    if (modifier?.threadLocal) this.symbols.list[this.symbols.indexOf(plus)].type = "tls";
  }

  /** Whether a relocation must name a local label itself, rather than its section and offset. */
  private keepsSymbol(symbol: AsmSymbol, from: Section, isOffset: boolean): boolean {
    const { section } = symbol;
    if (!section || symbol.isExternal) return true;
    const { flags, group } = section.attributes;
    // The linker finds a merged string by its label, and may take a group's section from another object.
    if (flags & SHF_TLS || (flags & SHF_MERGE && isOffset)) return true;
    return (
      section !== from &&
      (group !== undefined || section.name.startsWith(".gnu.linkonce")) &&
      !isTemporary(symbol)
    );
  }

  private add(
    section: Section,
    offset: number,
    type: number,
    target: AsmSymbol | undefined,
    addend: number,
    keeps = true,
  ): void {
    const { relocations } = this.outputs[section.index];
    if (!keeps && target?.section) {
      const symbol = this.symbols.indexOfSection(target.section);
      relocations.push({ offset, type, symbol, addend: (addend + target.address) | 0 });
    } else
      relocations.push({ offset, type, symbol: target ? this.symbols.indexOf(target) : NO_SYMBOL, addend });
  }

  private addExplicit({ section, offset, name, value }: ExplicitRelocation): void {
    const [at, target] = [offset, value].map((each): { plus?: AsmSymbol; addend: number } => {
      const result = this.assembly.resolver.resolve(each);
      if (isConstant(result)) return { addend: low32(result) };
      return result.kind === "sum" && !result.minus
        ? { plus: result.plus, addend: low32(result.addend) }
        : this.refuse(result);
    });
    const type = relocationNumber(name);
    const home = at.plus ? at.plus.section : section;
    const address = at.addend + (at.plus?.address ?? 0);
    if (!home || home.index < 0 || address < 0 || address + (r.relocationKind(type)?.size ?? 0) > home.size) {
      fail("the relocation's offset is outside the section");
    }
    this.add(home, address, type, target.plus, target.addend);
  }
}
