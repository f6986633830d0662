import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ByteWriter } from "../../src/base/bytes.js";
import { DiagnosticError } from "../../src/base/diagnostics.js";
import { renderDiagnostic } from "../../src/base/render-diagnostic.js";
import { writeFlat } from "../../src/loader/flat-formats.js";
import { loadProgram } from "../../src/loader/load.js";
import { erc32 } from "../support/cli.js";
import { scratchFolder, utf8 } from "../support/files.js";
import { binutil, describeWith, gnuAs, gnuLd } from "../support/peers.js";

const plain = ({ segments, entry }) => ({ entry, segments: segments.map((s) => [s.address, [...s.bytes]]) });
const NOPS = {
  segments: [{ address: 0x02000000, bytes: Uint8Array.of(1, 0, 0, 0, 1, 0, 0, 0) }],
  entry: 0x02000000,
};
const text = (format) => new TextDecoder().decode(writeFlat(NOPS, format));

function problem(content) {
  try {
    loadProgram(typeof content === "string" ? utf8(content) : content, "in");
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return renderDiagnostic(thrown.diagnostics[0]);
    throw thrown;
  }
}

describeWith(["binutils"], "beside GNU objcopy", () => {
  // The data crosses a 64 KiB boundary, and the first segment covers the ELF headers.
  const source =
    '.text; nop; .global _start; _start: ba .; nop; .data; .rept 9; .ascii "abcdefg"; .endr; .bss; .skip 9\n';

  function linked() {
    const folder = scratchFolder({ "a.s": source });
    gnuAs(["a.s", "-o", "a.o"], folder);
    gnuLd(["-Ttext=0x02000100", "-Tdata=0x0200ffe7", "a.o", "-o", "a.elf"], folder);
    return [folder, (name) => readFileSync(`${folder}/${name}`)];
  }

  it.each(["srec", "ihex"])("its %s loads as the ELF image does", (format) => {
    const [folder, read] = linked();
    binutil("objcopy", ["-O", format, "a.elf", "flat"], folder);
    const program = plain(loadProgram(read("a.elf"), "a.elf"));
    expect(program.segments.map(([address]) => address)).toEqual([0x02000100, 0x0200ffe7]);
    expect(plain(loadProgram(read("flat"), "flat"))).toEqual(program);
  });

  it.each(["srec", "ihex", "binary"])("our %s holds the bytes that it gives", (format) => {
    const [folder, read] = linked();
    expect(erc32(["convert", "a.elf", "-O", format, "-o", "flat"], { cwd: folder }).status).toBe(0);
    binutil("objcopy", ["-I", format, "-O", "binary", "flat", "ours"], folder);
    binutil("objcopy", ["-O", "binary", "a.elf", "theirs"], folder);
    expect(read("ours").equals(read("theirs"))).toBe(true);
  });
});

describe.each(["srec", "ihex"])("%s", (format) => {
  it.each([
    ["a mark", (clean) => utf8(`\ufeff${clean}`)],
    ["UTF-16", (clean) => Buffer.from(`\ufeff${clean}`, "utf16le")],
    [
      "lower case and blank lines",
      (clean) => utf8(`\n${clean.toLowerCase().replaceAll("\r", " \n")}`.trimEnd()),
    ],
  ])("loads the same with %s", (_, save) => {
    expect(plain(loadProgram(save(text(format)), "in"))).toEqual(plain(NOPS));
  });

  it("names the line of a wrong checksum", () => {
    expect(problem(text(format).replace("0100000001", "0100000002"))).toMatch(
      /^in:2:\d+: error: the checksum is/,
    );
  });

  it("notices a missing end", () => {
    expect(problem(text(format).replace(/.*\r\n$/, ""))).toContain("no end record");
  });

  it("refuses two records for one address", () => {
    expect(problem(text(format).repeat(2))).toContain("0x02000000 is given contents twice");
  });

  it("never loads other bytes when one character is damaged", () => {
    const clean = text(format);
    fc.assert(
      fc.property(fc.nat(clean.length - 1), fc.constantFrom(..."089AFG: "), (at, character) => {
        // An S-record's type digit is outside its checksum.
        fc.pre(clean[at - 1] !== "S");
        const damaged = clean.slice(0, at) + character + clean.slice(at + 1);
        if (!problem(damaged)) expect(plain(loadProgram(utf8(damaged), "in"))).toEqual(plain(NOPS));
      }),
      { seed: 5, numRuns: 400 },
    );
  });
});

it("loads a raw binary at the start of RAM, or where it is told", () => {
  const binary = writeFlat(NOPS, "binary");
  expect(plain(loadProgram(binary, "in"))).toEqual(plain(NOPS));
  expect(loadProgram(binary, "in", { address: 0 }).entry).toBe(0);
});

it("loads a.out text and data at the entry, and notices a cut", () => {
  const writer = new ByteWriter();
  for (const field of [0x01030107, 4, 4, 16, 0, 0x02000000, 0, 0]) writer.u32(field);
  const file = writer.bytes(NOPS.segments[0].bytes).finish();
  expect(plain(loadProgram(file, "in"))).toEqual(plain(NOPS));
  expect(problem(file.subarray(0, -1))).toContain("the a.out file is truncated");
});

it.each([
  ["", "the file is empty"],
  ["Some notes.\n", "this is not an image"],
  [new Uint8Array(64), "this is not an image"],
])("refuses %j", (content, message) => {
  expect(problem(content)).toContain(message);
});
