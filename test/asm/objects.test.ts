// Sections, symbols, relocations and debug information, which only the whole object shows.
import fc from "fast-check";
import { expect, it } from "vitest";
import { describeWith } from "../support/peers.js";
import { elfOf, expectSameAsGnu, hexOf } from "./support.js";

const CASES = {
  "Sun's section flags": '.section ".a", #alloc, #write; .section ".b", #alloc, #execinstr; nop',
  "flags that follow from a name":
    ".section .rodata.x; .section .text.y; .section .init; .section .bss.z; .section .init_array; .section .note.x; .section .tdata; .section .ctors; .section .noinit; .section a-b/c",
  "flags that contradict a name":
    '.section .rodata, "w"; .section .text.z, "a"; .section .bss.y, "aw", @progbits',
  "section types and unique sections":
    '.section .s, "aw", %nobits; .skip 9; .section .k, "aR"; .section .u, "a", @progbits, unique, 1; .section .u, "a", @progbits, unique, 2',
  "groups and references into them": `.section .g, "axG", @progbits, one, comdat; inside: .Lx: nop; .section .g2, "a?"
    .section .g, "axG", @progbits, two, comdat; .weak two; two: .section .gnu.linkonce.t.x; once: .text; .word inside, .Lx, once`,
  "references to merged strings":
    '.section .m, "aMS", @progbits, 1; .asciz "a"; .Ls: .asciz "bc"; .text; .word .Ls, .Ls + 1',
  "a mergeable section's last entry": '.section .m, "aM", @progbits, 4; .byte 1',
  "Sun's segments": '.seg "bss"; b: .skip 4; .seg "data1"; .byte 1; .seg "data"; .byte 2; .seg "text"; nop',
  "common symbols":
    '.comm a, 3; .comm b, 100; .comm c, 4, 32; .common d, 8, 4; .common e, 4, "bss"; .comm a, 3; .word a',
  "local blocks in .bss": `.lcomm a, 3; .lcomm b, 8; .local c; .comm c, 4, 16; .local d; .common d, 3, 2
    .reserve e, 5, "bss", 8; .reserve f, 1, ".bss"; .bss; z: .skip 1`,
  "binding, visibility, type and size": `.global a, b,; .weak b, unused, used; .hidden a; .protected b; .local c
    .type a, #function; .type b, @object; .type c, "function"; a: nop; .size a, . - a; b: c: .word used; .size b, end - b; end:`,
  "temporary labels": ".L1: ..x: _.L_a: L1: $a: .global .L2; .L2: .word .L1, .Lundefined",
  "aliases of labels": `.type f, @function; f: nop; .size f, 4; a = f; b = f + 2; .weak w; w = f; c = later; d = later + 4
    .global later; .type later, #object; later: .size later, 8; .word a, w, c, d; call c`,
  "aliases of undefined symbols": "a = outside + 4; b = a + 4; .weakref c, target; .word a, b, c",
  "a label set twice": ".global k; k = 1; k = 2; p = .; .word p; p = .; .word p",
  "a section's name as a symbol": ".word .data + 4; call .data",
  "branches to local, global and weak labels":
    ".global g; .weak w; l: g: w: call l; call g; call w; ba g; ba d; .data; d:",
  "branches to fixed addresses": "call 0x100; call 0x10000; ba 0x100; call k; k = 0x100",
  "data relocations of every size":
    ".byte x; .half x; .word x; .xword x; .uahalf x; .uaword x; .uaxword x; .section .debug_x; .word x",
  "relative data": "l: .word x - ., x - l, d - l; .half x - .; .data; d:",
  "a relocation asked for by name": "f: nop; .reloc 0, R_SPARC_NONE, f; .reloc f, R_SPARC_32, x + 4",
  "a file's name and identification": '.file "x.c"; .ident "a"; .ident "b"',
  "line tables of DWARF 3": `.file 1 "a/b.c"; .file 2 "a/c.c"; .file 3 "/x.c"
    .loc 1 5; .loc 2 7 3; nop; .loc 3 1 prologue_end isa 2; .skip 68; nop; .loc 1 0; nop
    .loc 1 500 epilogue_begin basic_block discriminator 200; .skip 4000; nop; .loc 1 3 is_stmt 0; nop; .skip 64
    .section .debug_info; .byte 0`,
  "line tables of DWARF 5, with views": `.file 0 "/home" "src/a.c"; .file 1 "src/a.c"; .file 2 "/home/b.h"
    .loc 1 1 view -0; .loc 1 2 view .LVU1; .align 8; .loc 2 3 view .LVU2; nop; .loc 1 4 view .LVU3; .loc 1 5 view -0; nop
    .section .debug_info; .byte 0; .uleb128 .LVU1, .LVU2, .LVU3`,
  "every call-frame directive": `.cfi_sections .debug_frame, .eh_frame
    .cfi_startproc simple; .cfi_def_cfa %sp, 96; nop; .cfi_adjust_cfa_offset 8; .cfi_rel_offset %l0, 4; .skip 300
    .cfi_restore %l0, %l1; .cfi_undefined 3; .skip 2000; .cfi_same_value 4; .cfi_escape 1, 2; .cfi_remember_state
    .cfi_def_cfa_offset -8; .cfi_restore_state; .cfi_val_offset 5, 8; .cfi_offset %f3, -4; .cfi_offset 70, 8
    .cfi_register %o7, %i7; .cfi_def_cfa_register %fp; .cfi_return_column 31; .cfi_signal_frame; .cfi_endproc`,
  "call frames that share an entry, or name handlers": `.cfi_startproc; .cfi_window_save; .cfi_endproc
    .cfi_startproc; .cfi_def_cfa_offset 8; nop; .cfi_endproc
    .cfi_startproc; .cfi_personality 0, p; .cfi_lsda 0x1b, l; nop; .cfi_endproc
    .cfi_startproc; .cfi_personality 0x9b, q; nop; .cfi_endproc`,
};

describeWith(["binutils"], "the same object as GNU as", () => {
  it.each(Object.entries(CASES))("for %s", (_, source) => expectSameAsGnu(source));

  it("for temporary labels that are kept", () => expectSameAsGnu(".L1: nop", { keepLocals: true }, ["-L"]));

  it("for --defsym", () => {
    expectSameAsGnu(".word A, B; A = 3", { symbols: { A: 1, B: -2n } }, [
      "--defsym",
      "A=1",
      "--defsym",
      "B=-2",
    ]);
  });

  it("for random expressions", () => {
    const operators = ["+", "-", "*", "&", "|", "^", "<", "<=", ">", ">=", "==", "<>", "&&", "||"];
    const { expression } = fc.letrec<{ expression: string }>((tie) => ({
      expression: fc.oneof(
        { maxDepth: 5 },
        fc.oneof(
          fc.nat(70).map(String),
          fc.bigInt(0n, 2n ** 63n - 1n).map(String),
          fc.constantFrom("early", "late", "(b-a)"),
        ),
        fc
          .tuple(tie("expression"), fc.constantFrom(...operators), tie("expression"))
          .map((parts) => parts.join(" ")),
        fc
          .tuple(tie("expression"), fc.constantFrom("/", "%", "<<", ">>"), fc.integer({ min: 1, max: 63 }))
          .map((parts) => parts.join(" ")),
        fc
          .tuple(fc.constantFrom("-", "~", ""), tie("expression"))
          .map(([sign, inner]) => `${sign}(${inner})`),
      ),
    }));
    const lines = fc.sample(expression, { seed: 1, numRuns: 3000 }).map((each) => `.quad ${each}`);
    expectSameAsGnu(["early = -5", "a:", ...lines, "b: late = 0x123456789"].join("\n"));
  });
});

it("writes any double or single so that it reads back the same", () => {
  const finite = { noNaN: true, noDefaultInfinity: true };
  const pairs = fc.sample(fc.tuple(fc.double(finite), fc.float(finite)), { seed: 1, numRuns: 500 });
  const expected = Buffer.alloc(pairs.length * 12);
  const lines = pairs.map(([double, single], index) => {
    expected.writeDoubleBE(double + 0, index * 12);
    expected.writeFloatBE(single + 0, index * 12 + 8);
    return `.double ${double.toPrecision(17)}; .single ${single.toPrecision(9)}`;
  });
  expect(hexOf(lines.join("\n"))).toBe(expected.toString("hex"));
});

it("gives .bss a size but no bytes", () => {
  const bss = elfOf(".bss; .skip 500000000; .word 0").sections.find(({ name }) => name === ".bss");
  expect([bss?.size, bss?.data.length]).toEqual([500000004, 0]);
});
