// Each case is a source and the bytes of its .text. GNU as must make the same object of it.
import { describe, expect, it } from "vitest";
import { describeWith } from "../support/peers.js";
import { expectSameAsGnu, hexOf } from "./support.js";

const text = (string: string) => Buffer.from(string).toString("hex");
const raw = String.raw;

const SYNTAX = {
  "! starts a comment": [".byte 1 ! ; .byte 2", "01"],
  "# starts a comment where a statement could": ["# a\n  # b\nx: # c\n.byte 1 ; # d", "01"],
  "a block comment may split a statement": [".byte 1, /* a\n b */ 2", "01 02"],
  "a block comment cannot start inside a comment": [".byte 1 ! /*\n# /*\n.byte 2 /* ! */, 3", "01 02 03"],
  "strings and characters hide comments": [`.ascii "/*!;//"\n.byte '!', ';', '"`, text(`/*!;//!;"`)],
  "; separates statements": [".byte 1; .byte 2;; .byte 3", "01 02 03"],
  "a line may have several labels": ["a: b : .byte c - a; c:", "01"],
  "a label may be repeated at one address": ["a:\na: .byte 1", "01"],
  "a numbered label means the nearest one": [
    "1: .byte 1f - 1b; 1: .byte 1f - 1b, 0; 1: 10: .byte 10b - 1b",
    "01 02 00 00",
  ],
  "a blank may follow %, as preprocessors leave it": ["sethi % hi(0x400), % g1", "03000001"],
  "a name may be quoted": ['"a b": .byte . - "a b" + 1', "01"],
  ".end stops the source": [".byte 1\n.end\nnot assembly", "01"],
};

const EXPRESSIONS = {
  "numbers come in four bases": [".byte 10, 010, 0x1F, 0b11, 0, 10UL", "0a 08 1f 03 00 0a"],
  "a character constant needs no closing quote": [
    raw`.byte 'a, 'b', '\n, '\\', ''', ' '`,
    "61 62 0a 5c 27 20",
  ],
  "shifts bind as tightly as *": [".byte 1 + 2 << 1, 2 << 1 * 3", "05 0c"],
  "bitwise operators bind tighter than +": [".byte 2 | 1 + 1, 2 + 3 & 1, 6 & 3 ^ 1", "04 03 03"],
  "a true comparison is -1": [".byte 1 < 2, 2 <= 1, 1 == 1, 1 <> 1, 2 >= 2, 1 > 2", "ff 00 ff 00 ff 00"],
  "&& and || give 1, and bind loosest": [".byte 2 && 3, 0 || 0, 1 || 0 && 0, 1 == 1 && 2", "01 00 01 01"],
  "division rounds towards zero": [".byte -7 / 2, -7 % 2, 7 % -2, 7%4", "fd ff 01 03"],
  "signs and complements stack": [".byte --1, -~1, +1, 1 - -1, ~(1 + 2)", "01 02 01 02 fc"],
  "arithmetic has 64 bits": [".word 1 << 40 >> 36, -1 >> 33, 0xffffffff > 0", "00000010 7fffffff ffffffff"],
  "a large product is exact": [".quad 0x100000001 * 0x7fffffff", "7fffffff7fffffff"],
  "a symbol keeps the value it had when used": ["a = 1; .byte a; a = a + 1; .byte a", "01 02"],
  "a forward use takes the first definition": [".byte a; a = 3; a = 4", "03"],
  ".eqv is worked out at each use": ["a = 1; .eqv b, a + 1; c == a; a = 7; .byte b, c", "08 07"],
  "a definition may use later symbols": ["a = b * 2; b = 3; .rept a; .byte a; .endr", "060606060606"],
  "a distance may span an alignment": [".byte (b - a) / 2, ~(b - a); a: .align 8; b:", "03 f9 0000 01000000"],
  "labels of a section compare": ["a: .byte a < b, a == b; b:", "ff 00"],
  ". moves along a list": ["a: .byte . - a, . - a", "00 01"],
};

const DATA = {
  "integers are big-endian": [".half 0x102; .word 0x3040506; .xword -2", "0102 03040506 fffffffffffffffe"],
  ".octa takes 128 bits": [
    ".octa 0x112233445566778899, -1",
    `${"00".repeat(7)}112233445566778899${"ff".repeat(16)}`,
  ],
  "strings have C's escapes": [raw`.ascii "\t\101\x41\\\"\0\q"`, "09 41 41 5c 22 00 71"],
  "adjacent strings share a terminator": ['.asciz "a" "b", "c"; .string16 "d"', "61 62 00 63 00 0064 0000"],
  "a string's characters are UTF-8": ['.ascii "é€"', "c3a9 e282ac"],
  "floats may have Sun's prefix": [
    ".single 1.5, 0r-2.5e0, .5; .double 0d1.1",
    "3fc00000 c0200000 3f000000 3ff199999999999a",
  ],
  "floats may be infinite, NaN or denormal": [
    ".float -inf, nan, 1e-45; .double 1e-320",
    "ff800000 7fffffff 00000001 00000000000007e8",
  ],
  "a float halfway between two rounds up": [
    ".single 16777217; .double 9007199254740993",
    "4b800001 4340000000000001",
  ],
  "LEB128 is as short as can be": [".uleb128 127, 300; .sleb128 -300, 64", "7f ac02 d47d c000"],
  "LEB128 of a distance may count itself": [
    ".uleb128 b - a; a: .uleb128 b - a; .skip 127; b:",
    `8101 8101 ${"00".repeat(127)}`,
  ],
  ".skip and .fill repeat a value": [
    ".skip 2, 7; .zero 1; .fill 2, 3, 0x11223344; .fill 1, 8, -1",
    "0707 00 223344223344 ffffffff00000000",
  ],
  "a size may come later": [".skip n, 1; .fill n, 2, 2; n = 2", "0101 00020002"],
  ".org pads to an offset or a label": ["a: .org 2, 9; . = . + 1; .org a + 5, 8", "0909 00 0808"],
  "code is aligned with nops, and ends on its alignment": [
    ".byte 1; .align 8; .byte 2",
    "01000000 01000000 02000000 01000000",
  ],
  "alignment takes a fill and a limit": [
    ".byte 1; .balign 4,,2; .balignw 2; .p2alignw 2, 0x1234",
    "01 00 1234",
  ],
  "subsections go in numerical order": [
    ".byte 1; .subsection -1; .byte 2; .text 1; .byte 3; .previous; .byte 4",
    "02 04 01 03",
  ],
  ".popsection goes back": [".byte 1; .pushsection .x; .byte 2; .popsection; .byte 3", "01 03"],
  ".struct makes offsets": [
    ".struct 4; a: .skip 3; .align 4; b: .word 0; c: .text; .byte a, b, c",
    "04 08 0c",
  ],
};

const echo = (parameters: string, calls: string) =>
  `.macro m ${parameters}\n.ascii "<${parameters
    .match(/\b[a-c]\b/g)
    ?.map((name) => `\\${name}`)
    .join("|")}>"\n.endm\n${calls}`;

const MACROS = {
  "commas or blanks separate arguments": [echo("a b", "m 1, 2\nm 1 2"), text("<1|2><1|2>")],
  "blanks beside an operator separate nothing": [
    echo("a b", "m 1 + 2 x\nm [%g1 + 4], -1"),
    text("<1+2|x><[%g1+4]|-1>"),
  ],
  "quotes hold blanks and commas": [echo("a b", 'm "x, y" (1 2)'), text("<x, y|(1 2)>")],
  "a default fills a missing or empty argument": [echo("a=1, b = 2", "m\nm ,3"), text("<1|2><1|3>")],
  "arguments may be named": [echo("a b c", "m 1, c=3, b = 2"), text("<1|2|3>")],
  "vararg takes the rest": [echo("a:req b:vararg", "m 1, 2 , 3  4"), text("<1|2,3 4>")],
  "a character argument becomes its number": [echo("a", "m ','"), text("<44>")],
  "a macro's name has no case": [echo("a", "M x"), text("<x>")],
  "\\() ends a parameter's name": [raw`.macro m a; .ascii "\a\().b &a&c"; .endm; m 1`, text("1.b 1c")],
  "\\@ counts the calls": [raw`.macro m; l\@: .byte \@; .endm; m; m`, "00 01"],
  "a character constant is no parameter": [raw`.macro m n; .byte '\n', \n; .endm; m 1`, "0a 01"],
  "an argument may hold statements": [raw`.macro m a; \a; .endm; m ".byte 1; .byte 2"`, "01 02"],
  "a macro may call itself": [raw`.macro m n; .if \n; .byte \n; m (\n-1); .endif; .endm; m 3`, "03 02 01"],
  "a macro may define another": [
    raw`.macro outer n; .macro \n x; .byte \x; .endm; .endm; outer inner; inner 5`,
    "05",
  ],
  "a macro hides an instruction until it is purged": [
    ".macro nop; .byte 1; .endm; nop; .purgem nop; nop",
    "01 01000000",
  ],
  ".exitm leaves the macro and its conditionals": [
    ".macro m; .if 1; .byte 1; .exitm; .endif; .byte 2; .endm; m; .byte 3",
    "01 03",
  ],
  ".exitm in a repeat leaves only the repeat": [
    ".macro m\n.rept 3\n.byte 1\n.exitm\n.endr\n.byte 2\n.endm\nm",
    "01 02",
  ],
  "repeats nest": [".rept 2; .byte 1; .rept 2; .byte 2; .endr; .endr; .rept 0; x; .endr", "010202 010202"],
  "a label before .endr is in the body": [".rept 1\n.byte x - .\nx: .endr", "01"],
  ".irp takes each value, or one empty one": [
    raw`.irp x, 1, 2 3; .byte \x; .endr; .irp x; .byte 4\x; .endr`,
    "01 02 03 04",
  ],
  ".irpc takes each character": [raw`.irpc c, 12; .byte \c; .endr`, "01 02"],
  ".altmacro needs no backslash, and computes %": [
    ".altmacro\n.macro m a, b\n.byte a, b\n.endm\nm <1,2>, %2+3",
    "01 02 05",
  ],
  ".altmacro has local names": [".altmacro\n.macro m\nLOCAL x\nx: .byte . - x\n.endm\nm\nm", "00 00"],
  "only the first true branch counts": [
    ".if 0; .byte 1; .elseif 1; .byte 2; .elseif 1; .byte 3; .else; .byte 4; .endif",
    "02",
  ],
  "a skipped branch may hold anything": [
    ".if 0\n.if junk (\n.else\nbad\n.endif\n.else\n.byte 1\n.endif",
    "01",
  ],
  "conditionals compare with zero": [
    ".ifeq 0; .ifne 1; .ifgt 1; .ifge 0; .iflt -1; .ifle 0; .byte 1; .endif; .endif; .endif; .endif; .endif; .endif",
    "01",
  ],
  ".ifdef asks for a definition, not a mention": [
    ".global a; b: .ifdef a; .byte 1; .endif; .ifdef b; .byte 2; .endif",
    "02",
  ],
  ".ifc, .ifb and .ifeqs compare text": [
    '.ifc a + b, a+b\n.ifnc %g1, %g2\n.ifb\n.ifeqs "a", "a"\n.byte 1\n.endif\n.endif\n.endif\n.endif',
    "01",
  ],
};

const GROUPS = Object.entries({ syntax: SYNTAX, expressions: EXPRESSIONS, data: DATA, macros: MACROS });

describe.each(GROUPS)("%s", (_, cases) => {
  it.each(Object.entries(cases))("%s", (_, [source, bytes]) =>
    expect(hexOf(source)).toBe(bytes.replaceAll(" ", "")),
  );
});

describeWith(["binutils"], "GNU as agrees that", () => {
  it.each(GROUPS.flatMap(([, cases]) => Object.entries(cases)))("%s", (_, [source]) =>
    expectSameAsGnu(source),
  );
});

it("takes // as a comment, as a preprocessed file does", () => {
  expect(hexOf(".byte 1 // it's 2\n.byte 3")).toBe("0103");
});
