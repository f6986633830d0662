import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { collecting, type Diagnostic, hasErrors } from "../../src/base/diagnostics.js";
import { readLineTable } from "../../src/elf/line-table.js";
import { readLinkRecord } from "../../src/elf/link-record.js";
import { readNotes } from "../../src/elf/notes.js";
import { readElf } from "../../src/elf/read.js";
import { SymbolIndex } from "../../src/elf/symbol-index.js";
import { writeArchive } from "../../src/elf/archive.js";
import { link } from "../../src/link/link.js";
import type { LinkOptions } from "../../src/link/options.js";
import { DEFAULT_SCRIPT_TEXT } from "../../src/link/script/default-script.js";
import { utf8 } from "../support/files.js";
import { def, linked, object } from "./harness.js";

/** FUZZ_RUNS=100000 makes a longer run of the same tests. */
const RUNS = { seed: 32, numRuns: Number(process.env.FUZZ_RUNS ?? 400) };

const sample = object(
  "sample.o",
  `${def("_start")} .cfi_startproc; call f; set .Ltext, %o0; .cfi_endproc
  .section .text.f,"axG",@progbits,f,comdat; ${def("f")} retl; nop
  .section .rodata.str1.1,"aMS",@progbits,1; .Ltext: .asciz "text"; .asciz "ext"
  .data; .weak w; .word w, c; .common c,8,8`,
  true,
);

const SCRIPT = `${DEFAULT_SCRIPT_TEXT}
MEMORY { rom (rx) : ORIGIN = 0 , LENGTH = 1M ram (rw) : ORIGIN = 0x2000000 , LENGTH = 1M } REGION_ALIAS ( "r" , rom )
PHDRS { all PT_LOAD FLAGS ( 7 ) ; } NOCROSSREFS ( .a .b )
SECTIONS { OVERLAY 0x2010000 : AT ( 0x8000 ) { .a { LONG ( 1 ) } .b { FILL ( 0x90 ) . += 4 ; } } > ram :all
  .c ( NOLOAD ) : SUBALIGN ( 4 ) { EXCLUDE_FILE ( x.o ) * ( SORT ( .c* ) ) x = . ? MAX ( SIZEOF ( .a ) , - 1 ) : 2 << 3 ; } > r AT > rom = 0
  ASSERT ( DEFINED ( x ) , "x" ) }`;

/** The bytes with a few overwritten, often by extremes, and sometimes cut short. */
const damaged = (bytes: Uint8Array) =>
  fc
    .tuple(
      fc.array(
        fc.tuple(
          fc.noBias(fc.nat(bytes.length - 1)),
          fc.oneof(fc.nat(255), fc.nat(12), fc.constantFrom(0x7f, 0x80, 0xff)),
        ),
        { minLength: 1, maxLength: 5 },
      ),
      fc.noBias(fc.nat(10 * bytes.length)),
    )
    .map(([changes, length]) => {
      const copy = bytes.slice();
      for (const [at, value] of changes) copy[at] = value;
      return copy.subarray(0, length);
    });

/** Any input gives an error or a file that can be read, and never an exception. */
function expectVerdict(options: LinkOptions) {
  const { image, diagnostics } = link({ map: "with-references", record: true, ...options });
  expect(hasErrors(diagnostics)).toBe(image === undefined);
  if (image) readElf(image, "output");
}

describe("damaged input", () => {
  it("objects", () => {
    const mode = fc.constantFrom({}, { gcSections: true }, { relocatable: true });
    fc.assert(
      fc.property(damaged(sample.bytes), mode, (bytes, options) =>
        expectVerdict({ inputs: [{ name: "a.o", bytes }], ...options }),
      ),
      RUNS,
    );
  });

  it("archives", () => {
    const bytes = writeArchive([
      { ...object("f.o", `${def("g")} call h`), name: "a-member-with-a-long-name.o" },
      object("h.o", `${def("h")} nop`),
    ]);
    fc.assert(
      fc.property(damaged(bytes), (bytes) =>
        expectVerdict({ inputs: [{ name: "lib.a", bytes }], entry: "g" }),
      ),
      RUNS,
    );
  });

  it("scripts, by word", () => {
    const words = SCRIPT.split(/\s+/);
    const word = fc.noBias(fc.nat(words.length - 1));
    const extreme = fc.constantFrom(
      "",
      "0xffffffff",
      "0xffffffffffffffff",
      "1<<40",
      "__proto__",
      "constructor",
    );
    const changes = fc.array(
      fc.tuple(
        word,
        fc.oneof(
          word.map((at) => words[at]),
          extreme,
        ),
      ),
      { minLength: 1, maxLength: 3 },
    );
    expect(linked([sample], { script: SCRIPT }).names).toContain(".a");
    fc.assert(
      fc.property(changes, (replacements) => {
        const changed = Object.assign([...words], Object.fromEntries(replacements));
        expectVerdict({ inputs: [sample], script: { name: "s.ld", bytes: utf8(changed.join(" ")) } });
      }),
      RUNS,
    );
  });

  it("scripts, by byte", () => {
    fc.assert(
      fc.property(damaged(utf8(SCRIPT)), (bytes) =>
        expectVerdict({ inputs: [sample], script: { name: "s.ld", bytes } }),
      ),
      RUNS,
    );
  });

  it("images, with their symbols, lines, notes and link record", () => {
    const image =
      linked([sample], { record: true, sectionStarts: { ".text": 0x80 } }).image ?? new Uint8Array();
    fc.assert(
      fc.property(damaged(image), (bytes) => {
        const diagnostics: Diagnostic[] = [];
        const read = collecting(diagnostics, () => {
          const elf = readElf(bytes, "image");
          return [
            new SymbolIndex(elf).describe(0x80),
            readLineTable(elf).at(0x80),
            readNotes(elf, "image"),
            readLinkRecord(elf, "image"),
          ];
        });
        expect(diagnostics.map(({ span }) => span?.file)).toEqual(read ? [] : ["image"]);
      }),
      RUNS,
    );
  });

  it("an object cut short at any length is an error that names it", () => {
    for (let length = 0; length < sample.bytes.length; length += 7) {
      const { diagnostics } = link({ inputs: [{ name: "cut.o", bytes: sample.bytes.subarray(0, length) }] });
      expect(diagnostics).toMatchObject([{ severity: "error", span: { file: "cut.o" } }]);
    }
  });
});
