/** Patches every reference in the image, and finds those that cannot be. */
import { type Diagnostic, error, hasErrors } from "../../base/diagnostics.js";
import { formatCount, hex } from "../../base/units.js";
import { REMOVED_CODE_ADDRESS, SHF_EXECINSTR, SHT_NOBITS } from "../../elf/constants.js";
import { V7_FLAGS_HELP } from "../../elf/headers.js";
import { type ElfRelocation, NO_SYMBOL } from "../../elf/model.js";
import {
  foreignRelocationCause,
  patchRelocation,
  R_SPARC_13,
  R_SPARC_WDISP22,
  relocationFits,
  relocationKind,
  type RelocationKind,
} from "../../elf/relocations.js";
import { describeSection, firstErrors, type Places } from "../checks/places.js";
import { takesMemory } from "../layout/classify.js";
import { EH_FRAME } from "../layout/frames.js";
import {
  addressOfDefinition,
  addressOfGlobal,
  type Definition,
  definitionOf,
  type GlobalSymbol,
  type InputObject,
  type InputSection,
  isDebugName,
  type Link,
  outputsOf,
  type Position,
} from "../state.js";
import { append } from "../maps.js";
import type { Emitted } from "./contents.js";
import { threadLocalBlock } from "./thread-local.js";

const FOREIGN_RELOCATIONS = {
  pic: ["this object is position-independent", V7_FLAGS_HELP],
  tls: ["this object uses dynamic thread-local storage", "compile with -fno-pie -ftls-model=local-exec"],
  v9: ["this object is for SPARC V9", V7_FLAGS_HELP],
  unknown: ["this object is damaged, or is for another system", undefined],
};

const RANGE_HELP = new Map([
  [R_SPARC_13, "load the value with 'set', or with 'sethi %hi(…)' and '%lo(…)'"],
  [R_SPARC_WDISP22, "a branch reaches 8 MiB each way; use 'call' or 'jmp'"],
]);

/** Either end of a call or branch may be the odd one, and most often because code follows data without a `.text`. */
function helpForMisalignment({ section, offset }: Position, target: InputSection | undefined): string {
  const isPlaceOdd = (section.address + offset) % 4 !== 0;
  const [odd, what] = isPlaceOdd ? [section, "this instruction"] : [target, "the target"];
  if (odd && !(odd.flags & SHF_EXECINSTR)) return `${what} is in '${odd.name}': put '.text' before the code`;
  return `put '.align 4' before ${what}`;
}

class Relocator {
  readonly undefinedUses = new Map<GlobalSymbol, Position[]>();
  /** Worded only if shown. */
  readonly faults: (() => Diagnostic)[] = [];
  private readonly foreign = new Set<InputObject>();
  private readonly threadLocal: { start: number; end: number };
  private readonly hasCodeAtZero: boolean;
  /** If so, it has already said why a symbol of its own has no value. */
  private readonly scriptFailed: boolean;

  constructor(
    link: Link,
    private readonly places: Places,
  ) {
    this.scriptFailed = hasErrors(link.diagnostics);
    this.threadLocal = threadLocalBlock(link);
    this.hasCodeAtZero = outputsOf(link).some(
      ({ address, size, flags }) => address === 0 && size > 0 && flags & SHF_EXECINSTR,
    );
  }

  /** The address of each of an object's symbols; NaN where `unusualTarget` must look closer. */
  addressesIn(file: InputObject): Float64Array {
    const addresses = new Float64Array(file.elf.symbols.length);
    for (let index = 0; index < addresses.length; index++) {
      const global = file.globals[index];
      const definition = definitionOf(file, index);
      const section = definition?.section;
      if (section && (section.fate !== "live" || (section.moved && definition.elf.type === "section")))
        addresses[index] = NaN;
      else
        addresses[index] = definition
          ? addressOfDefinition(definition)
          : ((global && addressOfGlobal(global)) ?? NaN);
    }
    return addresses;
  }

  relocate(section: InputSection, data: Uint8Array, addresses: Float64Array): void {
    const { address, offset: start } = section;
    section.relocations.forEach((relocation) => {
      const { offset, type, symbol, addend } = relocation;
      const kind = relocationKind(type);
      if (!kind) this.refuse(section, relocation);
      if (!kind || kind.size === 0) return;
      let value = (symbol === NO_SYMBOL ? 0 : addresses[symbol]) + addend;
      if (Number.isNaN(value)) value = this.unusualTarget(section, relocation);
      if (Number.isNaN(value)) {
        patchRelocation(data, start + offset, kind, this.tombstone(section));
        return;
      }
      if (kind.base === "place") value -= address + offset;
      else if (kind.base === "tls-end") value -= this.threadLocal.end;
      else if (kind.base === "tls-start") value -= this.threadLocal.start;
      else if (kind.base === "size") value = (definitionOf(section.file, symbol)?.elf.size ?? 0) + addend;
      if (!relocationFits(kind, value)) this.reportRange(section, relocation, kind, value);
      patchRelocation(data, start + offset, kind, value);
    });
  }

  /**
   * What debug data holds in place of the address of removed code. Like GNU we use 0, unless the image has
   * code there, as in PROM: a debugger would then show the removed routines over the real ones.
   */
  private tombstone({ name }: InputSection): number {
    if (this.hasCodeAtZero && name.startsWith(".debug")) return REMOVED_CODE_ADDRESS;
    // Two zeros would end a list of ranges.
    return name === ".debug_ranges" ? 1 : 0;
  }

  /** S + A for a symbol that is merged, removed or undefined; NaN if there is no such address. */
  private unusualTarget(from: InputSection, { symbol, addend, offset }: ElfRelocation): number {
    const definition = definitionOf(from.file, symbol);
    const target = definition?.section;
    const global = from.file.globals[symbol];
    if (!target) {
      if (!global?.needed || isDebugName(from.name)) return addend;
      if (global.scripted && this.scriptFailed) return NaN;
      append(this.undefinedUses, global, { section: from, offset });
      return NaN;
    }
    const { value } = definition.elf;
    if (target.fate === "live") return target.addressOf(value + addend);
    if (isDebugName(from.name) && target.twin?.fate === "live") return target.twin.addressOf(value + addend);
    const mayDangle =
      !takesMemory(from) || from.name === EH_FRAME || from.name.startsWith(".gcc_except_table");
    if (!mayDangle) this.reportDiscarded({ section: from, offset }, definition, target);
    return NaN;
  }

  private reportDiscarded(position: Position, { elf }: Definition, target: InputSection): void {
    const what = elf.name === "" ? describeSection(target) : `'${elf.name}', in ${describeSection(target)},`;
    const why = target.fate === "duplicate" ? "gave way to another copy of its COMDAT group" : "is discarded";
    this.faults.push(() =>
      error(`${what} ${why}, but is used ${this.places.within(position)}`, {
        span: this.places.span(position, elf.name),
      }),
    );
  }

  private refuse(section: InputSection, { type, offset }: ElfRelocation): void {
    if (this.foreign.has(section.file)) return;
    this.foreign.add(section.file);
    const [problem, help] = FOREIGN_RELOCATIONS[foreignRelocationCause(type)];
    const where = this.places.within({ section, offset });
    this.faults.push(() =>
      error(`${problem}: it has a relocation of type ${type} ${where}`, {
        span: { file: section.file.name },
        help,
      }),
    );
  }

  private reportRange(
    section: InputSection,
    { symbol, offset, type, addend }: ElfRelocation,
    kind: RelocationKind,
    value: number,
  ): void {
    this.faults.push(() => {
      const position = { section, offset };
      const definition = definitionOf(section.file, symbol);
      const target = definition?.section;
      const name = section.file.globals[symbol]?.name ?? (definition?.elf.name || target?.name) ?? "";
      const subject = `'${name}${addend === 0 ? "" : `${addend < 0 ? "-" : "+"}${hex(Math.abs(addend), 1)}`}'`;
      const wrapped = value | 0;
      const inRange = wrapped >= kind.min && wrapped <= kind.max;
      const amount =
        kind.base === "place"
          ? `${formatCount(wrapped)} bytes away`
          : `${formatCount(wrapped)} (${hex(value, 1)})`;
      const limit = inRange
        ? `needs a multiple of ${kind.step}`
        : `holds only ${formatCount(kind.min)} to ${formatCount(kind.max - kind.step + 1)}`;
      return error(`${subject} is ${amount}, but ${kind.name} ${this.places.within(position)} ${limit}`, {
        span: this.places.span(position, name),
        help: inRange ? helpForMisalignment(position, target) : RANGE_HELP.get(type),
      });
    });
  }
}

/** Gives the places that use each undefined symbol. */
export function applyRelocations(
  link: Link,
  emitted: Emitted,
  places: Places,
): Map<GlobalSymbol, Position[]> {
  const relocator = new Relocator(link, places);
  for (const object of link.objects) {
    const addresses = relocator.addressesIn(object);
    for (const section of object.sections) {
      const target =
        section.fate === "live" && section.output ? emitted.get(section.output)?.section : undefined;
      if (target && target.type !== SHT_NOBITS) relocator.relocate(section, target.data, addresses);
    }
  }
  link.diagnostics.push(
    ...firstErrors(relocator.faults, "references cannot be resolved", (fault) => fault()),
  );
  return relocator.undefinedUses;
}
