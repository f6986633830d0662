import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { memoryFiles } from "../../src/base/files.js";
import { readLineTable } from "../../src/elf/line-table.js";
import { runProgram } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { binutil, describeWith, gcc, gnuAs, gnuLd, peer } from "../support/peers.js";
import { elfOf, objectOf } from "./support.js";

const FILES = {
  "lib/inner.inc": "\t.macro inner\n\tnop\n\tnop\n\t.endm\n\tnop\n",
  "lib/pair.h": "#define PAIR(r) \\\n  inc r; dec r\n\tnop\n",
  "main.s": `\t.include "lib/inner.inc"
\t.macro outer
\tinner
\tset 0x12345678, %g1
\t.endm
\t.global start
\t.type start, #function
start:\touter
\t/* two
\t   lines */
\t.rept 2
\tnop
\t.endr
\t.irp x, 1, 2
\tmov \\x, %o0
\touter
\t.endr
\tnop; nop
\t.size start, . - start
\t.section .text.other, "ax"
\tretl
\t nop
`,
  "main.S":
    '#include "lib/pair.h"\n\n\t.global start\nstart:\tPAIR(%o0)\n#if 0\n\tunimp\n#endif\n\tretl\n\t nop\n',
};

/** What GNU addr2line says of each of an object's first words, once it is linked. */
function linesOf(folder: string, object: string, words: number) {
  gnuLd(["-Ttext=0", "-e", "0", "--unresolved-symbols=ignore-all", object, "-o", "image"], folder);
  const addresses = Array.from({ length: words }, (_, index) => (index * 4).toString(16));
  return binutil("addr2line", ["-f", "-e", "image", ...addresses], folder);
}

function writeOurs(folder: string, name: string, source: string) {
  writeFileSync(
    join(folder, "ours.o"),
    objectOf(source, { debug: true, directory: folder, files: memoryFiles(FILES) }, name),
  );
}

describeWith(["binutils"], "-g", () => {
  it("gives addr2line the same lines as GNU as, through macros, repeats and includes", () => {
    const folder = scratchFolder(FILES);
    gnuAs(["-g", "main.s", "-o", "gnu.o"], folder);
    writeOurs(folder, "main.s", FILES["main.s"]);
    const lines = linesOf(folder, "ours.o", 21);
    expect(lines).toContain("main.s:22");
    expect(lines).toBe(linesOf(folder, "gnu.o", 21));
  });

  it("writes DWARF that readelf finds nothing wrong with", () => {
    const folder = scratchFolder();
    writeOurs(folder, "main.s", FILES["main.s"]);
    const { stdout, stderr } = runProgram("sparc64-linux-gnu-readelf", ["--lint", "-aw", "ours.o"], {
      cwd: folder,
    });
    expect(stderr).not.toMatch(/debug|error/i);
    expect(stdout).toMatch(/DW_TAG_subprogram\)\s+<\w+>\s+DW_AT_name\s+: start/);
  });
});

describeWith(["binutils", "gcc"], "addr2line", () => {
  it("gives the same lines for a preprocessed source as after gcc", () => {
    const folder = scratchFolder(FILES);
    gcc(["-g", "-c", "main.S", "-o", "gnu.o"], folder);
    const expected = linesOf(folder, "gnu.o", 5);
    writeOurs(folder, "main.S", FILES["main.S"]);
    expect(linesOf(folder, "ours.o", 5)).toBe(expected);
    writeOurs(folder, "piped.s", gcc(["-E", "main.S"], folder));
    expect(linesOf(folder, "ours.o", 5)).toBe(expected);
  });

  it("gives the compiler's lines, not the assembly's, for compiled C", () => {
    const folder = scratchFolder();
    const source = gcc(["-O2", "-g", "-S", join(ROOT, "test/asm/programs/filter.c"), "-o", "-"]);
    writeFileSync(join(folder, "filter.s"), source);
    gnuAs(["--gdwarf-5", "filter.s", "-o", "gnu.o"], folder);
    writeOurs(folder, "filter.s", source);
    expect(linesOf(folder, "ours.o", 150)).toMatch(/filter\.c:\d+/);
    expect(linesOf(folder, "ours.o", 150)).toBe(linesOf(folder, "gnu.o", 150));
  });
});

describeWith(["binutils", "gdb"], "GDB", () => {
  it("finds the address of a source line", () => {
    const folder = scratchFolder(FILES);
    writeOurs(folder, "main.s", FILES["main.s"]);
    gnuLd(["-Ttext=0x1000", "-e", "start", "ours.o", "-o", "image"], folder);
    expect(peer("gdb-multiarch", ["-nx", "-batch", "-ex", "info line main.s:18", "image"], folder)).toContain(
      "0x1044",
    );
  });
});

it("rewrites the paths that a prefix map names", () => {
  const file = elfOf(
    "\nnop",
    { debug: true, directory: "/tmp/x", prefixMap: [["/tmp/x", "build"]] },
    "/tmp/x/a.s",
  );
  expect(readLineTable(file).rows[0]).toMatchObject({ file: expect.stringMatching(/build\/a\.s$/), line: 2 });
  expect(file.sections.some(({ data }) => Buffer.from(data).includes("/tmp"))).toBe(false);
});

it("adds no debug sections to a source without code", () => {
  expect(elfOf(".data; .word 1", { debug: true }).sections.map(({ name }) => name)).toEqual([
    ".text",
    ".data",
    ".bss",
  ]);
});
