// Padding: space, fills, alignment and `.org`.
import { alignUp } from "../../base/bytes.js";
import type { Assembly } from "../assembly.js";
import { type Integer, low32, showInteger } from "../expressions/integer.js";
import { isConstant, type Value } from "../expressions/value.js";
import { NOP } from "../sections/layout.js";
import { integerBytes } from "../sections/section.js";
import type { Place } from "../source/source.js";
import { type Directive, type Directives, hasNext } from "./directive.js";

/** The largest power of two that ELF32 can record, and that is still a positive integer here. */
const LARGEST_POWER = 30;

/** Reads `, value` if it is there. */
function readPattern(assembly: Assembly, size: number): Uint8Array | undefined {
  if (!hasNext(assembly)) return undefined;
  const { scanner, expressions, sections, reporter } = assembly;
  const start = scanner.mark();
  const value = expressions.constant("the fill value");
  const { isStored, name } = sections.current.section;
  if (!isStored && value !== 0)
    reporter.warning(scanner.place(start), `${name} only reserves space, so the fill value is ignored`);
  return integerBytes(isStored ? value : 0, size);
}

function reserve(
  { sections, resolver, reporter }: Assembly,
  value: Value,
  pattern: Uint8Array,
  place: Place,
): void {
  const count = sections.inAbsolute ? resolver.resolve(value) : value;
  if (!isConstant(count)) sections.current.endFragment({ kind: "space", value, pattern, place });
  else if (count >= 0) sections.current.repeat(Number(count), pattern);
  else reporter.warning(place, `the size is negative, ${count}, so nothing is reserved`);
}

function space(size: number): Directive {
  return (assembly) => {
    const { scanner, expressions } = assembly;
    const start = scanner.mark();
    const count = expressions.read();
    const place = scanner.place(start);
    reserve(assembly, count, readPattern(assembly, size) ?? new Uint8Array(size), place);
  };
}

/** As in GNU as, the value has at most four bytes, and zeros follow it. */
function fill(assembly: Assembly): void {
  const { scanner, expressions } = assembly;
  const start = scanner.mark();
  const count = expressions.read();
  const place = scanner.place(start);
  const pattern = new Uint8Array(hasNext(assembly) ? expressions.bounded("the size of each item", 0, 8) : 1);
  pattern.set(readPattern(assembly, Math.min(pattern.length, 4)) ?? []);
  if (pattern.length > 0) reserve(assembly, count, pattern, place);
}

/** Reads an alignment in bytes. Zero means none. */
export function readAlignment({ scanner, expressions }: Assembly): number {
  const start = scanner.mark();
  const value: Integer = expressions.bounded("the alignment", 0, 2 ** LARGEST_POWER);
  if ((low32(value) & (low32(value) - 1)) === 0) return Math.max(low32(value), 1);
  const help =
    value <= LARGEST_POWER
      ? `on SPARC it counts bytes; for 2 to the power ${value}, write ${2 ** value}`
      : undefined;
  return scanner.fail(`the alignment must be a power of two, not ${showInteger(value)}`, start, { help });
}

function align(unit: "bytes" | "power", patternSize: number): Directive {
  return (assembly) => {
    const { scanner, expressions, sections } = assembly;
    if (scanner.atEnd()) return;
    const alignment =
      unit === "bytes"
        ? readAlignment(assembly)
        : 2 ** expressions.bounded("the power of two", 0, LARGEST_POWER);
    const pattern = readPattern(assembly, patternSize);
    const most = hasNext(assembly) ? expressions.bounded("the most bytes to skip", 0, 2 ** 32) : 0;
    const { current } = sections;
    const { length } = current.fragment;
    if (sections.inAbsolute) current.repeat(alignUp(length, alignment) - length, new Uint8Array(1));
    else current.align(alignment, scanner.statement(), pattern, most);
  };
}

/** Also `. = value`. */
export function org(assembly: Assembly): void {
  const { scanner, expressions, sections } = assembly;
  if (sections.inAbsolute) {
    sections.current.fragment.length = expressions.bounded("the offset", 0, 2 ** 32);
    return;
  }
  const value = expressions.read();
  const pattern = readPattern(assembly, 1) ?? new Uint8Array(1);
  sections.current.endFragment({ kind: "org", value, pattern, place: scanner.statement() });
}

function nop({ scanner, expressions, sections }: Assembly): void {
  const bytes = scanner.atEnd() ? 0 : expressions.bounded("the size", 0, 2 ** 32);
  sections.current.repeat(Math.max(1, Math.ceil(bytes / 4)), integerBytes(NOP, 4));
}

export const SPACE_DIRECTIVES: Directives = {
  ".skip .space .zero .ds.b .dcb.b": space(1),
  ".ds .ds.w .dcb .dcb.w": space(2),
  ".ds.l .ds.s .dcb.l": space(4),
  ".ds.d": space(8),
  ".fill": fill,
  ".align .balign": align("bytes", 1),
  ".balignw": align("bytes", 2),
  ".balignl": align("bytes", 4),
  ".p2align": align("power", 1),
  ".p2alignw": align("power", 2),
  ".p2alignl": align("power", 4),
  ".org": org,
  ".nop": nop,
};
