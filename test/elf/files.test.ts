import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readWord, writeWord } from "../../src/base/bytes.js";
import { BOARD_NOTE, decodeBoard } from "../../src/board/board-note.js";
import { readArchive, writeArchive } from "../../src/elf/archive.js";
import { SHF_ALLOC, SHF_GROUP, SHT_NOBITS, SHT_PROGBITS } from "../../src/elf/constants.js";
import { readLineTable } from "../../src/elf/line-table.js";
import { linkRecordSection, readLinkRecord, type RecordedSection } from "../../src/elf/link-record.js";
import {
  type ElfFile,
  findSection,
  makeSection,
  makeSymbol,
  NO_SYMBOL,
  SECTION_ABSOLUTE,
  SECTION_COMMON,
  SECTION_UNDEFINED,
} from "../../src/elf/model.js";
import { noteSection, readNotes } from "../../src/elf/notes.js";
import { readElf } from "../../src/elf/read.js";
import { R_SPARC_32, R_SPARC_HI22 } from "../../src/elf/relocations.js";
import { SymbolIndex } from "../../src/elf/symbol-index.js";
import { writeElf } from "../../src/elf/write.js";
import { def, linked, object, RAM } from "../link/harness.js";
import { ROOT, utf8 } from "../support/files.js";

const EMPTY: ElfFile = {
  type: "object",
  entry: 0,
  flags: 0,
  sections: [],
  symbols: [],
  segments: [],
  groups: [],
};

const SAMPLE: ElfFile = {
  ...EMPTY,
  sections: [
    makeSection({
      name: ".text.größe",
      type: SHT_PROGBITS,
      flags: SHF_ALLOC | SHF_GROUP,
      alignment: 4,
      data: new Uint8Array(8),
      relocations: [
        { offset: 0, type: R_SPARC_HI22, symbol: 2, addend: -4 },
        { offset: 4, type: R_SPARC_32, symbol: NO_SYMBOL, addend: 9 },
      ],
    }),
    makeSection({ name: ".bss", type: SHT_NOBITS, flags: 0x80000003, size: 1000, link: 0 }),
  ],
  symbols: [
    makeSymbol({ name: "local", section: 1, binding: "local", value: 4 }),
    makeSymbol({ name: "größe", section: 0, type: "function", size: 8, visibility: "hidden" }),
    makeSymbol({ name: "outside", section: SECTION_UNDEFINED, binding: "weak" }),
    makeSymbol({ name: "common", section: SECTION_COMMON, value: 8, size: 2 }),
    makeSymbol({ name: "top", section: SECTION_ABSOLUTE, value: 0xffffffff }),
  ],
  groups: [{ signature: 1, comdat: true, sections: [0] }],
};

describe("ELF files", () => {
  it("read back as they were written", () => {
    expect(readElf(writeElf(SAMPLE), "a.o")).toEqual(SAMPLE);
  });

  it("are written with local symbols first, and their relocations follow", () => {
    const { symbols, sections } = readElf(
      writeElf({ ...SAMPLE, symbols: SAMPLE.symbols.toReversed() }),
      "a.o",
    );
    expect(symbols[0].name).toBe("local");
    expect(symbols[sections[0].relocations[0].symbol].name).toBe("outside");
  });

  it("that are images are written again byte for byte", () => {
    const { image, elf } = linked(["nop; .data; .word 1; .section .bss; .skip 8"], { record: true });
    expect(writeElf(elf)).toEqual(image);
  });

  it.each([
    [0, 0, "this is not an ELF file"],
    [4, 2, "this file is 64-bit"],
    [5, 1, "this file is little-endian"],
    [19, 18, "this file is for SPARC V8+"],
    [19, 8, "for another processor (mips)"],
    [17, 3, "a shared library"],
    [32, 1, "its header tables run past its end"],
    [47, 0, "entries of the wrong size"],
    [51, 1, "section 1 should be a string table"],
  ])("with byte %d set to %d are refused: %s", (at, value, message) => {
    expect(() => readElf(writeElf(SAMPLE).with(at, value), "a.o")).toThrow(message);
  });

  it("never show an object's relocations as a section, whatever their flags", () => {
    const bytes = writeElf(SAMPLE);
    writeWord(bytes, readWord(bytes, 32) + 3 * 40 + 8, SHF_ALLOC);
    expect(readElf(bytes, "a.o")).toEqual(SAMPLE);
  });

  it("with a relocation outside its section are refused", () => {
    const sections = [
      { ...SAMPLE.sections[0], relocations: [{ offset: 5, type: R_SPARC_32, symbol: 0, addend: 0 }] },
      SAMPLE.sections[1],
    ];
    expect(() => readElf(writeElf({ ...SAMPLE, sections }), "a.o")).toThrow("a relocation lies outside");
  });

  it("with sections that share their bytes are refused, as each could be as large as the file", () => {
    const bytes = writeElf({
      ...EMPTY,
      sections: [1000, 0, 0].map((size) =>
        makeSection({ name: ".a", type: SHT_PROGBITS, data: new Uint8Array(size) }),
      ),
    });
    const table = readWord(bytes, 32);
    for (const section of [2, 3]) bytes.copyWithin(table + 40 * section, table + 40, table + 80);
    expect(() => readElf(bytes, "a.o")).toThrow("its sections overlap");
  });

  it("with more sections than can be numbered are not written", () => {
    const sections = Array(0xff00).fill(SAMPLE.sections[1]);
    expect(() => writeElf({ ...EMPTY, sections })).toThrow("at most 65,279 are supported");
  });
});

describe("archives", () => {
  const members = [
    { name: "a name that is far too long.o", bytes: writeElf(SAMPLE) },
    { name: "odd.txt", bytes: utf8("abc") },
    { name: "é", bytes: utf8("") },
  ];

  it("read back with their members and an index of what those define", () => {
    const index = ["größe", "common", "top"].map((symbol) => ({ symbol, member: 0 }));
    expect(readArchive(writeArchive(members), "lib.a")).toEqual({ members, index });
  });

  it("may have BSD's long names", () => {
    const header = `${"#1/8".padEnd(48)}${"10".padEnd(10)}\`\n`;
    expect(readArchive(utf8(`!<arch>\n${header}long.o\0\0hi`), "lib.a").members).toEqual([
      { name: "long.o", bytes: utf8("hi") },
    ]);
  });

  it.each([
    [utf8("!<thin>\n"), "thin archives are not supported"],
    [writeArchive(members).subarray(0, 300), "runs past the end of the file"],
    [writeArchive(members).subarray(0, 30), "there is no member header at offset 8"],
  ])("%#: are refused with the cause", (bytes, message) => {
    expect(() => readArchive(bytes, "lib.a")).toThrow(message);
  });
});

describe("notes", () => {
  it("read back, whatever their padding", () => {
    const notes = [
      { owner: "ERC32", type: 7, data: utf8("abcde") },
      { owner: "GNU", type: 1, data: utf8("") },
    ];
    expect(readNotes({ ...EMPTY, sections: notes.map((note) => noteSection(".note", note)) })).toEqual(notes);
  });
});

describe("the link record", () => {
  const section: RecordedSection = {
    file: 0,
    name: ".text",
    output: 0,
    address: RAM,
    size: 4,
    reason: "reference",
    symbol: "f",
    from: -1,
  };
  const imageWith = (sections: RecordedSection[]) => ({
    ...EMPTY,
    sections: [linkRecordSection({ regions: [], files: [{ name: "a.o", runtime: true }], sections })],
  });

  it("of a newer release is refused", () => {
    const image = imageWith([section]);
    writeWord(image.sections[0].data, 20, 2);
    expect(() => readLinkRecord(image)).toThrow(
      "the link record has version 2, but this release reads up to 1",
    );
  });

  it("with a chain of reasons that loops is refused", () => {
    expect(readLinkRecord(imageWith([{ ...section, from: 1 }, section]))?.sections).toHaveLength(2);
    expect(() =>
      readLinkRecord(
        imageWith([
          { ...section, from: 1 },
          { ...section, from: 0 },
        ]),
      ),
    ).toThrow("damaged");
  });
});

describe("the symbol index", () => {
  const source = `alias: .type f,#function; ${def("f")} nop; inner: nop; .size f, 8; nop; bare: nop; nop; .data; d: .word 0`;

  it.each([
    [0, "f"],
    [4, "f+0x4"],
    [8, "0x02000008"],
    [16, "bare+0x4"],
    [20, "d"],
    [24, "0x02000018"],
    [-4, "0x01fffffc"],
  ])("describes offset %d of an image as %s", (offset, text) => {
    expect(new SymbolIndex(linked([source]).elf).describe(RAM + offset)).toBe(text);
  });

  it("tells the sections of an object apart", () => {
    const elf = readElf(object("a.o", source).bytes, "a.o");
    const describeStart = (name: string) =>
      new SymbolIndex(elf).describe(
        0,
        elf.sections.findIndex((section) => section.name === name),
      );
    expect([".text", ".data"].map(describeStart)).toEqual(["f", "d"]);
  });

  it("finds a global symbol rather than a local one of its name", () => {
    expect(new SymbolIndex(linked(["x: nop", `${def("x")} nop`, "x: nop"]).elf).addressOf("x")).toBe(RAM + 4);
  });
});

/** Written by release 0.1.0. They are never made again: every later release must still read them. */
describe("stored files", () => {
  const stored = (name: string) => ({
    name,
    bytes: new Uint8Array(readFileSync(join(ROOT, "test/elf/fixtures", name))),
  });

  it("an object and an archive still link, to the code of the stored image", () => {
    const { section } = linked([stored("main.o"), stored("support.a")], { gcSections: true });
    const { bytes, name } = stored("program.elf");
    expect(section(".text").data).toEqual(findSection(readElf(bytes, name), ".text")?.data);
  });

  it("an image still gives its lines, its board and its link record", () => {
    const { bytes, name } = stored("program.elf");
    const image = readElf(bytes, name);
    expect(readLineTable(image).at(RAM)).toMatchObject({ file: "main.s", line: 2 });
    expect(
      decodeBoard(readNotes(image).filter(({ type }) => type === BOARD_NOTE.type)[0].data, name).ramSize,
    ).toBe(512 * 1024);
    expect(readLinkRecord(image)).toMatchObject({
      files: [
        { name: "main.o", runtime: false },
        { name: "support.a(halt.o)", runtime: true },
      ],
      sections: [{ reason: "entry" }, { reason: "reference", symbol: "halt", from: 0 }],
    });
  });
});
