// The integer helpers, against BigInt.
import { describe, expect, it } from "vitest";
import { lazyLibrary } from "./library.js";
import { joined, operands, pairs, words } from "./operands.js";

const library = lazyLibrary();

type Signedness = "signed" | "unsigned";
const as = (kind: Signedness, bits: number, value: bigint) =>
  kind === "signed" ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);

/** The same as `expect(…).toBe`, but quick enough for tens of thousands. */
function check(actual: bigint | number, expected: bigint | number, ...inputs: unknown[]) {
  if (actual !== expected) expect.fail(`for ${inputs.join(", ")}: ${actual} is not ${expected}`);
}

const binary = (value: bigint, bits: number) => value.toString(2).padStart(bits, "0");
const run = (pattern: RegExp, text: string) => pattern.exec(text)?.[0].length ?? 0;
const ones = (text: string) => text.replaceAll("0", "").length;

export function integerTests() {
  it.each<[string, Signedness]>([
    [".umul", "unsigned"],
    [".mul", "signed"],
  ])("%s gives both words of the product", (name, kind) => {
    for (const [a, b] of pairs(32)) {
      const product = joined(library().call(name, Number(a), Number(b)).reverse(), 64);
      check(product, BigInt.asUintN(64, as(kind, 32, a) * as(kind, 32, b)), a, b);
    }
  });

  type Operation = (a: bigint, b: bigint) => bigint;
  const [quotient, remainder]: Operation[] = [(a, b) => a / b, (a, b) => a % b];
  const DIVISIONS: [string, number, Signedness, Operation][] = [
    [".udiv", 32, "unsigned", quotient],
    [".urem", 32, "unsigned", remainder],
    [".div", 32, "signed", quotient],
    [".rem", 32, "signed", remainder],
    ["__udivdi3", 64, "unsigned", quotient],
    ["__umoddi3", 64, "unsigned", remainder],
    ["__divdi3", 64, "signed", quotient],
    ["__moddi3", 64, "signed", remainder],
  ];
  const apply = (name: string, bits: number, ...values: bigint[]) =>
    joined(library().call(name, ...values.flatMap((value) => words(value, bits))), bits);

  it.each([...DIVISIONS, ["__muldi3", 64, "signed", (a, b) => a * b]])(
    "%s is exact",
    (name, bits, kind, operation) => {
      for (const [a, b] of pairs(bits).filter(([, divisor]) => divisor !== 0n || name === "__muldi3")) {
        check(
          apply(name, bits, a, b),
          BigInt.asUintN(bits, operation(as(kind, bits, a), as(kind, bits, b))),
          a,
          b,
        );
      }
    },
  );

  it.each(DIVISIONS)("%s by zero raises software trap 2", (name, bits) => {
    const { stop } = library().ending(name, ...words(7n, bits), ...words(0n, bits));
    expect(stop).toMatchObject({ reason: "crashed", firstTrap: { type: 0x82 } });
  });

  it.each<[string, Operation]>([
    ["__ashldi3", (a, count) => a << count],
    ["__lshrdi3", (a, count) => a >> count],
    ["__ashrdi3", (a, count) => BigInt.asIntN(64, a) >> count],
  ])("%s shifts by every count", (name, operation) => {
    for (const a of [0x8123456789abcdefn, 0x7edcba9876543211n]) {
      for (let count = 0n; count < 64n; count++) {
        const shifted = joined(library().call(name, ...words(a, 64), Number(count)), 64);
        check(shifted, BigInt.asUintN(64, operation(a, count)), a, count);
      }
    }
  });

  it.each<[string, Signedness]>([
    ["__cmpdi2", "signed"],
    ["__ucmpdi2", "unsigned"],
  ])("%s gives 0, 1 or 2", (name, kind) => {
    for (const [a, b] of pairs(64)) {
      const [x, y] = [as(kind, 64, a), as(kind, 64, b)];
      check(library().call(name, ...words(a, 64), ...words(b, 64))[0], x < y ? 0 : x === y ? 1 : 2, a, b);
    }
  });

  const swapped = (a: bigint, bits: number) =>
    BigInt(`0b${binary(a, bits).match(/.{8}/g)?.reverse().join("") ?? ""}`);
  const magnitude = (a: bigint) => (a < 0n ? -a : a);

  it.each<[string, number, (a: bigint, bits: number) => bigint]>([
    ["__negdi2", 64, (a) => -a],
    ["__bswapsi2", 32, swapped],
    ["__bswapdi2", 64, swapped],
    ["abs", 32, (a) => magnitude(BigInt.asIntN(32, a))],
    ["llabs", 64, (a) => magnitude(BigInt.asIntN(64, a))],
  ])("%s is exact", (name, bits, operation) => {
    for (const a of operands(bits)) check(apply(name, bits, a), BigInt.asUintN(bits, operation(a, bits)), a);
  });

  describe.each([
    ["si", 32],
    ["di", 64],
  ])("for %s", (mode, bits) => {
    it.each<[string, (digits: string) => number]>([
      ["clz", (digits) => run(/^0*/, digits)],
      ["ctz", (digits) => run(/0*$/, digits)],
      ["ffs", (digits) => run(/10*$/, digits)],
      ["clrsb", (digits) => run(/^(0+|1+)/, digits) - 1],
      ["popcount", ones],
      ["parity", (digits) => ones(digits) % 2],
    ])("%s counts bits", (name, count) => {
      for (const a of operands(bits)) {
        check(library().call(`__${name}${mode}2`, ...words(a, bits))[0], count(binary(a, bits)), a);
      }
    });

    const ABORTED = "Program_Error: abort";
    const CHECKED: [string, Operation, string][] = [
      [`__addv${mode}3`, (a, b) => a + b, ABORTED],
      [`__subv${mode}3`, (a, b) => a - b, ABORTED],
      [`__mulv${mode}3`, (a, b) => a * b, ABORTED],
      [`__negv${mode}2`, (a) => -a, ABORTED],
      [`__absv${mode}2`, magnitude, ABORTED],
    ];
    if (bits === 64) CHECKED.push(["__gnat_mulv64", (a, b) => a * b, "Constraint_Error: "]);

    it.each(CHECKED)("%s is exact, or reports overflow", (name, operation, raised) => {
      const carrying: [bigint, bigint] = [0x1_ffff_ffffn, 0xffff_ffffn];
      const cases = name.endsWith("2") ? operands(bits).map((a) => [a, 0n]) : [...pairs(bits), carrying];
      for (const [a, b] of cases) {
        const exact = operation(BigInt.asIntN(bits, a), BigInt.asIntN(bits, b));
        if (exact === BigInt.asIntN(bits, exact))
          check(apply(name, bits, a, b), BigInt.asUintN(bits, exact), a, b);
        else expect(library().ending(name, ...words(a, bits), ...words(b, bits)).raised).toBe(raised);
      }
    });
  });
}
