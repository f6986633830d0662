import { describe, expect, it } from "vitest";
import { link } from "../../src/link/link.js";
import { archive, def, failure, laidOut, linked, object, RAM } from "./harness.js";

const TEXT_AND_DATA = "nop; .data; .word 1, 2; .section .bss; .skip 16";
const MEMORY = "MEMORY { rom (rx) : ORIGIN = 0x1000, LENGTH = 4K  ram (w!x) : org = 0x2000000, l = 64K }";

describe("expressions", () => {
  it.each([
    ["1 + 2 * 3", 7],
    ["(1 + 2) * 3", 9],
    ["10 - 3 - 2", 5],
    ["1 << 2 + 1", 8],
    ["6 & 3 | 8 ^ 1", 11],
    ["-7 / 2", 0xfffffffd],
    ["-7 % 4", 0xfffffffd],
    ["~0 >> 60", 15],
    ["-1 > 0", 1],
    ["!0 + !5", 1],
    ["1 < 2 == 2 >= 2", 1],
    ["0 || 2 && 3", 1],
    ["0 ? 1 : 0 ? 2 : 3", 3],
    ["1 ? 5 : missing", 5],
    ["2K + 1m + 0x10k", 2048 + 0x100000 + 0x4000],
    ["010 + 10h + 10o + 10b + 10d", 8 + 16 + 8 + 2 + 10],
    ["MAX(3, 9) - MIN(3, 9)", 6],
    ["ALIGN(13, 8)", 16],
    ["LOG2CEIL(1025)", 11],
    ["DEFINED(missing) + 2 * DEFINED(f)", 2],
    ["CONSTANT(MAXPAGESIZE)", 0x10000],
    ['SEGMENT_START("text-segment", 12)', 12],
    ["ADDR(.text) + SIZEOF(.text) + ALIGNOF(.text)", 0x100 + 4 + 4],
    ["ALIGN(0x40) + NEXT(8)", 0x140 + 0x108],
    ["4/*four*/+ALIGN(2/*bytes*/)", 0x108],
  ])("%s is %d", (expression, value) => {
    expect(
      laidOut(`.text 0x100 : { *(.text) } x = ${expression};`, [`.align 4; ${def("f")} nop`]).address("x"),
    ).toBe(value);
  });

  it("takes a number inside a section as an offset, unless it is ABSOLUTE", () => {
    const { address } = laidOut(".text 0x100 : { *(.text) a = 8; b = ABSOLUTE(8); . = 0x20; c = .; }", [
      "nop",
    ]);
    expect(["a", "b", "c"].map(address)).toEqual([0x108, 8, 0x120]);
  });

  it("updates with compound operators", () => {
    expect(
      linked([], {
        script: "x = 6; x += 2; x <<= 2; x -= 2; x /= 3; x *= 2; x |= 1; x &= 7; x >>= 1;",
      }).address("x"),
    ).toBe(2);
  });

  it("follows forward references", () => {
    expect(
      laidOut(".a 0 : { LONG(x) } x = y + 1; y = ADDR(.b); .b 0x40 : { LONG(0) }", []).words(".a"),
    ).toEqual([0x41]);
  });

  it("lets a keyword be a symbol's name, and any name be quoted", () => {
    const { address } = linked([], { script: 'MAX = 3; INPUT = MAX; "a b" = INPUT + 1;' });
    expect(address("a b")).toBe(4);
  });

  it("lets an object or --defsym override a default made with DEFINED", () => {
    const script = "size = DEFINED(size) ? size : 5;";
    expect(linked([], { script }).address("size")).toBe(5);
    expect(linked([".global size; size = 6"], { script }).address("size")).toBe(6);
    expect(linked([], { script, defsyms: { size: 7 } }).address("size")).toBe(7);
  });
});

describe("PROVIDE", () => {
  const script = "PROVIDE(a = b + 1); PROVIDE(b = 4); PROVIDE_HIDDEN(idle = missing);";

  it("defines what is used, also by another PROVIDE, and nothing else", () => {
    expect(["a", "b", "idle"].map(linked([".word a"], { script }).address)).toEqual([5, 4, undefined]);
  });

  it("gives way to an object", () => {
    expect(linked([".word a", ".global b; b = 9"], { script }).address("a")).toBe(10);
  });
});

describe("input rules", () => {
  const pieces = (...names: string[]) =>
    names.map((name) => `.section ${name},"a"; .ascii "${name.at(-1)}"`).join("\n");
  const order = (rules: string, inputs: Parameters<typeof laidOut>[1]) =>
    laidOut(`.out : { ${rules} } /DISCARD/ : { *(*) }`, inputs).text(".out");

  it.each([
    ["*(.x.*)", "bac1"],
    ["*(.x.a .x.b)", "ba"],
    ["*(.x.a) *(.x.b)", "ab"],
    ["*(.x.a, .x.c)", "ac"],
    ["*(.x.[a-b])", "ba"],
    ["*(.x.[!a-b])", "c1"],
    ["*(.?.1)", "1"],
    ["*(SORT(.x.*))", "1abc"],
    ["b.o(.x.*) *(.x.*)", "c1ba"],
    ["b.o", "c1"],
    ["*(EXCLUDE_FILE(*a.o) .x.*)", "c1"],
    ["EXCLUDE_FILE(b.o) *(.x.a .x.c)", "a"],
    ["[ .x.c .x.a ]", "ac"],
    ["KEEP(*(.x.c)) SORT(CONSTRUCTORS) CONSTRUCTORS", "c"],
  ])("%s selects %s", (rules, expected) => {
    expect(order(rules, [pieces(".x.b", ".x.a"), pieces(".x.c", ".x.1")])).toBe(expected);
  });

  it("sort by priority as numbers, and by file name", () => {
    expect(order("*(SORT_BY_INIT_PRIORITY(.i.*))", [pieces(".i.100", ".i.21", ".i.3")])).toBe("310");
    expect(order("SORT(*)(.x.*)", [object("z.o", pieces(".x.a")), pieces(".x.b")])).toBe("ba");
  });

  it("sort by alignment, largest first", () => {
    expect(
      order("*(SORT_BY_ALIGNMENT(.x.*))", [`${pieces(".x.a")}\n.section .x.b,"a"; .align 2; .ascii "bb"`]),
    ).toBe("bba");
  });

  it("select by archive, member and folder", () => {
    const inputs = [
      object("dir/a.o", pieces(".x.a")),
      { ...archive("lib/libc.a", { "m.o": pieces(".x.m"), "n.o": pieces(".x.n") }), wholeArchive: true },
    ];
    expect(order("*libc.a:n.o(.x.*) :*(.x.*) *libc.a:(.x.*)", inputs)).toBe("nam");
    expect(order("dir/*.o(.x.*)", inputs)).toBe("a");
  });

  it("select by flags", () => {
    expect(
      order("INPUT_SECTION_FLAGS(SHF_ALLOC & !SHF_WRITE) *(.x.*)", [
        `${pieces(".x.a")}\n.section .x.w,"aw"; .byte 0`,
      ]),
    ).toBe("a");
  });

  it("choose between ONLY_IF_RO and ONLY_IF_RW", () => {
    expect(
      laidOut(".ro : ONLY_IF_RO { *(.data) } .rw : ONLY_IF_RW { *(.data) }", [".data; .word 1"]).names,
    ).toEqual([".rw"]);
  });
});

describe("output sections", () => {
  it("hold data statements, big-endian and unaligned", () => {
    expect(laidOut(".d : { BYTE(1) SHORT(0x203) LONG(-2) QUAD(0x1122334455) }", []).hex(".d")).toBe(
      "010203fffffffe0000001122334455",
    );
  });

  it.each([
    ["{ BYTE(1) . += 5; } =0xabcd", "01abcdabcdab"],
    ["{ BYTE(1) . += 5; } =1+1", "010000000200"],
    ["{ . += 1; FILL(0x77) . += 2; BYTE(1) }", "00777701"],
  ])("fill their gaps: %s", (body, bytes) => {
    expect(laidOut(`.d : ${body}`, []).hex(".d")).toBe(bytes);
  });

  it("are aligned by ALIGN, and their inputs by SUBALIGN", () => {
    const { section } = laidOut(". = 1; .data : ALIGN(32) SUBALIGN(8) { *(.data) }", [
      ".data; .byte 1",
      ".data; .byte 2",
    ]);
    expect(section(".data")).toMatchObject({ address: 32, size: 9 });
  });

  it("store nothing with NOLOAD, and take no memory with COPY", () => {
    const { elf } = laidOut(".data 0x100 (NOLOAD) : { *(.data) } .info (COPY) : { LONG(1) }", [
      ".data; .word 1",
    ]);
    expect(elf.segments).toMatchObject([{ address: 0x100, memorySize: 4, data: new Uint8Array() }]);
  });

  it("reserve memory by moving the location counter", () => {
    expect(laidOut(".stack 0x100 : { . += 4K; top = .; }", []).elf.segments).toMatchObject([
      { address: 0x100, memorySize: 4096 },
    ]);
  });

  it("vanish when empty, without aligning what follows", () => {
    const { names, address } = laidOut(". = 1; .none : ALIGN(16) { *(.none) } x = .;", []);
    expect([names, address("x")]).toEqual([[], 1]);
  });

  it("move with -Ttext and --section-start", () => {
    const { section } = linked([TEXT_AND_DATA], { sectionStarts: { ".text": 0x400, ".bss": RAM } });
    expect([".text", ".data", ".bss"].map((name) => section(name).address)).toEqual([0x400, 0x404, RAM]);
  });

  it("share an address in an OVERLAY, and are loaded one after another", () => {
    const script =
      "OVERLAY 0x100 : AT(0x800) { .one { *(.one) } .two { *(.two) } } after = .; stop = __load_stop_two;";
    const image = laidOut(script, ['.section .one,"a"; .skip 12; .section .two,"a"; .skip 4']);
    expect([
      image.section(".two").address,
      image.loadAddress(".two"),
      image.address("after"),
      image.address("stop"),
    ]).toEqual([0x100, 0x80c, 0x10c, 0x810]);
  });

  it("go in the segments that PHDRS declares", () => {
    const script =
      "PHDRS { code PT_LOAD FLAGS(5); rest PT_LOAD AT(0x900); } SECTIONS { .text : { *(.text) } :code .data : { *(.data) } :rest .bss : { *(.bss) } }";
    expect(linked([TEXT_AND_DATA], { script }).elf.segments).toMatchObject([
      { flags: 5, sections: [0] },
      { loadAddress: 0x900, sections: [1, 2] },
    ]);
  });
});

describe("memory regions", () => {
  const script = `${MEMORY} REGION_ALIAS("code", rom); SECTIONS {
    .text : { *(.text) } > code
    .data : { *(.data) } > ram AT> rom
    .bss : { *(.bss) } > ram
    source = LOADADDR(.data); top = ORIGIN(ram) + LENGTH(ram); }`;

  it("place data in RAM and its copy in ROM", () => {
    const { address, elf } = linked([TEXT_AND_DATA], { script });
    expect([address("source"), address("top")]).toEqual([0x1004, RAM + 0x10000]);
    expect(elf.segments.map((segment) => [segment.address, segment.loadAddress, segment.memorySize])).toEqual(
      [
        [0x1000, 0x1000, 4],
        [RAM, 0x1004, 8],
        [RAM + 8, RAM + 8, 16],
      ],
    );
  });

  it("report their usage, copies included", () => {
    expect(linked([TEXT_AND_DATA], { script }).regions.map(({ used }) => used)).toEqual([12, 24]);
  });

  it("take sections by their attributes", () => {
    const { section } = linked([TEXT_AND_DATA], { script: MEMORY });
    expect([section(".text").address, section(".data").address]).toEqual([0x1000, RAM]);
  });

  it("are sized by --defsym and by symbols that the script defines later", () => {
    const sized = "MEMORY { ram : ORIGIN = base, LENGTH = DEFINED(size) ? size : 1K } base = 0x40;";
    expect(linked([], { script: sized, defsyms: { size: 64 } }).regions).toEqual([
      { name: "ram", origin: 0x40, length: 64, used: 0 },
    ]);
  });

  it("need not exist if nothing goes there", () => {
    expect(linked([], { script: `${MEMORY} SECTIONS { .fast : { *(.fast) } > cache }` }).names).toEqual([]);
  });
});

describe("orphans", () => {
  const statements =
    ".text : { *(.text) } end_of_text = .; . = ALIGN(0x100); .data : { *(.data) } .bss : { *(.bss) }";
  const source = `${TEXT_AND_DATA}; .section .more_bss,"aw",@nobits; .skip 4; .section .more_data,"aw"; .word 1; .section .table,"a"; .word 2; .section .notes; .word 3`;

  it("follow the last section of their kind, after its symbols and before the next alignment", () => {
    const { names, address, section } = laidOut(statements, [source]);
    expect(names).toEqual([".text", ".table", ".data", ".more_data", ".bss", ".more_bss", ".notes"]);
    expect([address("end_of_text"), section(".table").address, section(".notes").address]).toEqual([4, 4, 0]);
  });

  it("join an output section of their name", () => {
    expect(laidOut(".data : { LONG(9) }", [".data; .word 1"]).words(".data")).toEqual([9, 1]);
  });

  it("can be refused or discarded", () => {
    const script = `SECTIONS { ${statements} }`;
    expect(failure([source], { script, orphans: "error" })).toContain(
      "a.o: error: the script does not place '.table'",
    );
    expect(linked([source], { script, orphans: "discard" }).names).toEqual([".text", ".data", ".bss"]);
  });
});

describe("scripts that name files", () => {
  it("INCLUDE others at any level, from the library path or beside themselves", () => {
    const files = { "lib/memory.ld": "ram : ORIGIN = 8, LENGTH = 8", "rules.ld": "LONG(7)" };
    const script = 'MEMORY { INCLUDE memory.ld } SECTIONS { .d : { INCLUDE "rules.ld" } > ram }';
    expect(linked([], { script, files, libraryPaths: ["lib"] }).section(".d").address).toBe(8);
  });

  it("load STARTUP first, and INPUT and GROUP in their place", () => {
    const files = {
      "start.o": object("start.o", ".word 1").bytes,
      "in.o": object("in.o", ".word f").bytes,
      "lib/libg.a": archive("", { "g.o": `${def("g")} .word 4` }).bytes,
      "lib/libf.a": archive("", { "f.o": `${def("f")} .word g` }).bytes,
    };
    const script = "SEARCH_DIR(lib) INPUT(in.o) GROUP(-lg, AS_NEEDED(libf.a)) STARTUP(start.o)";
    expect(linked([".word 5"], { script, files }).words(".text")).toEqual([1, 8, 12, 4, 5]);
  });

  it("add to the default script when given as an input", () => {
    expect(
      linked([".word uart", { name: "board.ld", bytes: Buffer.from("uart = 0x1f800e0;") }]).words(".text"),
    ).toEqual([0x1f800e0]);
  });

  it("add to the default script with INSERT", () => {
    const script = "SECTIONS { .vectors : { *(.text.vectors) } } INSERT BEFORE .text;";
    expect(linked(['nop; .section .text.vectors,"ax"; nop'], { script }).section(".vectors").address).toBe(
      RAM,
    );
  });

  it.each([
    ["a byte-order mark and CRLF", Buffer.from("\ufeff/* é */\r\nx = 5;\r\n")],
    ["no-break spaces", Buffer.from("x\u00a0= 5;")],
    ["UTF-16", Buffer.from("\ufeffx = 5;", "utf16le")],
    ["Latin-1", Buffer.from("/* é */ x = 5;", "latin1")],
    ["the C preprocessor's line markers", Buffer.from('# 1 "board.lds"\nx = 5;')],
  ])("may have %s", (_, bytes) => {
    expect(link({ inputs: [], script: { name: "s.ld", bytes } }).image).toEqual(
      linked([], { script: "x = 5;" }).image,
    );
  });
});

describe("a faulty script", () => {
  it("is shown with its line and a caret", () => {
    expect(failure([], { script: "SECTIONS {\n  .text : { KEPP(*(.text)) }\n}" })).toMatchInlineSnapshot(`
      "test.ld:2:19: error: expected ')', but found '('
          2 |   .text : { KEPP(*(.text)) }
            |                   ^
      help: did you mean KEEP, for 'KEPP'?"
    `);
  });

  it.each([
    ["x = 1\ny = 2;", "test.ld:1:5: error: expected ';', but found 'y'"],
    ["SECTION { }", "did you mean SECTIONS"],
    ["SECTIONS { .text : { *(.text) }", "expected '}', but found the end"],
    ["x = 1 +;", "expected an expression, but found ';'"],
    ["x = 09;", "'09' is not a number"],
    ["x = MAX(1);", "MAX takes 2 operands"],
    ["/* open", "this comment has no end"],
    ['x = "open', "this string has no closing quote"],
    ["x = 1 / 0;", "division by zero"],
    ["size = 1; x = sise;", "did you mean 'size'?"],
    ["a = b; b = a;", "may depend on itself"],
    ["x = SIZEOF(.nothing);", "there is no output section '.nothing'"],
    ["x = LENGTH(nothing);", "there is no memory region 'nothing'"],
    [`${MEMORY} SECTIONS { .d : { LONG(0) } > rma }`, "did you mean 'ram'?"],
    ["MEMORY { a : o = 0, l = 8 a : o = 8, l = 8 }", "two memory regions named 'a'"],
    ["MEMORY { a : LENGTH = 8 }", "expected ORIGIN"],
    ["MEMORY { a : o = 0, l = 8 } SECTIONS { .d : { LONG(0) } }", "no memory region is given for '.d'"],
    ['ASSERT(1 > 2, "too small")', "test.ld:1:1: error: too small"],
    ['SECTIONS { .d : { LONG(0) . = ASSERT(. == 0, "not first"); } }', "error: not first"],
    ["SECTIONS { .d 0x10 : { . += 8; . = 4; } }", "cannot move backwards, from 0x00000018 to 0x00000014"],
    ["SECTIONS { .d : { . += SIZEOF(.d) + 1; } }", "the layout does not settle: section '.d'"],
    ["SECTIONS { .d 0xfffffffe : { LONG(0) } }", "'.d' does not fit in the 32-bit address space"],
    ["SECTIONS { .d : { LONG(0) . += 1 << 31; } }", "more than the limit of 256M"],
    ['OUTPUT_FORMAT("elf32-littlearm")', "this linker writes 32-bit SPARC ELF"],
    ["INCLUDE missing.ld", "cannot find 'missing.ld'"],
    ["INCLUDE self.ld", "does 'self.ld' include itself?"],
    ["INPUT(input.ld)", "more than 10 deep"],
    [`x = ${"(".repeat(5000)}1${")".repeat(5000)};`, "exceeds the limit"],
    [`x = ${"1+".repeat(50000)}1;`, "exceeds the limit"],
  ])("%#: says what is wrong", (script, message) => {
    const files = {
      "self.ld": "INCLUDE self.ld INCLUDE self.ld",
      "input.ld": "INPUT(input.ld input.ld input.ld input.ld)",
    };
    expect(failure([], { script, files })).toContain(message);
  });
});
