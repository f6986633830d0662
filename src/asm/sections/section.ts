// A section is its subsections in numerical order. A subsection is a run of fragments: bytes whose size is
// known as they are read, each followed by a tail whose size depends on the layout.
import { ByteWriter } from "../../base/bytes.js";
import { fail } from "../../base/diagnostics.js";
import { formatSize } from "../../base/units.js";
import { SHF_EXECINSTR, SHT_NOBITS } from "../../elf/constants.js";
import type { Integer } from "../expressions/integer.js";
import type { Value } from "../expressions/value.js";
import type { Field } from "../fields.js";
import { MAX_DEFERRED, MAX_RESERVED_SIZE, MAX_STORED_SIZE } from "../limits.js";
import { LimitError } from "../source/reporter.js";
import type { Place } from "../source/source.js";

export type Tail =
  /** Without a pattern, code is padded with nops and data with zeros. `most` is 0 for no limit. */
  | { kind: "align"; alignment: number; pattern: Uint8Array | undefined; most: number; place: Place }
  /** `value` is the offset to reach, or the number of patterns. */
  | { kind: "org" | "space"; value: Value; pattern: Uint8Array; place: Place }
  | { kind: "uleb128" | "sleb128"; value: Value; place: Place };

export interface Fragment {
  subsection: Subsection;
  /** Of its bytes, among those of the subsection. */
  start: number;
  length: number;
  tail: Tail | undefined;
  /** These two are set by the layout. */
  address: number;
  tailSize: number;
}

export interface Position {
  fragment: Fragment;
  offset: number;
}

export const addressOf = ({ fragment, offset }: Position): number => fragment.address + offset;

/** A field whose value was not known when its statement was read. */
export interface Fixup extends Position, Place {
  field: Field;
  value: Value;
}

/** Totals over all sections, for the limits. */
export interface Usage {
  stored: number;
  deferred: number;
}

export function checkStoredSize(size: number): void {
  if (size <= MAX_STORED_SIZE) return;
  throw new LimitError(
    `the object would hold more than the limit of ${formatSize(MAX_STORED_SIZE)}`,
    "space that starts as zero belongs in .bss, where it is not stored",
  );
}

export function checkReservedSize(size: number, name: string): void {
  if (size <= MAX_RESERVED_SIZE) return;
  throw new LimitError(`${name} would be larger than the limit of ${formatSize(MAX_RESERVED_SIZE)}`);
}

/** The low `size` bytes of a value, big-endian. */
export function integerBytes(value: Integer, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let rest = BigInt(value);
  for (let at = size - 1; at >= 0; at--, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
  return bytes;
}

/** Fills `target` with copies of a pattern. */
export function repeatInto(target: Uint8Array, pattern: Uint8Array): void {
  target.set(pattern.subarray(0, target.length));
  for (let done = pattern.length; done > 0 && done < target.length; done *= 2)
    target.copyWithin(done, 0, done);
}

export class Subsection {
  readonly content = new ByteWriter();
  readonly fragments: Fragment[] = [];
  readonly fixups: Fixup[] = [];
  /** The one being filled. */
  fragment: Fragment;

  constructor(
    readonly section: Section,
    readonly number: number,
    private readonly usage: Usage,
  ) {
    this.fragment = this.startFragment(0);
  }

  get position(): Position {
    return { fragment: this.fragment, offset: this.fragment.length };
  }

  word(word: number): void {
    if (this.grow(4, word !== 0)) this.content.u32(word);
  }

  integer(value: Integer, size: number): void {
    if (typeof value !== "number" || size > 4) this.bytes(integerBytes(value, size));
    else if (this.grow(size, value !== 0)) {
      for (let shift = (size - 1) * 8; shift >= 0; shift -= 8) this.content.u8(value >> shift);
    }
  }

  bytes(bytes: Uint8Array | readonly number[]): void {
    if (this.grow(bytes.length, !this.section.isStored && bytes.some((byte) => byte !== 0)))
      this.content.bytes(bytes);
  }

  repeat(count: number, pattern: Uint8Array): void {
    const start = this.content.length;
    const nonZero = count > 0 && pattern.some((byte) => byte !== 0);
    if (!this.grow(count * pattern.length, nonZero)) return;
    this.content.fill(count * pattern.length);
    if (nonZero) repeatInto(this.content.finish().subarray(start), pattern);
  }

  /** Notes that the field about to be written gets its value later. */
  defer(field: Field, value: Value, { source, start, end }: Place): void {
    if (!this.section.isStored) this.refuseData();
    this.countDeferred();
    const { fragment } = this;
    this.fixups.push({ fragment, offset: fragment.length, field, value, source, start, end });
  }

  endFragment(tail: Tail): void {
    this.countDeferred();
    this.fragment.tail = tail;
    this.fragment = this.startFragment(this.fragment.start + this.fragment.length);
  }

  align(alignment: number, place: Place, pattern?: Uint8Array, most = 0): void {
    this.section.alignment = Math.max(this.section.alignment, alignment);
    if (alignment > 1) this.endFragment({ kind: "align", alignment, pattern, most, place });
  }

  private startFragment(start: number): Fragment {
    const fragment = { subsection: this, start, length: 0, tail: undefined, address: 0, tailSize: 0 };
    this.fragments.push(fragment);
    return fragment;
  }

  /** Accounts for more bytes, and says whether they are to be stored. */
  private grow(count: number, nonZero: boolean): boolean {
    const { section, fragment } = this;
    if (section.isStored) checkStoredSize((this.usage.stored += count));
    else if (nonZero) this.refuseData();
    else checkReservedSize(fragment.start + fragment.length + count, section.name);
    fragment.length += count;
    return section.isStored;
  }

  private refuseData(): never {
    return fail(`${this.section.name} only reserves space, so it cannot hold code or data`, {
      help: "switch to .text or .data first, or reserve the space with .skip",
    });
  }

  private countDeferred(): void {
    if (++this.usage.deferred <= MAX_DEFERRED) return;
    throw new LimitError(`the source has more than ${MAX_DEFERRED} symbol references and alignments`);
  }
}

export interface SectionAttributes {
  type: number;
  flags: number;
  entrySize: number;
  group?: { signature: string; comdat: boolean };
  /** The symbol whose section this one must follow, with `SHF_LINK_ORDER`. */
  linkedTo?: string;
}

export class Section {
  readonly isStored: boolean;
  alignment = 1;
  /** These two are set by the layout: the size, and the same without the padding at the end. */
  size = 0;
  filledSize = 0;
  private readonly byNumber = new Map<number, Subsection>();

  constructor(
    readonly name: string,
    readonly index: number,
    readonly attributes: SectionAttributes,
    private readonly usage: Usage,
  ) {
    this.isStored = attributes.type !== SHT_NOBITS;
  }

  get isCode(): boolean {
    return (this.attributes.flags & SHF_EXECINSTR) !== 0;
  }

  get subsections(): Subsection[] {
    return [...this.byNumber.values()].sort((a, b) => a.number - b.number);
  }

  subsection(number: number): Subsection {
    let subsection = this.byNumber.get(number);
    if (!subsection) this.byNumber.set(number, (subsection = new Subsection(this, number, this.usage)));
    return subsection;
  }
}
