// What the analysis knows about a register. Every operation here may lose knowledge, never invent it.

const WORD = 2 ** 32;

/** The integers low, low + step, ... high, taken modulo 2^32. */
export interface Range {
  kind: "range";
  low: number;
  high: number;
  step: number;
  /** For an index added to an address: that address, and what has been added to it since. */
  table?: { base: number; field: number };
}

/** An address on the stack, as an offset from the routine's %sp at entry. */
export interface StackAddress {
  kind: "stack";
  offset: number;
  /** `lowest`: at `offset` or above. `variable`: below `offset` by an amount that is not known. */
  precision: "exact" | "lowest" | "variable";
}

export type Value =
  | number
  | Range
  | StackAddress
  /** One of a few addresses, in ascending order. */
  | { kind: "choice"; values: number[] }
  /** A word loaded from one of these addresses. */
  | { kind: "element"; addresses: Range }
  /** The routine's %o7 at entry, plus an offset. */
  | { kind: "return"; offset: number }
  /** Whatever the caller left in this register. */
  | { kind: "initial"; register: number };

type Kind = Exclude<Value, number>["kind"];

export const UNKNOWN: Range = { kind: "range", low: 0, high: WORD - 1, step: 1 };

/** A loop that walks a longer table of pointers than this is no longer followed entry by entry. */
const MAX_CHOICES = 64;

/** A constant too large for an instruction's own field is taken for an address. */
const LOWEST_TABLE = 4096;

export function is<K extends Kind>(value: Value, kind: K): value is Extract<Value, { kind: K }> {
  return typeof value !== "number" && value.kind === kind;
}

export function constantsOf(value: Value): number[] | undefined {
  if (typeof value === "number") return [value];
  return value.kind === "choice" ? value.values : undefined;
}

export function oneOf(values: readonly number[]): Value {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  if (sorted.length === 1) return sorted[0];
  const choice = { kind: "choice", values: sorted } as const;
  return sorted.length <= MAX_CHOICES ? choice : toRange(choice);
}

function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

export function range(low: number, high: number, step: number, table?: Range["table"]): Value {
  if (low === high) return low >>> 0;
  if (high - low < WORD && Math.abs(low) < 2 * WORD) return { kind: "range", low, high, step, table };
  // It wraps around, which only the power of two in the step survives.
  const power = (step & -step) >>> 0 || 1;
  const first = (low >>> 0) % power;
  if (power === 1 && !table) return UNKNOWN;
  return { kind: "range", low: first, high: first + WORD - power, step: power, table };
}

/** The step of a single value is 0. */
export function toRange(value: Value): Range {
  const values = constantsOf(value);
  if (!values) return is(value, "range") ? value : UNKNOWN;
  const step = values.reduce((step, next) => gcd(step, next - values[0]), 0);
  const low = values[0] | 0;
  return { kind: "range", low, high: low + values[values.length - 1] - values[0], step };
}

export function isBounded({ low, high }: Range): boolean {
  return high - low < WORD / 2;
}

/** The same values as signed or as unsigned integers, or all such integers if they wrap around. */
export function viewAs(value: Range, signed: boolean): Range {
  const least = signed ? -WORD / 2 : 0;
  const low = signed ? value.low | 0 : value.low >>> 0;
  const high = low + value.high - value.low;
  if (high < least + WORD) return { ...value, low, high };
  return { kind: "range", low: least, high: least + WORD - 1, step: 1, table: value.table };
}

/** Applies `operation` to every pair, if one side is a constant and the other has few values. */
export function fold(a: Value, b: Value, operation: (a: number, b: number) => number): Value | undefined {
  if (typeof b === "number") {
    if (typeof a === "number") return operation(a, b) >>> 0;
    return a.kind === "choice" ? oneOf(a.values.map((each) => operation(each, b) >>> 0)) : undefined;
  }
  return typeof a === "number" ? fold(b, a, (y, x) => operation(x, y)) : undefined;
}

export function add(a: Value, b: Value): Value {
  if (b === 0) return a;
  const folded = fold(a, b, (x, y) => x + y);
  if (folded !== undefined) return folded;
  if (typeof a === "number" || (is(b, "stack") && !is(a, "stack"))) return add(b, a);
  if (a.kind === "stack") {
    return typeof b === "number" ? { ...a, offset: a.offset + (b | 0) } : { ...a, precision: "variable" };
  }
  if (a.kind === "return" && typeof b === "number") return { ...a, offset: a.offset + (b | 0) };
  const [x, y] = [toRange(a), toRange(b)];
  let table = x.table ?? y.table;
  if (typeof b === "number") {
    if ((b | 0) >= LOWEST_TABLE) table = { base: b, field: 0 };
    else if (table) table = { base: table.base, field: table.field + (b | 0) };
  }
  return range(x.low + y.low, x.high + y.high, gcd(x.step, y.step), table);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof b === "number") return add(a, -b >>> 0);
  if (is(b, "stack")) return UNKNOWN;
  if (is(a, "stack")) return add(a, UNKNOWN);
  const [x, y] = [toRange(a), toRange(b)];
  return fold(a, b, (p, q) => p - q) ?? range(x.low - y.high, x.high - y.low, gcd(x.step, y.step));
}

export function and(a: Value, b: Value): Value {
  const folded = fold(a, b, (x, y) => x & y);
  if (folded !== undefined) return folded;
  if (typeof a === "number") return and(b, a);
  if (typeof b !== "number") return UNKNOWN;
  const lowestBit = (b & -b) >>> 0;
  if (a.kind !== "stack" || b + lowestBit !== WORD) return range(0, b, lowestBit);
  // Rounding down. Only %sp's alignment to 8 is known.
  if (lowestBit <= 8) return { ...a, offset: a.offset & b };
  const precision = a.precision === "variable" ? "variable" : "lowest";
  return { kind: "stack", offset: (a.offset & -8) - (lowestBit - 8), precision };
}

export function shiftLeft(value: Value, count: number): Value {
  const { low, high, step } = toRange(value);
  const factor = 2 ** count;
  return fold(value, count, (x, y) => x << y) ?? range(low * factor, high * factor, step * factor);
}

export function shiftRight(value: Value, count: number, signed: boolean): Value {
  const { low, high } = viewAs(toRange(value), signed);
  const shift = (x: number): number => (signed ? x >> count : x >>> count);
  return fold(value, count, shift) ?? range(shift(low), shift(high), 1);
}

export function same(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a === "number" || typeof b === "number") return false;
  switch (a.kind) {
    case "range":
      return (
        b.kind === "range" && a.low === b.low && a.high === b.high && a.step === b.step && sameTable(a, b)
      );
    case "stack":
      return b.kind === "stack" && a.offset === b.offset && a.precision === b.precision;
    case "choice":
      return b.kind === "choice" && a.values.join() === b.values.join();
    case "element":
      return b.kind === "element" && same(a.addresses, b.addresses);
    case "return":
      return b.kind === "return" && a.offset === b.offset;
    case "initial":
      return b.kind === "initial" && a.register === b.register;
  }
}

function sameTable(a: Range, b: Range): boolean {
  return a.table?.base === b.table?.base && a.table?.field === b.table?.field;
}

export interface JoinRules {
  /** Give up on whatever is still changing, so that loops converge. */
  widen: boolean;
  /** Whether a constant is worth telling from others. */
  isPointer(value: number): boolean;
}

function joinStack(old: StackAddress, next: StackAddress, widen: boolean): StackAddress {
  if (widen && next.offset < old.offset) return { ...old, precision: "variable" };
  const variable = old.precision === "variable" || next.precision === "variable";
  return {
    kind: "stack",
    offset: Math.min(old.offset, next.offset),
    precision: variable ? "variable" : "lowest",
  };
}

function joinRanges(old: Range, next: Range, widen: boolean): Value {
  const table = sameTable(old, next) ? old.table : undefined;
  const [low, high] = [Math.min(old.low, next.low), Math.max(old.high, next.high)];
  const step = gcd(gcd(old.step, next.step), old.low - next.low);
  if (low === old.low && high === old.high && step === old.step) return range(low, high, step, table);
  return range(low, widen ? low + WORD : high, step, table);
}

/** A value that covers both. */
export function join(old: Value, next: Value, rules: JoinRules): Value {
  if (old === UNKNOWN || same(old, next)) return old;
  if (is(old, "stack") && is(next, "stack")) return joinStack(old, next, rules.widen);
  if (is(old, "element") && is(next, "element")) {
    const addresses = joinRanges(old.addresses, next.addresses, rules.widen);
    return is(addresses, "range") ? { kind: "element", addresses } : UNKNOWN;
  }
  const [some, more] = [constantsOf(old), constantsOf(next)];
  if (some && more) {
    const values = [...some, ...more];
    if (values.every((value) => value === 0 || rules.isPointer(value))) return oneOf(values);
  }
  return joinRanges(toRange(old), toRange(next), rules.widen);
}
