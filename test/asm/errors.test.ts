import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../src/base/files.js";
import { messages, run } from "./support.js";

const raw = String.raw;

/** A source, what the caret must underline, and what the diagnostic must say. */
const ERRORS: [string, string, ...string[]][] = [
  ["ad %g1, 1, %g2", "ad", "unknown instruction", "did you mean 'add'?"],
  [".wrd 1", ".wrd", "unknown directive", "did you mean '.word'?"],
  ["\tword 1", "word", "did you mean '.word'?"],
  [".macro enter; .endm; entre", "entre", "did you mean 'enter'?"],
  ["finished", "finished", "a label needs a colon"],
  ["ENTRY(f)", "ENTRY", "if this is a C macro"],
  ["nop\u00a0", "nop\u00a0", "invisible character"],
  ["smul %o0, %o1, %o2", "smul", "V8 instruction, which the ERC32 (V7) lacks", "call .mul"],
  ["udivcc %o0, %o1, %o2", "udivcc", "V8", "call .udiv"],
  ["fsmuld %f0, %f1, %f2", "fsmuld", "V8", "fstod"],
  ["ldx [%o0], %o1", "ldx", "V9", "ldd"],
  ["movne %icc, 1, %o0", "movne", "V9"],
  ["fdtox %f0, %f4", "fdtox", "V9"],
  ["bne,pt %icc, x", ",pt", "V9"],
  ["be %icc, x", "%icc", "V9 register"],
  ["rd %asr17, %g1", "%asr17", "V8 register"],
  ["faddd %f32, %f0, %f0", "%f32", "V9 register"],
  ["sethi %hh(x), %g1", "%hh", "V9"],
  ["mov %g8, %o0", "%g8", "unknown register", "%g0 to %g7"],
  ["rd %prs, %o0", "%prs", "did you mean '%psr'?"],
  ["mov %o0, o1", "o1", "did you mean '%o1'?"],
  ["add %o0, %o1", "add %o0, %o1", "takes 3 operands, not 2", "usage: add reg, reg_or_value, reg"],
  ["add %o0 %o1, %o2", "%o1, %o2", "is a comma missing?"],
  ["ld %o0 + 4, %o1", "%o0 + 4", "must be an address in brackets", "write [%o0 + 4]"],
  ["mov [%o0], %o1", "[%o0]", "read with ld"],
  ["st 1, [%o0]", "1", "only a register can be stored"],
  ["ld [%o0 - %o1], %o2", "%o1", "is a register"],
  ["ld [%o0 + %f1], %o2", "%f1", "needs an integer register"],
  ["lda [%o0 + 4] 9, %o2", "[%o0 + 4] 9", "cannot have a constant offset"],
  ["call,a x", ",a", "only a branch can annul"],
  ["faddd %f1, %f2, %f4", "%f1", "even register"],
  ["add %o0, 4096, %o0", "4096", "-4096 to 4095"],
  ["ld [%o0 + big], %o0; big = -5000", "[%o0 + big]", "-5000 does not fit", "-4096 to 4095"],
  ["and %o0, 0x2000, %o0", "0x2000", "-4096 to 4095"],
  ["sll %o0, 32, %o0", "32", "0 to 31"],
  ["sethi 0x400000, %o0", "0x400000", "0 to 4194303", "%hi"],
  ["lda [%o0] 256, %o0", "[%o0] 256", "0 to 255"],
  ["ba .+0x800000", ".+0x800000", "-8388608 to 8388604"],
  ["ba %lo(x)", "%lo(x)", "cannot be used in a branch"],
  ["or %g1, %lo(x) + 4, %g1", "%lo(x) + 4", "%lo(x + 4)"],
  ["sethi %hi x, %g1", "%hi", "parentheses"],
  [".word (1 + 2, 3", ",", "expected ')'"],
  [".word 09", "09", "octal"],
  [".word 1.5", "1.5", ".single"],
  [".word 1 / (a - a)", "1 / (a - a)", "division by zero"],
  ["x: .word x * 2", "x * 2", "cannot apply '*' to 'x'"],
  ["a: .data; b: .text; .word a - b", "a - b", "their sections differ"],
  ["a = a + 1", "a", "defined in terms of itself"],
  ["r = %g1; .word 2 * r", "r", "is a register"],
  ["mov r, %g2; r = %g1", "r", "used before"],
  ["SIZE = 4; .if SIEZ; .endif", "SIEZ", "not defined before this line", "did you mean 'SIZE'?"],
  ["a: .align 8; .if . - a; .endif", ". - a", "not known yet"],
  [".skip n", "n", "'n' is not defined"],
  ["a: nop; a: nop", "a", "already defined", "first defined here"],
  ["a = 1; .equiv a, 2", "a", "already defined"],
  ["ba 1f", "1f", "no label '1:' after"],
  ["ba 1b", "1b", "no label '1:' before"],
  ['.ascii "abc', '"abc', "no closing quote"],
  ['.byte "abc"', '"abc"', ".ascii"],
  [".byte 'é'", "'é'", "several bytes"],
  [".single 1e39", "1e39", "outside single precision"],
  [".align 3", "3", "power of two", "write 8"],
  ["nop; .org 2", ".org 2", "cannot move back"],
  ["a: .skip 1 - (b - a); b:", "1 - (b - a)", "never settles"],
  [".bss; nop", "nop", "only reserves space"],
  [".type f, #functoin", "functoin", "did you mean 'function'?"],
  ['.section .x, "aq"', "q", "unknown section flag"],
  [".popsection", ".popsection", "no '.pushsection'"],
  ['.include "none.inc"', '.include "none.inc"', "cannot find", "-I"],
  ['.error "stop here"', '.error "stop here"', "error: stop here"],
  [".if 1", ".if", "no '.endif'"],
  [".if 1; .else; .else; .endif", ".else", "comes after '.else'"],
  [".endif", ".endif", "no '.if'"],
  [".macro m\nnop", ".macro", "no '.endm'"],
  [".rept 2\nnop", ".rept", "no '.endr'"],
  [".macro m; .endm; .macro M; .endm", "M", "already defined"],
  [".macro m a; .endm; m 1, 2", "2", "too many arguments", "usage: m a"],
  [".macro m a:req; .endm; m", "m", "needs a value for 'a'"],
  [".macro m size; .endm; m szie=1", "szie", "did you mean 'size'?"],
  [raw`.macro m a; .word \b; .endm; m 1`, raw`\b`, "no parameter"],
  [".loc 1 1", "1", "no '.file 1'"],
  [".cfi_startproc", ".cfi_startproc", "no '.cfi_endproc'"],
  [".cfi_window_save", ".cfi_window_save", "no '.cfi_startproc'"],
  ["nop /* open", "/*", "never closed"],
];

const WARNINGS: typeof ERRORS = [
  ["fcmps %f0, %f1; fbe x", "fbe x", "straight after the compare"],
  ["ba x; set 0x12345678, %o0", "set 0x12345678, %o0", "delay slot"],
  ["call x; set y, %o0", "set y, %o0", "delay slot"],
  ["bne,a x; set y, %o0", "set y, %o0", "delay slot"],
  ["wr %g1, %y; nop; nop; rd %y, %g1", "rd %y, %g1", "old %y", "1 more instruction"],
  ["mov %g1, %y; mulscc %g1, %g2, %g3", "mulscc %g1, %g2, %g3", "old %y", "3 more instructions"],
  ["wr %g1, %wim; nop; save", "save", "old %wim"],
  ["wr %g1, %psr; jmp %l1; rett %l2", "rett %l2", "old %psr"],
  ["wr %g1, %tbr; ta 0", "ta 0", "old %tbr"],
  ["ldd [%o0], %o1", "%o1", "%o1 is odd"],
  ["std %l3, [%o0]", "%l3", "%l3 is odd"],
  ["faddq %f0, %f4, %f8", "faddq %f0, %f4, %f8", "lacks quad precision"],
  ["wr %g0, 0x10e0, %psr", "0x10e0", "-4096 to 4095", "becomes -3872"],
  [".byte 256", "256", "-128 to 255", "becomes 0"],
  ["ba x; .byte 1; x:", "x", ".align 4"],
  [".if 1 != 1\n.endif", "!=", "write <>"],
  [raw`.byte '\0'`, raw`'\0'`, "is the digit"],
  ["#define A 1", "#define A", "extension .S"],
  ['.stabs "a", 1, 2, 3, 4; .stabn 1, 2, 3, 4', ".stabs", "stabs"],
];

describe.each([
  ["error", ERRORS],
  ["warning", WARNINGS],
])("one %s", (severity, cases) => {
  it.each(cases)("for %j", (source, underlined, ...phrases) => {
    const { diagnostics, object } = run(source);
    expect(diagnostics.map((diagnostic) => diagnostic.severity)).toEqual([severity]);
    expect(object === undefined).toBe(severity === "error");
    const { lineText = "", column = 0, length = 0 } = diagnostics[0].span ?? {};
    expect(lineText.slice(column - 1, column - 1 + length)).toBe(underlined);
    for (const phrase of phrases) expect(messages(source)).toContain(phrase);
  });
});

it.each([
  "fcmps %f0, %f1; nop; fbe x",
  "ba x; set 4095, %o0; ba x; set 0x400000, %o0",
  "ba,a x; set y, %o0",
  "jmp %l1; rett %l2; set y, %o0",
  "call x; .word 0; set y, %o0",
  "wr %g1, %psr; nop; nop; nop; rd %psr, %g1",
  "wr %g1, %y; set y, %o0; nop; rd %y, %g1",
  "wr %g1, %y; save",
  "retl; wr %g1, %wim; next: save",
  ".byte -128, 255, ~0x80; add %g1, 0xffffffff, %g1",
  "# define the stack",
])("says nothing about %j", (source) => expect(messages(source)).toBe(""));

describe("a diagnostic", () => {
  it("shows a macro's line, its expansion, and the chain of calls and includes", () => {
    const files = memoryFiles({
      "lib.inc": ".macro inner v\n\tmov \\v, %o0\n.endm\n.macro outer\n inner 5000\n.endm\nouter",
    });
    expect(messages('nop\n.include "lib.inc"', { files })).toBe(
      [
        "lib.inc:2:6: error: 5000 does not fit in a signed 13-bit field, which holds -4096 to 4095",
        "    2 | \tmov \\v, %o0",
        "      | \t    ^~",
        "  expands to: mov 5000, %o0",
        "lib.inc:5:2: note: in macro 'inner', called here",
        "    5 |  inner 5000",
        "      |  ^~~~~~~~~~",
        "lib.inc:7:1: note: in macro 'outer', called here",
        "    7 | outer",
        "      | ^~~~~",
        "test.s:2:1: note: included from here",
        '    2 | .include "lib.inc"',
        "      | ^~~~~~~~~~~~~~~~~~",
        "help: put the value in a register with 'set' first",
      ].join("\n"),
    );
  });

  it("shows a line as written, with the C macros and headers behind it", () => {
    const files = memoryFiles({ "a.h": "#define TEMP %g9\n\tclr TEMP\n" });
    expect(messages('#include "a.h"', { files }, "test.S").split("\n").slice(0, 6)).toEqual([
      "a.h:2:6: error: unknown register '%g9'",
      "    2 | \tclr TEMP",
      "      | \t    ^",
      "  expands to: clr %g9",
      "a.h:1: note: the line uses 'TEMP', defined here",
      "test.S:1: note: included from here",
    ]);
  });

  it("follows the line markers of another preprocessor", () => {
    expect(run('# 40 "start.S"\nnop\nbad').diagnostics[0].span).toMatchObject({ file: "start.S", line: 41 });
  });

  it("counts the lines inside a block comment", () => {
    expect(run("/* a\n b */ nop\n bad").diagnostics[0].span).toMatchObject({ line: 3, column: 2 });
  });
});

describe("one run", () => {
  const lines = (source: string) => run(source).diagnostics.map(({ span }) => span?.line);

  it("reports every error in the order of the lines, those found at the end too", () => {
    expect(lines("mov big, %o0\nbad; worse\nba 1f\n.word 1 +\nbig = 9999")).toEqual([1, 2, 2, 3, 4]);
  });

  it("reports an error in a repeat once", () => expect(lines(".rept 100\nbad\n.endr")).toEqual([2]));

  it("skips the body of a block whose first line is wrong", () => {
    expect(lines(".macro m a a\nbad\n.endm\n.rept x\nbad\n.endr\n.if x\nbad\n.else\nbad\n.endif")).toEqual([
      1, 4, 7,
    ]);
  });
});
