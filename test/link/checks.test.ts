import { describe, expect, it } from "vitest";
import { SHF_ALLOC, SHT_PROGBITS } from "../../src/elf/constants.js";
import { makeSection, makeSymbol, SECTION_UNDEFINED } from "../../src/elf/model.js";
import { writeElf } from "../../src/elf/write.js";
import { def, failure, laidOut, linked, object, RAM, tryLink } from "./harness.js";

const sized = (name: string, size: number) => `${def(name)} .skip ${size}; .size ${name}, ${size}\n`;

describe("an image that does not fit", () => {
  const source = `${def("_start")} set frames, %o0; set log, %o1; .section .bss; ${sized("log", 70000)}${sized("frames", 200000)}`;
  const defsyms = { __ram_size: 256 * 1024 };

  it("is refused with the need, the limit and who takes it", () => {
    expect(failure([source], { defsyms })).toMatchInlineSnapshot(`
      "error: the image needs 270,016 bytes of RAM, but the board has 262,144 (7,872 too many)
        .bss   270,000   frames 200,000 · log 70,000
        .text       16   a.o 16
      help: link with --ram 512K"
    `);
  });

  it("comes back as data, with a draft", () => {
    const { overflows, diagnostics, draft } = tryLink([source], { defsyms });
    expect(overflows).toEqual([
      { region: { name: "ram", origin: RAM, length: 262144, used: 270016 }, diagnostic: diagnostics[0] },
    ]);
    expect(draft?.sections.map(({ name }) => name)).toEqual([".text", ".bss"]);
  });

  it("differs by one byte from one that does", () => {
    expect(linked([".skip 262144"], { defsyms }).regions[1].used).toBe(262144);
    expect(failure([".skip 262145"], { defsyms })).toContain("(1 too many)");
  });

  it("is checked against 4 MiB by default", () => {
    expect(failure([".section .bss; .skip 0x400001"])).toContain("but the board has 4,194,304");
  });

  it("counts what lies past the largest RAM", () => {
    expect(failure(['.section .bss; .skip 0x3000000; .section .z,"aw",@nobits; .skip 8'])).toContain(
      "needs 50,331,656 bytes",
    );
  });

  it("suggests --gc-sections only if that is enough", () => {
    expect(failure([`${def("_start")} nop; .section .bss; .skip 300000`], { defsyms })).toContain(
      "--gc-sections, which removes 300,000 unused bytes",
    );
  });

  it("names a script's region, and counts the copies in it", () => {
    const script =
      "MEMORY { rom : o = 0, l = 8  ram : o = 1K, l = 1K } SECTIONS { .text : { *(.text) } > rom .data : { *(.data) } > ram AT> rom }";
    expect(failure(["nop; .data; .word 1, 2"], { script })).toMatch(
      /needs 12 bytes of region 'rom', but it has 8 .*\n {2}\.data \(load image\) +8/,
    );
  });

  it("is refused even if the section is placed by address alone", () => {
    const script = "MEMORY { rom : o = 0, l = 8 } SECTIONS { .text 4 : { *(.text) } }";
    expect(failure(["nop; nop"], { script })).toContain("needs 12 bytes of region 'rom'");
  });

  it("is refused if a section lies below its region", () => {
    const script = "MEMORY { ram : o = 1K, l = 1K } SECTIONS { .text 4 : { *(.text) } > ram }";
    expect(failure(["nop"], { script })).toContain("'.text' is at 0x00000004, outside its region 'ram'");
  });
});

describe("overlaps", () => {
  const overlap = (data: string) =>
    failure(["nop; nop; .data; .word 1, 2"], {
      script: `SECTIONS { .text 0 : { *(.text) } .data ${data} { *(.data) } }`,
    });

  it("are refused, with both ranges", () =>
    expect(overlap("4 :")).toMatchInlineSnapshot(`
    "test.ld:1:35: error: '.data' overlaps '.text' by 4 bytes
        1 | SECTIONS { .text 0 : { *(.text) } .data 4 : { *(.data) } }
          |                                   ^~~~~
      .text  0x00000000 to 0x00000007  8 bytes
      .data  0x00000004 to 0x0000000b  8 bytes"
  `));
  it("are refused at one address", () => expect(overlap("0 :")).toContain("by 8 bytes"));
  it("are refused between copies", () =>
    expect(overlap("0x100 : AT(6)")).toContain("the load image of '.data' overlaps '.text' by 2 bytes"));
});

/** An object whose one relocation, of any type, refers to `x` from eight bytes of ones. */
function relocated(type: number) {
  const relocations = [{ offset: 0, type, symbol: 0, addend: 0 }];
  const sections = [
    makeSection({
      name: ".text",
      type: SHT_PROGBITS,
      flags: SHF_ALLOC,
      data: new Uint8Array(8).fill(0xff),
      relocations,
    }),
  ];
  const symbols = [makeSymbol({ name: "x", section: SECTION_UNDEFINED })];
  return {
    name: "r.o",
    bytes: writeElf({ type: "object", entry: 0, flags: 0, sections, symbols, segments: [], groups: [] }),
  };
}

describe("relocations", () => {
  it.each([
    ["8", 1, -128, 255, 1],
    ["16", 2, -32768, 65535, 1],
    ["UA16", 55, -32768, 65535, 1],
    ["DISP8", 4, RAM - 128, RAM + 127, 1],
    ["DISP16", 5, RAM - 32768, RAM + 32767, 1],
    ["WDISP22", 8, RAM - 2 ** 23, RAM + 2 ** 23 - 4, 4],
    ["22", 10, -(2 ** 21), 2 ** 22 - 1, 1],
    ["13", 11, -4096, 4095, 1],
    ["10", 30, -512, 511, 1],
    ["11", 31, -1024, 1023, 1],
    ["7", 43, 0, 127, 1],
    ["5", 44, 0, 31, 1],
    ["6", 45, 0, 63, 1],
  ])("R_SPARC_%s takes its range and no more", (name, type, min, max, step) => {
    const messages = (x: number) => tryLink([relocated(type)], { defsyms: { x } }).messages;
    expect([messages(min), messages(max)]).toEqual(["", ""]);
    for (const x of [min - step, max + step])
      expect(messages(x)).toContain(`R_SPARC_${name} at .text+0x0 holds only`);
  });

  it("name the symbol, the value and the legal range", () => {
    expect(failure([object("a.o", "f: mov big, %o0", true)], { defsyms: { big: 5000 } }))
      .toMatchInlineSnapshot(`
      "a.s:1: error: 'big' is 5,000 (0x1388), but R_SPARC_13 in 'f' (.text+0x0) holds only -4,096 to 4,095
      help: load the value with 'set', or with 'sethi %hi(…)' and '%lo(…)'"
    `);
  });

  it("refuse a call to an odd address", () => {
    expect(failure(["call f"], { defsyms: { f: RAM + 2 } })).toContain("needs a multiple of 4");
  });

  it.each([
    [
      '.section .rodata; .asciz "x"; call f',
      `${def("f")} nop`,
      "this instruction is in '.rodata': put '.text' before the code",
    ],
    [".byte 0; call f", `.align 4; ${def("f")} nop`, "put '.align 4' before this instruction"],
    ["call f", `.data; .byte 0; ${def("f")} nop`, "the target is in '.data': put '.text' before the code"],
    ["call f", `.byte 0; ${def("f")} nop`, "put '.align 4' before the target"],
  ])("say which end of '%s' is misaligned, and why", (caller, callee, help) => {
    expect(failure([caller, callee])).toContain(`help: ${help}`);
  });

  it("let a call reach across the whole address space", () => {
    expect(linked(["call f"], { defsyms: { f: 0xfffffffc } }).words(".text")).toEqual([0x7f7fffff]);
  });

  it("patch data at any alignment", () => {
    expect(laidOut(".data 0x11223344 : { *(.data) }", [".data; x: .byte 0; .uaword x"]).hex(".data")).toBe(
      "0011223344",
    );
  });

  it.each([
    [15, "position-independent", "-fno-pie"],
    [56, "dynamic thread-local storage", "-ftls-model=local-exec"],
    [41, "SPARC V9", "-mcpu=v7"],
    [200, "damaged", "type 200"],
  ])("of type %d are refused with the cause", (type, cause, cure) => {
    const messages = failure([relocated(type)], { defsyms: { x: 0 } });
    expect(messages).toContain(cause);
    expect(messages).toContain(cure);
  });
});

describe("inputs that are not objects", () => {
  it.each([
    ["main.s", Buffer.from("nop\n"), "this is a source file"],
    ["a.o", new Uint8Array(), "this object is empty"],
    ["photo.png", Uint8Array.of(0x89, 0x50, 0, 0, 0), "not an ELF object, an archive or a linker script"],
  ])("%s is refused", (name, bytes, message) => {
    expect(failure([{ name, bytes }])).toContain(message);
  });

  it("an image is refused", () => {
    expect(failure([{ name: "a.out", bytes: linked(["nop"]).image ?? new Uint8Array() }])).toBe(
      "a.out: error: this is a linked image, not an object",
    );
  });

  it("are all reported in one run", () => {
    expect(
      failure([{ name: "a.o", bytes: new Uint8Array() }, { library: "x" }]).match(/error/g),
    ).toHaveLength(2);
  });
});
