// Where a jump or call through a table can go. The one assumption is the language's own: an index
// stays inside its array.
import type { CodeImage } from "../code-image.js";
import { type Range, type Value, constantsOf, is, isBounded } from "./value.js";

interface JumpSite {
  address: number;
  isCall: boolean;
  /** The routine has its own register window here, so it cannot jump to another. */
  inWindow: boolean;
}

/** More entries than a table for a 16-bit index would have. */
const MAX_ENTRIES = 1 << 16;

function sequence(first: number, last: number, step: number): number[] | undefined {
  const length = Math.floor((last - first) / step) + 1;
  return length > MAX_ENTRIES
    ? undefined
    : Array.from({ length }, (_, index) => (first + index * step) >>> 0);
}

/** The code addresses among the words at `addresses`, unless one of those words can change. */
function codePointers(addresses: number[] | undefined, code: CodeImage): number[] | undefined {
  const words = addresses?.filter((address) => address % 4 === 0).map((address) => code.constant(address));
  if (!words?.every((word) => word !== undefined)) return undefined;
  const pointers = words.filter((word) => word !== 0 && code.isCode(word));
  return pointers.length > 0 ? pointers : undefined;
}

/** An array with a sized symbol, as a compiler gives every named one. */
function fromArray(addresses: Range, code: CodeImage): number[] | undefined {
  const { low, high, step, table } = addresses;
  const lowest = code.extentAt(low >>> 0);
  if (lowest?.type === "object" && lowest === code.extentAt(high >>> 0) && high - low < lowest.size) {
    return codePointers(sequence(low, high, step), code);
  }
  if (!table) return undefined;
  const first = table.base + table.field;
  const array = code.extentAt(first);
  if (array?.type !== "object") return undefined;
  // An address further in may belong to the next array, with an offset of the index folded into it.
  const stride = Math.max(step, 4);
  if (table.base !== array.value && first - array.value >= stride) return undefined;
  // So may the only entry of this one, if the next array is counted from 1.
  if (array.size <= stride && code.holdsCode(array.value + array.size)) return undefined;
  const start = array.value + ((((low - array.value) % step) + step) % step);
  return codePointers(sequence(start, array.value + array.size - 1, step), code);
}

/** The table of a `switch`, which has no symbol. It ends where the entries point inside another function. */
function fromSwitch({ low, high, table }: Range, site: JumpSite, code: CodeImage): number[] | undefined {
  const routine = code.extentAt(site.address);
  if (!routine || !table) return undefined;
  const first = table.base + table.field;
  const end = routine.value + routine.size;
  const targets: number[] = [];
  for (let at = first; at - first <= high - low && !code.isLabel(at); at += 4) {
    const target = code.constant(at) ?? code.instruction(at);
    if (target === undefined || !code.isCode(target === end ? end - 4 : target)) break;
    // A case that cannot happen is given the address after the last instruction.
    if (target === end && (site.inWindow || !code.isCode(end))) continue;
    if ((code.extentAt(target) ?? routine) !== routine && !code.isLabel(target)) break;
    targets.push(target);
  }
  return targets.some((target) => code.extentAt(target) === routine) ? targets : undefined;
}

/** The constant part of the address may be split, as `%hi` and `%lo`, or into a table and a field of its records. */
function labelOf({ base, field }: NonNullable<Range["table"]>, code: CodeImage): number | undefined {
  if (field >= 0 && code.isLabel(base + field)) return base + field;
  return base + field < (code.endOfLabel(base) ?? 0) ? base : undefined;
}

/** Labels may name single entries, so a table runs on over those that hold only nulls, or a routine's address. */
function endOfTable(start: number, code: CodeImage): number {
  let end = code.endOfLabel(start) ?? start;
  for (let next; !code.extentAt(end) && (next = code.endOfLabel(end)) !== undefined; end = next) {
    const words = sequence(end, next - 4, 4)?.map((at) => code.constant(at) ?? -1) ?? [];
    const goesOn = words.some((word) => code.isCode(word) && code.isLabel(word));
    if (!goesOn && (words.length === 0 || words.some((word) => word !== 0))) break;
  }
  return end;
}

/** A table in assembly, whose index was checked or whose label gives its extent. */
function fromLabel(addresses: Range, code: CodeImage): number[] | undefined {
  const { low, high, step, table } = addresses;
  const checked = isBounded(addresses) ? sequence(low, high, step) : undefined;
  if (checked?.every((at) => code.holdsCode(at))) return codePointers(checked, code);
  const start = table && labelOf(table, code);
  if (start === undefined || code.extentAt(start)?.type === "object") return undefined;
  return codePointers(sequence(start, endOfTable(start, code) - 4, 4), code);
}

/** Every address that the jump or call at `site` can reach through `target`, if that can be known. */
export function resolveTargets(target: Value, site: JumpSite, code: CodeImage): number[] | undefined {
  const constants = constantsOf(target);
  // A null among several is a pointer that is not set yet, and calling it is no way to go on.
  if (constants) return constants.length > 1 ? constants.filter((each) => each !== 0) : constants;
  if (is(target, "range")) {
    const routine = code.extentAt(site.address);
    const inside = routine && target.low >= routine.value && target.high < routine.value + routine.size;
    return inside ? sequence(target.low, target.high, target.step)?.filter((at) => at % 4 === 0) : undefined;
  }
  if (!is(target, "element")) return undefined;
  const { addresses } = target;
  const targets =
    fromArray(addresses, code) ??
    (site.isCall ? undefined : fromSwitch(addresses, site, code)) ??
    fromLabel(addresses, code);
  return targets && [...new Set(targets)];
}
