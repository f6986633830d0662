import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findSection } from "../../src/elf/model.js";
import { readElf } from "../../src/elf/read.js";
import { type Form, formsByMnemonic } from "../../src/isa/forms.js";
import { type Operand, OPERANDS } from "../../src/isa/operands.js";
import { describeWith } from "../support/peers.js";
import { elfOf, expectSameAsGnu, gnuObject, hexOf } from "./support.js";

const FORMS = [...formsByMnemonic()].flatMap(([mnemonic, forms]) =>
  forms.map((form) => ({ ...form, mnemonic })),
);

/** GNU as has no way to write these; the words come from the V7 manual, below. */
const gnuLacks = ({ mnemonic, operands }: Form) =>
  operands[0] === OPERANDS.opc || (mnemonic === "mov" && operands.length === 3);

/** GNU as files quad precision, `flush` and `inc n, reg` under V8. */
const GNU_FLAGS = ["-Av8", "-W"];

/** Every way to write an operand, with values at the ends of its range. */
function spellings(operand: Operand): string[] {
  switch (operand.type) {
    case "register": {
      const names = { integer: "%r", float: "%f", coprocessor: "%c" };
      return [0, 4 * (1 + (operand.shifts[0] % 5)), 32 - operand.span].map(
        (number) => names[operand.file] + number,
      );
    }
    case "special":
      return [operand.name];
    case "source":
      return ["%g0", "%i5", `${operand.min}`, `${operand.max}`, "0", "far"];
    case "immediate":
      return [`${operand.min}`, `${operand.max}`, "far", operand.bits === 22 ? "%hi(far)" : "%lo(far)"];
    case "address": {
      const offsets =
        operand.max === 0 ? [] : ["%o1", "%o1+4095", "%o1-4096", "%o1+0", "8+%o1", "12", "%o1+%lo(far)"];
      return ["%o1+%l7", ...offsets].map((address) => (operand.bracketed ? `[${address}]` : address));
    }
    case "alternate":
      return ["[%o1] 0", "[%o1+%l7] 255"];
    case "displacement":
      return [".", ".-8", ".+0x7ffffc", "far", "far+8"];
    case "ignored":
      return ["0", "6"];
  }
}

const combinations = (lists: string[][]): string[][] =>
  lists.reduce<string[][]>((all, list) => all.flatMap((start) => list.map((each) => [...start, each])), [[]]);

describeWith(["binutils"], "beside GNU as", () => {
  it("gives the same word and relocation for every form of every instruction", () => {
    const lines = FORMS.filter((form) => !gnuLacks(form)).flatMap(({ mnemonic, operands }) =>
      combinations(operands.map(spellings)).map((written) => `${mnemonic} ${written.join(", ")}`),
    );
    expect(lines.length).toBeGreaterThan(4000);
    // The nop keeps a floating-point branch from following a compare.
    const source = lines.map((line) => `${line}; nop`).join("\n");
    const words = (text = new Uint8Array(0)) =>
      lines.map(
        (line, index) => `${line}: ${Buffer.from(text.subarray(index * 8, index * 8 + 4)).toString("hex")}`,
      );
    const ours = findSection(elfOf(source), ".text");
    expect(ours?.size).toBe(lines.length * 8);
    expect(words(ours?.data)).toEqual(
      words(findSection(readElf(gnuObject(source, GNU_FLAGS), "gnu.o"), ".text")?.data),
    );
    expectSameAsGnu(source, {}, GNU_FLAGS);
  });

  const register = fc.constantFrom(
    ...[..."goli"].flatMap((bank) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => `%${bank}${n}`)),
    "%sp",
    "%fp",
  );
  const number = (min: number, max: number) =>
    fc.tuple(fc.integer({ min, max }), fc.constantFrom(10, 16, 8, 2)).map(([value, radix]) => {
      const prefix = { 10: "", 16: "0x", 8: "0", 2: "0b" }[radix];
      return `${value < 0 ? "-" : ""}${prefix}${Math.abs(value).toString(radix)}`;
    });
  const label = fc.constantFrom(
    "1b",
    "1f",
    "start",
    "exported",
    "weak",
    "outside",
    "data",
    "data+12",
    "start+4",
  );

  function randomOperand(operand: Operand): fc.Arbitrary<string> {
    if (operand.type === "register") {
      if (operand.file === "integer") return register;
      return fc.nat(32 / operand.span - 1).map((n) => `%${operand.file[0]}${n * operand.span}`);
    }
    if (operand.type === "source") return fc.oneof(register, number(operand.min, operand.max));
    if (operand.type === "immediate") {
      return fc.oneof(
        number(operand.min, operand.max),
        label.map((name) => `%${operand.bits === 22 ? "hi" : "lo"}(${name})`),
      );
    }
    if (operand.type === "displacement") return label;
    if (operand.type !== "address" || operand.max === 0) return fc.constantFrom(...spellings(operand));
    const offset = fc.oneof(
      register,
      number(-4096, 4095),
      label.map((name) => `%lo(${name})`),
    );
    return fc
      .tuple(register, offset)
      .map(([base, rest]) => (operand.bracketed ? `[${base} + ${rest}]` : `${base}+${rest}`));
  }

  const statement = fc.oneof(
    {
      weight: 12,
      arbitrary: fc.oneof(
        ...FORMS.filter((form) => !gnuLacks(form)).map(({ mnemonic, operands }) =>
          fc.tuple(...operands.map(randomOperand)).map((written) => `${mnemonic}\t${written.join(",")}`),
        ),
      ),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.oneof(number(-(2 ** 31), 2 ** 32 - 1), number(-9000, 9000), label), register)
        .map((both) => `set ${both}`),
    },
    { weight: 1, arbitrary: fc.constantFrom("1:", ".align 16", ".word data, 1b", "call 1b; restore") },
  );

  it.each([1, 2, 3])("gives the same object for random program %i", (seed) => {
    const body = fc.sample(statement, { seed, numRuns: 3000 }).join("\n");
    const source = `.global exported; .weak weak\nstart: 1: nop\nexported: weak:\n${body}\n1: .data; .word 0; data:`;
    expectSameAsGnu(source, {}, GNU_FLAGS);
  });

  it.each([
    "0",
    "4095",
    "4096",
    "-4096",
    "-4097",
    "0x12345400",
    "0x12345678",
    "0xffffffff",
    "0xfffff000",
    "0xfffffc00",
    "-0x80000000",
    "later",
    "outside+4",
    "after-before",
    "padded-before",
  ])("picks the same words for set %s", (value) =>
    expectSameAsGnu(`before: nop; after: .align 16; padded: set ${value}, %l1; later = 4`),
  );

  it("puts a nop between a compare and a floating-point branch", () => {
    expectSameAsGnu("fcmps %f0, %f1\nhere: fbe .\nfcmped %f0, %f2\nfbne,a here");
  });

  it("turns tail calls into branches with -relax", () => {
    const source = `f: call f; restore
      call f; restore %o7, 0, %o0
      or %o7, %g0, %g1; call g, 0; or %g1, %g0, %o7
      call g; mov %g2, %o7
      call outside; restore
      call g; nop
      g: call f`;
    expectSameAsGnu(source, { relax: true }, ["-relax"]);
    expectSameAsGnu(source);
  });

  it("writes the relocations of position-independent and thread-local code", () => {
    const source = `sethi %hi(_GLOBAL_OFFSET_TABLE_-4), %l7; add %l7, %lo(_GLOBAL_OFFSET_TABLE_+4), %l7
      here: set here, %g1; ld [%l7+x], %g1; call x; call here
      sethi %gdop_hix22(here), %g1; xor %g1, %gdop_lox10(here), %g1; ld [%l7+%g1], %g1, %gdop(here)
      sethi %tie_hi22(t), %g1; ld [%l7+%g1], %g1, %tie_ld(t); add %g7, %g1, %g1, %tie_add(t)
      sethi %tle_hix22(t), %g1; sethi %pc22(x), %g1; .word %r_disp32(x), %r_plt32(x), %r_tls_dtpoff32(t)
      call __tls_get_addr, %tgd_call(t); call __tls_get_addr`;
    expectSameAsGnu(source, { pic: true }, ["-KPIC"]);
  });
});

describe("instructions", () => {
  it.each([
    ["cpop1 5, %c1, %c2, %c3", "87b040a2"],
    ["cpop2 511, %c0, %c0, %c0", "81b83fe0"],
    ["mov %g1, 8, %psr", "81886008"],
  ])("assembles %s, which GNU as lacks", (source, word) => expect(hexOf(source)).toBe(word));

  it("takes mnemonics, registers, operators and directives in upper case", () => {
    const lower = "l: ld [%fp + %lo(8)], %f2; bne,a l; rd %psr, %o0; sethi %hi(0x400), %r1; .word 0xff";
    expect(hexOf(lower.toUpperCase())).toBe(hexOf(lower));
  });

  it("takes a register's alias wherever a register can stand", () => {
    const aliased =
      ".set base, %o1; index = %l2; .equ copy, base; result = %f4\nld [base + index], result; st copy, [4 + base]";
    expect(hexOf(aliased)).toBe(hexOf("ld [%o1 + %l2], %f4; st %o1, [%o1 + 4]"));
  });

  it("lets an alias be changed, or become a value", () => {
    expect(hexOf("r = %g1; mov r, %o0; r = %g2; mov r, %o0; r = 5; mov r, %o0")).toBe(
      hexOf("mov %g1, %o0; mov %g2, %o0; mov 5, %o0"),
    );
  });

  it("takes an alias made with #define", () => {
    expect(hexOf("#define count %l3\ninc count", {}, "test.S")).toBe(hexOf("inc %l3"));
  });
});
