import { describe, expect, it } from "vitest";
import { readLineTable } from "../../src/elf/line-table.js";
import { readLinkRecord } from "../../src/elf/link-record.js";
import { def, failure, laidOut, linked, object, RAM } from "./harness.js";

const routine = (name: string, body = "nop") => `.section .text.${name},"ax"\n${def(name)} ${body}\n`;
const START = routine("_start");
const survivors = (source: string, options = {}) => {
  const { elf } = linked([source], { gcSections: true, ...options });
  return elf.symbols
    .filter(({ binding }) => binding === "global")
    .map(({ name }) => name)
    .sort();
};

describe("--gc-sections", () => {
  it("keeps what the entry reaches, and lists the rest", () => {
    const source =
      routine("_start", "call a") + routine("a", "call b") + routine("b") + routine("dead", "call a");
    expect(survivors(source)).toEqual(["_start", "a", "b"]);
    expect(linked([source], { gcSections: true }).removed).toEqual([{ file: "a.o", section: ".text.dead" }]);
  });

  it.each([
    ["-u", { undefinedSymbols: ["a"] }],
    ["KEEP", { script: "SECTIONS { .text : { *(.text.*) KEEP(*(.text.a)) } }" }],
    ["EXTERN", { script: "EXTERN(a)" }],
    ["an expression", { script: 'ASSERT(a > 0, "")' }],
  ])("keeps what %s names", (_, options) => {
    expect(survivors(START + routine("a") + routine("b"), options)).toEqual(["_start", "a"]);
  });

  it("keeps a retained section, and a whole group", () => {
    const group = (name: string) => `.section .text.${name},"axG",@progbits,g,comdat; ${def(name)} nop\n`;
    const source = `${routine("_start", "call one")}${group("one")}${group("two")}.section .keep,"aR"; ${def("kept")} .word 0`;
    expect(survivors(source)).toEqual(["_start", "kept", "one", "two"]);
  });

  it("keeps the sections that a used __start_ symbol bounds", () => {
    const sets = `.section set,"a"; ${def("in_set")} .word 0; .section other,"a"; ${def("in_other")} .word 0`;
    expect(survivors(routine("_start", ".word __start_set") + sets)).toEqual([
      "__start_set",
      "_start",
      "in_set",
    ]);
  });

  it("keeps annotations, which keep nothing and see removed code at 0", () => {
    const source = `${START}${routine("dead")}.section .erc32.notes; .word _start, dead+4`;
    expect(linked([source], { gcSections: true }).words(".erc32.notes")).toEqual([RAM, 0]);
  });

  it("drops the debug data of an object that is not used at all", () => {
    const { elf } = linked([object("a.o", START, true), object("b.o", routine("dead"), true)], {
      gcSections: true,
    });
    expect(readLineTable(elf).rows.map(({ file }) => file)).toEqual(["a.s"]);
  });

  it.each([RAM, 0])("leaves no lines for removed code in an image at %d", (address) => {
    const source = routine("dead", "nop\nnop\nnop") + routine("_start", "nop\nnop");
    const { elf } = linked([object("a.o", source, true)], {
      gcSections: true,
      sectionStarts: { ".text": address },
    });
    expect(readLineTable(elf).rows.map((row) => [row.address - address, row.line])).toEqual([
      [0, 6],
      [4, 7],
    ]);
  });
});

describe("frame entries", () => {
  const framed = (name: string, body = "nop", extra = "") =>
    routine(name, `.cfi_startproc; ${extra}; ${body}; .cfi_endproc`);
  const entries = (words: number[]) => {
    const found = [];
    for (let at = 0; at < words.length; at += words[at] / 4 + 1)
      found.push(words[at + 1] === 0 ? "common" : 4 * (at + 1) - words[at + 1]);
    return found;
  };

  it("share one common entry across objects", () => {
    expect(entries(linked([framed("_start"), framed("f")]).words(".eh_frame"))).toEqual(["common", 0, 0]);
  });

  it("go with their routine, and keep only a live routine's table of handlers", () => {
    const table = (name: string) => `.section .gcc_except_table.${name},"a"; ${def(name)} .word 0\n`;
    const source =
      framed("dead", "nop", ".cfi_lsda 0, t1") +
      framed("_start", "nop", ".cfi_lsda 0, t2") +
      table("t1") +
      table("t2");
    expect(survivors(source)).toEqual(["_start", "t2"]);
    expect(entries(linked([source], { gcSections: true }).words(".eh_frame"))).toEqual(["common", 0]);
  });
});

describe("mergeable sections", () => {
  const strings = (label: string, ...texts: string[]) =>
    `.section .rodata.str1.1,"aMS",@progbits,1\n${texts.map((text, index) => `.L${label}${index}: .asciz "${text}"`).join("\n")}
    .text; .word ${texts.map((_, index) => `.L${label}${index}`)}`;

  it("keep one copy of a string, and share endings", () => {
    const { text, words, section } = linked([
      strings("a", "orbit", "low orbit"),
      strings("b", "moon", "orbit"),
    ]);
    expect(text(".rodata")).toBe("low orbit\0moon\0");
    expect(words(".text").map((address) => address - section(".rodata").address)).toEqual([4, 0, 10, 4]);
  });

  it("keep one copy of a constant", () => {
    const constants = (...values: number[]) =>
      `.section .rodata.cst4,"aM",@progbits,4; .align 4; .word ${values}`;
    expect(linked([constants(1, 2, 1), constants(3, 2)]).words(".rodata")).toEqual([1, 2, 3]);
  });

  it("are left alone if the last string has no end", () => {
    const open = '.section .rodata.s,"aMS",@progbits,1; .asciz "a"; .ascii "a"';
    expect(linked([open, open]).text(".rodata")).toBe("a\0aa\0a");
  });
});

describe("/DISCARD/", () => {
  it("refuses a use of what it discards", () => {
    expect(
      failure([".word x", `.data; ${def("x")} .word 0`], { script: "SECTIONS { /DISCARD/ : { *(.data) } }" }),
    ).toBe("a.o: error: 'x', in '.data' of b.o, is discarded, but is used at .text+0x0");
  });
});

describe("NOCROSSREFS", () => {
  const source = `call b; .section .b,"ax"; ${def("b")} nop`;

  it("refuses a reference between its sections", () => {
    expect(failure([source], { script: "NOCROSSREFS(.text .b)" })).toContain(
      "'.text' refers to 'b' in '.b' at .text+0x0",
    );
  });

  it("with _TO refuses only references to the first", () => {
    expect(linked([source], { script: "NOCROSSREFS_TO(.text .b)" }).names).toEqual([".text", ".b"]);
  });
});

describe("the link record", () => {
  const inputs = () => [
    routine("_start", "call a") + routine("idle"),
    { ...object("unit.o", routine("a", "nop; nop")), runtime: true },
  ];

  it("says where each section came from, and what kept it", () => {
    expect(readLinkRecord(linked(inputs(), { record: true }).elf)).toMatchObject({
      regions: [
        { name: "prom", used: 0 },
        { name: "ram", used: 16 },
      ],
      files: [
        { name: "a.o", runtime: false },
        { name: "unit.o", runtime: true },
      ],
      sections: [
        {
          file: 0,
          name: ".text._start",
          output: 0,
          address: RAM,
          size: 4,
          reason: "entry",
          symbol: "_start",
          from: -1,
        },
        { file: 0, name: ".text.idle", reason: "unreferenced" },
        { file: 1, name: ".text.a", address: RAM + 8, size: 8, reason: "reference", symbol: "a", from: 0 },
      ],
    });
  });

  it("is added only on request", () => {
    expect(readLinkRecord(linked(inputs()).elf)).toBeUndefined();
  });
});

describe("the map", () => {
  it("lists sections, gaps and symbols in GNU's columns", () => {
    const { map } = laidOut(
      ".text 0x100 : { *(.text*) . = ALIGN(16); end = .; }",
      [routine("a_long_routine", "call f"), `${def("f")} nop`],
      { map: "with-references" },
    );
    expect(map).toMatchInlineSnapshot(`
      "
      Discarded input sections


      Memory Configuration

      Name             Origin             Length             Attributes
      *default*        0x00000000         0xffffffff

      Linker script and memory map

      LOAD a.o
      LOAD b.o

      .text           0x00000100       0x10
       *(.text*)
       .text          0x00000100        0x0 a.o
       .text.a_long_routine
                      0x00000100        0x4 a.o
                      0x00000100                a_long_routine
       .text          0x00000104        0x4 b.o
                      0x00000104                f
       *fill*         0x00000108        0x8
                      0x00000110                        end

      .data
       .data          0x00000110        0x0 a.o
       .data          0x00000110        0x0 b.o

      .bss
       .bss           0x00000110        0x0 a.o
       .bss           0x00000110        0x0 b.o

      Cross Reference Table

      Symbol                                            File
      a_long_routine                                    a.o
      f                                                 b.o
                                                        a.o
      "
    `);
  });
});
