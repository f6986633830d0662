import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../src/base/files.js";
import { readElf } from "../../src/elf/read.js";
import { hexOf, messages, run } from "./support.js";

const raw = String.raw;
const chain = (length: number, link: (n: number) => string) =>
  Array.from({ length }, (_, n) => link(n)).join("\n");

describe("a limit", () => {
  it.each([
    ["a macro that calls itself", ".macro m; m; m; .endm; m", "nested more than 1000 deep"],
    ["a file that includes itself", '.include "self.s"', "nested more than 200 deep"],
    ["a huge repeat", ".rept 1<<30; nop; .endr", "limit of 64M"],
    ["a huge empty repeat", ".rept 1<<62; .endr", "limit of 64M"],
    ["nested repeats", ".rept 9999; .rept 9999; .rept 9999; nop; .endr; .endr; .endr", "limit of 64M"],
    ["an argument that doubles", raw`.macro m a; m \a\a\a\a; .endm; m x`, "limit of 64M"],
    ["a huge .skip", ".skip 1<<31", "limit of 64M"],
    ["a huge .skip of a later size", ".skip n; n = 1<<62", "limit of 64M"],
    ["a huge .fill", ".fill 1<<40, 8, 1", "limit of 64M"],
    ["a huge .org", ".org 1<<31", "limit of 64M"],
    ["a huge alignment of code", ".align 1<<30; nop", "limit of 64M"],
    ["a huge size that never settles", "a: .skip (1<<24) + (b - a); b:", "limit of 64M"],
    ["a huge .bss", ".bss; .skip 1<<31", "limit of 1024M"],
    ["a huge file number", '.file 4000000000 "a.c"', "0 to 100000"],
    ["deep parentheses", `.word ${"(".repeat(50000)}1`, "more than 4000 tokens"],
    ["parentheses just too deep", `.word ${"(".repeat(201)}1${")".repeat(201)}`, "at most 200 deep"],
    ["a long chain of signs", `.word ${"~".repeat(3999)}x`, "nested more than 2500 deep"],
    [
      "a long chain of definitions",
      `${chain(3000, (n) => `a${n} = a${n + 1} + 1`)}\n.word a0`,
      "nested more than 2500",
    ],
    [
      "formulas that double",
      `.eqv a0, x\n${chain(60, (n) => `.eqv a${n + 1}, a${n} + a${n}`)}`,
      "more than 4000 terms",
    ],
    ["a file of errors", "bad\n".repeat(3000), "stopped after 2000 errors"],
  ])("refuses %s", (_, source, reason) => {
    const files = memoryFiles({ "self.s": '.include "self.s"' });
    expect(messages(source, { files })).toContain(reason);
  });

  it("shortens the chain of a deep recursion", () => {
    expect(run(".macro m; m; .endm; m").diagnostics[0].notes).toHaveLength(9);
  });

  it("allows deep recursion, long repeats and long expressions below it", () => {
    expect(hexOf("n = 0; .macro m; .if n < 900; n = n + 1; m; .endif; .endm; m; .half n")).toBe("0384");
    expect(hexOf("n = 0; .rept 300; .rept 300; n = n + 1; .endr; .endr; .word n")).toBe("00015f90");
    expect(hexOf(`.half ${"x + ".repeat(1500)}0; x = 1`)).toBe("05dc");
    expect(hexOf(`.byte ${"(".repeat(200)}1${")".repeat(200)}`)).toBe("01");
  });

  it("does not work a shared definition out twice", () => {
    expect(
      hexOf(`a0 = x\n${chain(60, (n) => `a${n + 1} = a${n} + a${n}`)}\nx = 1; .if a60; .quad a60; .endif`),
    ).toBe("1000000000000000");
  });
});

const SEED = raw`.file 0 "/d" "a.c"; .file 1 "a.c"
	.macro m a, b=2, c:vararg
	.if \a > 1 && (\b << 1)
l\@:	add %o0, \a, %o1 ! note
	.else; .exitm; .endif
	.irp r, \c
	.word \r /* each */
	.endr
	.endm
	.section .text.f, "axG", @progbits, f, comdat
	.global f; .type f, #function
f:	.cfi_startproc
	.loc 1 2 3 view .LVU1
	save %sp, -96, %sp
	.cfi_offset 8, -4
1:	ld [%fp + %lo(d)], %f0
	set e - f, %g1
	m 2, , 'a', 1b, d + 4
	bne,a 2f
	.rept 2; .align 8; .endr
2:	call f, 0
	.cfi_endproc
e:	.size f, . - f
	.pushsection .data, 1
d:	.asciz "a\n\x41"; .double 0r1.5e3
	.uleb128 e - f, .LVU1; .skip e - f, 1; .org . + 4
	.popsection
	.comm c, 4, 4; r = %l0; .eqv q, d + 1; .weakref w, x; .reloc 0, R_SPARC_32, q
	.struct 0; s: .skip 4; .text; .altmacro; m %1+2, <3>; .incbin "b", 1, 2
`;

describe("fuzzing", () => {
  const files = memoryFiles({ b: "abcdef" });
  const words = SEED.match(/[\w.]+|[^]/g) ?? [];

  function expectAnAnswer(source: string | Uint8Array, name?: string) {
    const { object, diagnostics } = run(source, { files, debug: true, listing: true }, name);
    if (object) expect(readElf(object, "fuzz.o").type).toBe("object");
    else expect(diagnostics.some(({ severity }) => severity === "error")).toBe(true);
  }

  it("starts from a source that assembles", () => expect(messages(SEED, { files })).toBe(""));

  it("gives an object or an error for a source with words changed", () => {
    const edit = fc.tuple(
      fc.nat(words.length - 1),
      fc.constantFrom("", "-1", "0xffffffffff", "\\", ...words),
    );
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
        const changes = new Map(edits);
        expectAnAnswer(words.map((word, index) => changes.get(index) ?? word).join(""));
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  it("gives an object or an error for a source cut short anywhere", () => {
    for (let length = 0; length < SEED.length; length++) expectAnAnswer(SEED.slice(0, length));
  });

  it("gives an object or an error for random bytes", () => {
    const bytes = fc.uint8Array({ min: 1, maxLength: 200, size: "max" });
    fc.assert(fc.property(bytes, fc.constantFrom("a.s", "a.S"), expectAnAnswer), { seed: 1, numRuns: 200 });
  });
});
