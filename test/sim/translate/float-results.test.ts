import { describe, expect, it } from "vitest";
import { RAM_BASE } from "../../../src/board/memory-map.js";
import { type Random, assembleAt, seeded } from "../cpu/rig.js";
import { lockStep } from "./lock-step.js";

const PAIRS = Math.min(Number(process.env.SEEDS ?? 3) * 300, 15_000);
const TABLE = RAM_BASE + 0x1000;
const BINARY = ["add", "sub", "mul", "div"];
const OPERATIONS = {
  single: [
    ...BINARY.map((name) => `f${name}s %f0, %f2, %f4`),
    ...["sqrts", "itos", "itod", "stoi", "stod"].map((name) => `f${name} %f2, %f4`),
    "fcmpes %f0, %f2",
  ],
  double: [
    ...BINARY.map((name) => `f${name}d %f0, %f2, %f4`),
    ...["sqrtd", "dtoi", "dtos"].map((name) => `f${name} %f2, %f4`),
    "fcmped %f0, %f2",
  ],
};
/** Exponents where a result leaves the range, in this format or as a single or an integer, or where it is ordinary. */
const EXPONENTS = {
  single: [0, 1, 63, 126, 127, 127, 127, 150, 157, 191, 254],
  double: [0, 1, 511, 896, 1022, 1023, 1023, 1023, 1053, 1150, 1535, 2046],
};

/** Few significant bits make exact results likely, and all ones make them round up to the next exponent. */
function operand(random: Random, format: keyof typeof OPERATIONS) {
  const fractionBits = format === "single" ? 55 : 52;
  const exponent = BigInt(random.pick(EXPONENTS[format]) + random.below(2));
  const bits = random.pick([0n, -1n, 1n, BigInt(random.word()) * 0x10000001n, BigInt(random.word())]);
  const fraction = BigInt.asUintN(fractionBits, bits << BigInt(random.pick([0, 26, 32, 44, 50])));
  return (BigInt(random.below(2)) << 63n) | (exponent << BigInt(fractionBits)) | fraction;
}

describe.each(["single", "double"] as const)(
  "on boundary %s operands, both engines give the same results and flags",
  (format) => {
    it.each([
      ["with inexact clear", 0],
      ["with inexact accrued", 0x20],
    ])("%s", (_, fsr) => {
      const steps = OPERATIONS[format].map(
        (operation) => `ld [%g7], %fsr; ${operation}; std %f4, [%g7 + 8]; st %fsr, [%g7 + 16]
        ldd [%g7 + 8], %o0; ld [%g7 + 16], %o2; .irp part, %o0, %o1, %o2; sll %g1, 5, %g2; add %g1, %g2, %g1; add %g1, \\part, %g1; .endr`,
      );
      const image = assembleAt(`set status, %g7; set ${TABLE}, %l0; set ${PAIRS}, %l1
      loop: ldd [%l0], %f0; ldd [%l0 + 8], %f2\n${steps.join("\n")}
      deccc %l1; bne loop; add %l0, 16, %l0; ta 0
      .balign 8; status: .word ${fsr}, 0, 0, 0, 0\n`);
      const random = seeded(fsr);
      const table = new DataView(new ArrayBuffer(16 * PAIRS));
      for (let at = 0; at < table.byteLength; at += 8) table.setBigUint64(at, operand(random, format));

      const { both, advance, processor, translatedShare } = lockStep(image, 20);
      both(({ memory }) => memory.storeBytes(TABLE, new Uint8Array(table.buffer)));
      advance(1e9);
      expect(processor.errorTrap?.type).toBe(0x80);
      expect(translatedShare()).toBeGreaterThan(0.5);
    });
  },
);
