// Gives every fragment its address. SPARC instructions never change size, so only paddings and LEB128
// numbers can depend on addresses; passes repeat until those settle.
import { alignUp, ByteWriter, writeWord } from "../../base/bytes.js";
import { fail } from "../../base/diagnostics.js";
import { SHF_MERGE } from "../../elf/constants.js";
import { INSTRUCTIONS } from "../../isa/instructions.js";
import type { Assembly } from "../assembly.js";
import { explainUnresolved } from "../expressions/explain.js";
import type { Integer } from "../expressions/integer.js";
import { isConstant } from "../expressions/value.js";
import { MAX_LAYOUT_PASSES, MAX_RESERVED_SIZE } from "../limits.js";
import {
  checkReservedSize,
  checkStoredSize,
  type Fragment,
  repeatInto,
  type Section,
  type Tail,
} from "./section.js";

export const NOP = INSTRUCTIONS.sethi.opcode;

function fragmentsOf(section: Section): Fragment[] {
  const all: Fragment[] = [];
  for (const { fragments } of section.subsections) for (const fragment of fragments) all.push(fragment);
  return all;
}

export function encodeLeb(kind: "uleb128" | "sleb128", value: Integer): Uint8Array {
  const writer = new ByteWriter();
  return (kind === "uleb128" ? writer.uleb(value) : writer.sleb(value)).finish();
}

function lebSize(kind: "uleb128" | "sleb128", value: Integer): number {
  return value >= 0 && value < 0x40 ? 1 : encodeLeb(kind, value).length;
}

/** The number that a tail depends on. For `.org`, a label of the same section stands for its offset. */
function amountOf(assembly: Assembly, section: Section, tail: Exclude<Tail, { kind: "align" }>): Integer {
  const result = assembly.resolver.resolve(tail.value);
  if (isConstant(result)) return result;
  if (tail.kind === "org" && result.kind === "sum" && !result.minus && result.plus?.section === section) {
    return result.plus.address + Number(result.addend);
  }
  const { message, help } = explainUnresolved(
    assembly,
    result,
    tail.kind === "space" ? "the size" : `.${tail.kind}`,
  );
  return fail(message, { help });
}

/** Negative if it would have to go backwards. */
function paddingSize(assembly: Assembly, section: Section, tail: Tail, address: number): number {
  if (tail.kind === "align") {
    const size = -address & (tail.alignment - 1);
    return tail.most === 0 || size <= tail.most ? size : 0;
  }
  const amount = Number(amountOf(assembly, section, tail));
  return tail.kind === "space" ? amount * tail.pattern.length : amount - address;
}

/** As in GNU as, code ends on its alignment and a mergeable section on a whole entry. */
function paddedSize(section: Section, size: number): number {
  const { flags, entrySize } = section.attributes;
  const entry = flags & SHF_MERGE ? entrySize & -entrySize : 1;
  return alignUp(size, Math.max(entry, section.isCode ? section.alignment : 1));
}

class Layout {
  private readonly fragments: Fragment[][];
  /** Those whose size changed in the last pass. */
  private unsettled: Tail | undefined;

  constructor(
    private readonly assembly: Assembly,
    private readonly sections: readonly Section[],
  ) {
    this.fragments = sections.map(fragmentsOf);
  }

  run(): void {
    const { assembly } = this;
    // Starting from the smallest sizes gives the smallest layout that works.
    this.eachTail((fragment, tail) => (fragment.tailSize = tail.kind.endsWith("leb128") ? 1 : 0));
    this.place(false);
    assembly.resolver.placed = true;
    for (let pass = 0; pass < MAX_LAYOUT_PASSES; pass++) {
      this.unsettled = undefined;
      assembly.lines.numberViews();
      this.eachTail((fragment, tail) => {
        if (tail.kind !== "uleb128" && tail.kind !== "sleb128") return;
        this.resize(
          fragment,
          tail,
          lebSize(tail.kind, amountOf(assembly, fragment.subsection.section, tail)),
        );
      });
      this.place(true);
      if (this.unsettled === undefined) break;
    }
    if (this.unsettled)
      assembly.reporter.error(this.unsettled.place, "this size depends on itself, and never settles");
    else this.check();
  }

  /** A tail that meets an error is reported once, and is then left out. */
  private attempt(fragment: Fragment, work: (fragment: Fragment, tail: Tail) => void): void {
    const { tail } = fragment;
    if (!tail) return;
    try {
      work(fragment, tail);
    } catch (thrown) {
      fragment.tail = undefined;
      fragment.tailSize = 0;
      this.assembly.reporter.caught(thrown, tail.place);
    }
  }

  private eachTail(work: (fragment: Fragment, tail: Tail) => void): void {
    for (const fragments of this.fragments) for (const fragment of fragments) this.attempt(fragment, work);
  }

  private resize(fragment: Fragment, tail: Tail, size: number): void {
    if (size !== fragment.tailSize && (tail.kind !== "align" || !this.unsettled)) this.unsettled = tail;
    fragment.tailSize = size;
  }

  private padding(fragment: Fragment, tail: Tail): number {
    return paddingSize(this.assembly, fragment.subsection.section, tail, fragment.address + fragment.length);
  }

  private place(evaluate: boolean): void {
    const pad = (fragment: Fragment, tail: Tail): void => {
      if (tail.kind.endsWith("leb128") || (tail.kind !== "align" && !evaluate)) return;
      this.resize(fragment, tail, Math.min(Math.max(this.padding(fragment, tail), 0), 2 * MAX_RESERVED_SIZE));
    };
    this.sections.forEach((section, index) => {
      let address = 0;
      for (const fragment of this.fragments[index]) {
        fragment.address = address;
        this.attempt(fragment, pad);
        address += fragment.length + fragment.tailSize;
      }
      section.filledSize = address;
      section.size = paddedSize(section, address);
    });
  }

  private check(): void {
    let stored = 0;
    for (const [index, section] of this.sections.entries()) {
      const checkSize = (size: number): void =>
        section.isStored ? checkStoredSize(stored + size) : checkReservedSize(size, section.name);
      const checkTail = (fragment: Fragment, tail: Tail): void => {
        const end = fragment.address + fragment.length;
        checkSize(section.isCode && tail.kind === "align" ? section.size : end + fragment.tailSize);
        if (tail.kind !== "org" && tail.kind !== "space") return;
        const size = this.padding(fragment, tail);
        if (size >= 0) return;
        if (tail.kind === "space") fail(`the size is negative: ${size}`);
        fail(`.org cannot move back to offset ${end + size}: ${section.name} already has ${end} bytes here`);
      };
      for (const fragment of this.fragments[index]) this.attempt(fragment, checkTail);
      if (section.isStored) stored += section.size;
    }
  }
}

export function layOut(assembly: Assembly, sections: readonly Section[]): void {
  new Layout(assembly, sections).run();
}

function fillPadding(section: Section, padding: Uint8Array): void {
  if (!section.isCode) return;
  for (let at = padding.length % 4; at < padding.length; at += 4) writeWord(padding, at, NOP);
}

/** The bytes of a section that has been laid out, before its fixups. */
export function contentOf(assembly: Assembly, section: Section): Uint8Array {
  if (!section.isStored) return new Uint8Array(0);
  const data = new Uint8Array(section.size);
  let end = 0;
  for (const subsection of section.subsections) {
    const content = subsection.content.finish();
    for (const { start, length, address, tail, tailSize } of subsection.fragments) {
      if (length > 0) data.set(content.subarray(start, start + length), address);
      end = address + length + tailSize;
      if (!tail || tailSize === 0) continue;
      if (!("pattern" in tail))
        data.set(encodeLeb(tail.kind, amountOf(assembly, section, tail)), end - tailSize);
      else if (tail.pattern) repeatInto(data.subarray(end - tailSize, end), tail.pattern);
      else fillPadding(section, data.subarray(end - tailSize, end));
    }
  }
  fillPadding(section, data.subarray(end));
  return data;
}
