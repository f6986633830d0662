import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { assemble } from "../../src/asm/assemble.js";
import { hexDigits } from "../../src/base/units.js";
import { writeArchive } from "../../src/elf/archive.js";
import { readLineTable } from "../../src/elf/line-table.js";
import { findSection } from "../../src/elf/model.js";
import { readElf } from "../../src/elf/read.js";
import { diskFiles } from "../../src/cli/host.js";
import { link } from "../../src/link/link.js";
import type { LinkOptions } from "../../src/link/options.js";
import { DEFAULT_SCRIPT_TEXT } from "../../src/link/script/default-script.js";
import { ROOT, scratchFolder, utf8 } from "../support/files.js";
import { binutil, describeWith, gcc, gnuAs, gnuLd, peer } from "../support/peers.js";
import { essenceOf } from "./compare.js";
import { def, failure, object, tryLink } from "./harness.js";
import { randomLink } from "./random-link.js";

type File = { name: string; bytes: Uint8Array };

const read = (folder: string, name: string): File => ({ name, bytes: readFileSync(join(folder, name)) });
const folderWith = (files: File[]) =>
  scratchFolder(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));

/** Links with both tools, requires the same image, and gives ours with the folder that holds it. */
function expectSameImage(inputs: File[], script = DEFAULT_SCRIPT_TEXT, options: Partial<LinkOptions> = {}) {
  const scriptFile = { name: "s.ld", bytes: utf8(script) };
  const folder = folderWith([...inputs, scriptFile]);
  gnuLd(
    ["-T", "s.ld", ...inputs.map(({ name }) => name), ...(options.gcSections ? ["--gc-sections"] : [])],
    folder,
  );
  const { image = new Uint8Array(), diagnostics } = link({ inputs, script: scriptFile, ...options });
  expect(diagnostics).toEqual([]);
  const elf = readElf(image, "ours");
  expect(essenceOf(elf)).toEqual(essenceOf(readElf(read(folder, "a.out").bytes, "a.out")));
  writeFileSync(join(folder, "ours.elf"), image);
  return { elf, folder };
}

const C_SOURCES = {
  "main.c": `extern const char *describe(int); extern double scale(double); extern int missing(void) __attribute__((weak));
    int shared, counts[10]; char flag; static int calls = 3;
    static void release(int *p) { shared = *p; }
    int unused(int x) { return *describe(x) + *"unused orbit"; }
    int _start(int n) {
      int guard __attribute__((cleanup(release))) = calls++;
      for (int i = 0; i < n; i++) counts[i & 7] += *describe(i) + (int)scale(i + 0.5);
      return missing ? missing() : flag + "low orbit"[n];
    }`,
  "util.c": `int shared; long long total; __thread int mine = 1, zeroed;
    double scale(double x) { total++; return x * 0.5 + 1e10; }
    double dead(double x) { return x * 1e10 + 2.25; }
    const char *describe(int code) {
      switch (code) { case 0: return "orbit"; case 1: return "very low orbit"; case 2: mine++; case 3: zeroed++; case 5: shared++; case 6: return ""; }
      return "low orbit";
    }`,
};

const SUPPORT = `${def("__gcc_personality_v0")} ${def("_Unwind_Resume")} nop`;

function compiled(...flags: string[]) {
  const folder = scratchFolder(C_SOURCES);
  gcc(["-c", ...flags, ...Object.keys(C_SOURCES)], folder);
  return [
    read(folder, "main.o"),
    { name: "util.a", bytes: writeArchive([read(folder, "util.o"), object("support.o", SUPPORT)]) },
  ];
}

const SCRIPT_WITH_TLS = DEFAULT_SCRIPT_TEXT.replace(
  "  .data :",
  "  .tdata : { *(.tdata*) } .tbss : { *(.tbss*) }\n  .data :",
);

describeWith(["binutils"], "beside GNU ld", () => {
  it.each(Array.from({ length: 60 }, (_, index) => 1000 + index))(
    "random objects and script %d give the same image",
    (seed) => {
      const { inputs, script, gcSections } = randomLink(seed);
      expectSameImage(inputs, script, { gcSections });
    },
  );

  it.each(["integer", "float", "ieee", "mix", "system"])("the %s probe gives the same image", (probe) => {
    const folder = join(ROOT, "test/probes");
    const { object: bytes = new Uint8Array() } = assemble(read(folder, `${probe}.s`), {
      files: diskFiles,
      includePaths: [folder],
    });
    expectSameImage([{ name: "probe.o", bytes }], DEFAULT_SCRIPT_TEXT.replace("ENTRY(_start)", ""));
  });

  it("every relocation that GNU as writes gives the same bytes", () => {
    const folder = scratchFolder({
      "a.s": `${def("_start")} call far; ba far; fbe far; sethi %hi(x), %o0; or %o0, %lo(x), %o0; mov small, %o1; sethi small, %o2; ta small
        sethi %pc22(x), %o0; or %o0, %pc10(x), %o0; sll %o0, small, %o0
        .data; .word x, x - ., %r_disp32(x), %r_plt32(x); .half small, near - .; .byte small, near - ., 0; .uaword x; .uahalf small`,
      "b.s": `.global x, small; x = 0x87654321; small = 21; nop; ${def("far")} nop; .data; ${def("near")} .word 0`,
    });
    for (const name of ["a", "b"]) gnuAs([`${name}.s`, "-o", `${name}.o`], folder);
    expectSameImage([read(folder, "a.o"), read(folder, "b.o")]);
  });

  it("GNU ld takes our partial link, and makes what it would of the parts", () => {
    const parts = [
      object("a.o", `${def("_start")} call f; .data; d: .word d`, true),
      object("b.o", `${def("f")} l: set l, %o0; .data; .word l`, true),
    ];
    const partial = {
      name: "part.o",
      bytes: tryLink(parts, { relocatable: true }).image ?? new Uint8Array(),
    };
    const [joined, direct] = [expectSameImage([partial]).elf, expectSameImage(parts).elf];
    expect(essenceOf(joined)).toEqual(essenceOf(direct));
  });

  it("our archives are byte for byte those of GNU ar", () => {
    const members = [
      object("a.o", `${def("odd")} nop; .common c,4,4`),
      object("a-very-long-member-name.o", ".weak w; w: call u"),
      { name: "notes", bytes: utf8("x") },
    ];
    const folder = folderWith(members);
    binutil("ar", ["rcsD", "gnu.a", ...members.map(({ name }) => name)], folder);
    expect(Buffer.from(writeArchive(members))).toEqual(read(folder, "gnu.a").bytes);
  });
});

describeWith(["binutils", "gcc"], "C programs", () => {
  it.each([
    ["-O0 -gdwarf-2 -fcommon", false],
    ["-O1 -gdwarf-3 -fexceptions", false],
    ["-O2 -gdwarf-4 -ffunction-sections -fdata-sections -fexceptions", true],
    ["-O3 -g3 -fcommon -ffunction-sections -fasynchronous-unwind-tables", true],
    ["-Os -gdwarf-5 -ffunction-sections -fdata-sections", true],
  ])("built with %s give GNU ld's image and addr2line's lines", (flags, gcSections) => {
    const { elf, folder } = expectSameImage(compiled("-fcommon", ...flags.split(" ")), SCRIPT_WITH_TLS, {
      gcSections,
    });
    const { address, size } = findSection(elf, ".text") ?? expect.fail("no code");
    const addresses = Array.from({ length: size / 4 }, (_, index) => address + 4 * index).filter((at) =>
      readLineTable(elf).at(at),
    );
    const theirs = binutil(
      "addr2line",
      ["-s", "-e", "ours.elf", ...addresses.map((at) => hexDigits(at))],
      folder,
    );
    const ours = addresses
      .map((at) => readLineTable(elf).at(at))
      .map((row) => `${row?.file.split("/").at(-1)}:${row?.line}\n`);
    expect(ours.length).toBeGreaterThan(size / 4 - 16);
    expect(ours.join("")).toBe(theirs.replace(/ \(discriminator \d+\)/g, ""));
  });

  it.each([
    ["-m64", "this file is 64-bit"],
    ["-m32 -mcpu=ultrasparc -mv8plus", "this file is for SPARC V8+"],
    ["-m32 -mcpu=v7 -fpic", "this file is position-independent"],
  ])("built with %s are refused, with the flags to use", (flags, cause) => {
    const folder = scratchFolder({ "a.c": "extern int x; int f(int a) { return a ? x : 3; }" });
    binutil("gcc-12", ["-c", "-O2", ...flags.split(" "), "a.c"], folder);
    expect(failure([read(folder, "a.o")])).toMatch(
      new RegExp(`^a.o: error: ${cause.replace("+", "\\+")}.*\nhelp: .*-m32 -mcpu=v7 -fno-pie`),
    );
  });

  it.each(["-gz=zlib", "-Wa,--compress-debug-sections=zlib-gnu"])(
    "built with %s link without their debug data",
    (flag) => {
      const { image, messages } = tryLink(compiled("-g", "-fcommon", flag));
      expect(messages).toContain("main.o: warning: the debug sections are compressed, and are left out");
      expect(
        readElf(image ?? new Uint8Array(), "ours").sections.filter(({ name }) => name.includes("debug")),
      ).toEqual([]);
    },
  );

  it("built for V8 are warned about", () => {
    const folder = scratchFolder({ "a.c": "int f(int a, int b) { return a * b; }" });
    gcc(["-c", "-O2", "-mcpu=v8", "a.c"], folder);
    expect(tryLink([read(folder, "a.o")]).messages).toContain(
      "warning: this object uses SPARC V8 instructions (multiply)",
    );
  });
});

describeWith(["gcc", "gdb"], "GDB", () => {
  it("finds the right routine and line in PROM, where removed code would also be", () => {
    const inputs = compiled("-O1", "-g", "-fcommon", "-ffunction-sections");
    const { image = new Uint8Array() } = link({ inputs, gcSections: true, sectionStarts: { ".text": 0 } });
    const commands = ["info line *4", "info line *12", "info line dead"].flatMap((command) => [
      "-ex",
      command,
    ]);
    const output = peer(
      "gdb-multiarch",
      ["-nx", "-batch", "ours.elf", ...commands],
      folderWith([{ name: "ours.elf", bytes: image }]),
    );
    expect(output).toMatch(
      /^(Line [56] of "main.c" starts at address 0x\w+ <_start.*\n){2}.*0xfe000000 <dead>/,
    );
  });
});
