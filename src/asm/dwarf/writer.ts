import { ByteWriter, writeWord } from "../../base/bytes.js";
import { SHF_MERGE, SHF_STRINGS } from "../../elf/constants.js";
import type { Assembly } from "../assembly.js";
import { binary, type Reference, reference, type Value } from "../expressions/value.js";
import { type Field, UNALIGNED_DATA } from "../fields.js";
import type { Position, Section, SectionAttributes, Subsection } from "../sections/section.js";
import type { Place } from "../source/source.js";
import { AsmSymbol } from "../symbols.js";

export const labelAt = (position: Position, addend = 0): Reference =>
  reference(new AsmSymbol(".").moveTo(position), addend);

export const startOf = (section: Section): Reference =>
  labelAt({ fragment: section.subsections[0].fragments[0], offset: 0 });

/** Builds a debug section's bytes and references, then appends them to whatever the source put there. */
export class DwarfWriter extends ByteWriter {
  readonly section: Section;
  private readonly subsection: Subsection;
  private readonly origin: Position;
  private readonly references: { at: number; field: Field; value: Value }[] = [];

  constructor(
    assembly: Assembly,
    name: string,
    /** What to blame for an error. */
    private readonly place: Place,
    attributes?: Partial<SectionAttributes>,
  ) {
    super();
    this.section = assembly.sections.standard(name, attributes);
    this.subsection = this.section.subsection(0);
    this.origin = this.subsection.position;
  }

  /** The address of what is written next. */
  here(): Reference {
    return labelAt({ fragment: this.origin.fragment, offset: this.origin.offset + this.length });
  }

  address(value: Value, field = UNALIGNED_DATA[4]): this {
    this.references.push({ at: this.length, field, value });
    return this.fill(field.size);
  }

  relativeAddress(value: Value, field?: Field): this {
    return this.address(binary("-", value, this.here()), field);
  }

  /** Writes a 32-bit length, then what it measures. */
  measured(write: () => void): void {
    const at = this.length;
    this.u32(0);
    write();
    writeWord(this.finish(), at, this.length - at - 4);
  }

  commit(): void {
    const { subsection, place } = this;
    const bytes = this.finish();
    let done = 0;
    for (const { at, field, value } of this.references) {
      subsection.bytes(bytes.subarray(done, (done = at)));
      subsection.defer(field, value, place);
    }
    subsection.bytes(bytes.subarray(done));
  }
}

export const STRING_SECTION = { flags: SHF_MERGE | SHF_STRINGS, entrySize: 1 };
