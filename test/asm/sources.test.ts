// Files as they are saved, found and listed.
import { describe, expect, it } from "vitest";
import { assemble } from "../../src/asm/assemble.js";
import { memoryFiles } from "../../src/base/files.js";
import { utf8 } from "../support/files.js";
import { hexOf, messages, objectOf, run } from "./support.js";

describe.each(["test.s", "test.S"])("%s", (name) => {
  const SOURCE = '! café\n\t.macro m a\n\t.asciz "\\a é"\n\t.endm\nstart:\tnop /* ü\n */\n\tm x\n';

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${SOURCE}`)],
    ["UTF-16", Buffer.from(`\ufeff${SOURCE}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${SOURCE}`, "utf16le").swap16()],
    ["CRLF", Buffer.from(SOURCE.replaceAll("\n", "\r\n"))],
    ["no final newline", Buffer.from(SOURCE.trimEnd())],
  ])("gives the same object when saved with %s", (_, bytes) => {
    expect(objectOf(bytes, { debug: true }, name)).toEqual(objectOf(SOURCE, { debug: true }, name));
  });

  it("keeps the bytes of Latin-1, with one warning", () => {
    const source = Buffer.from('.ascii "é", "ü"\n.byte \'ß\'', "latin1");
    expect(hexOf(source, {}, name)).toBe("e9fcdf");
    expect(run(source, {}, name).diagnostics).toMatchObject([
      { message: expect.stringContaining("not UTF-8") },
    ]);
  });

  it("says nothing of Latin-1 in a comment", () => {
    expect(messages(Buffer.from("nop ! café", "latin1"), {}, name)).toBe("");
  });

  it("takes each included file in its own encoding", () => {
    const files = memoryFiles({ old: Buffer.from('.ascii "é"', "latin1") });
    expect(hexOf(`${name.endsWith("S") ? "#" : "."}include "old"\n.ascii "é"`, { files }, name)).toBe(
      "e9c3a9",
    );
  });

  it("may be empty", () => expect(hexOf("", {}, name)).toBe(""));

  it("is refused if it is an object", () =>
    expect(messages(objectOf("nop"), {}, name)).toContain("is a binary file"));
});

describe("included files", () => {
  const files = memoryFiles({
    a: ".byte 1",
    "inc/a": ".byte 2",
    "inc/b": ".byte 3",
    "src/b": ".byte 4",
    "src/c": ".byte 5",
    data: "wxyz",
  });

  it("are looked for in the working folder, along -I, then beside the source", () => {
    expect(
      hexOf('.include "a"; .include "b"; .include "c"', { files, includePaths: ["inc"] }, "src/test.s"),
    ).toBe("010305");
  });

  it("may be taken as data, in part", () =>
    expect(hexOf('.incbin "data", 3; .incbin "data", 1, 2', { files })).toBe("7a7879"));

  it("are the dependencies, each once", () => {
    const source = '#include "inc/b"\n.include "a"\n.incbin "data"\n.include "a"';
    expect(run(source, { files }, "test.S").dependencies).toEqual(["inc/b", "a", "data"]);
  });
});

it("reads several sources as one", () => {
  const sources = ["A = 7", ".byte A"].map((text, index) => ({ name: `${index}.s`, bytes: utf8(text) }));
  expect(assemble(sources).object).toEqual(objectOf("A = 7; .byte A"));
});

it("lists address, bytes, cycles and source", () => {
  const source = `! Adds one.
.macro bump r
ld [%o0], \\r
inc \\r
.endm
f: set text, %o0
bump %o1
retl; std %o2, [%sp]
.nolist
hidden = 1
.list
.data
text: .ascii "seventeen letters"
! The end.`;
  expect(run(source, { listing: true }).listing).toBe(`  line  address   bytes     cycles  source
file test.s
     1                              ! Adds one.
     2                              .macro bump r
     3                              ld [%o0], \\r
     4                              inc \\r
     5                              .endm
section .text
     6  00000000  11000000*      1  f: set text, %o0
        00000004  90122000*      1
     7                              bump %o1
        00000008  d2020000       2  > ld [%o0], %o1
        0000000c  92026001       2  > inc %o1
     8  00000010  81c3e008       2  retl; std %o2, [%sp]
        00000014  d43b8000       5  > std %o2, [%sp]
     9                              .nolist
    12                              .data
section .data
    13  00000000  73657665          text: .ascii "seventeen letters"
        00000004  6e746565
        00000008  6e206c65
        0000000c  74746572
        00000010  +1
    14                              ! The end.
`);
});
