import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readArchive, writeArchive } from "../../src/elf/archive.js";
import { readNotes } from "../../src/elf/notes.js";
import { readElf } from "../../src/elf/read.js";
import { SymbolIndex } from "../../src/elf/symbol-index.js";
import { archive, def, object, RAM } from "../link/harness.js";
import { erc32 } from "../support/cli.js";
import { scratchFolder, utf8 } from "../support/files.js";

const project = (files = {}) =>
  scratchFolder({
    "main.o": object("main.o", `${def("_start")} call f; nop`).bytes,
    "lib/libf.a": archive("", { "f.o": `${def("f")} nop`, "extra.o": `${def("extra")} nop` }).bytes,
    ...files,
  });

const run = (cwd: string, line: string) => erc32(line.split(" "), { cwd });
const imageIn = (cwd: string, name = "a.out") => readElf(readFileSync(join(cwd, name)), name);

function symbolsAfter(cwd: string, line: string) {
  expect(run(cwd, line)).toMatchObject({ status: 0, stderr: "" });
  const index = new SymbolIndex(imageIn(cwd));
  return (name: string) => index.addressOf(name);
}

describe("erc32 ld", () => {
  it("takes GNU's spellings, and the flags that GCC adds", () => {
    const line =
      "ld -melf32_sparc -static --build-id -z noexecstack -Ttext=2000100 -defsym k=2+3 -ef main.o -lf -L lib -N";
    const cwd = project();
    const address = symbolsAfter(cwd, line);
    expect([address("_start"), address("k"), imageIn(cwd).entry]).toEqual([RAM + 0x100, 5, RAM + 0x108]);
  });

  it("minds the order of libraries, unless they are in a group", () => {
    const cwd = project();
    expect(run(cwd, "ld -Llib -lf main.o")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("comes too early"),
    });
    expect(symbolsAfter(cwd, "ld -Llib -( -lf main.o -)")("f")).toBe(RAM + 8);
  });

  it("applies --whole-archive and -b only to what follows", () => {
    const cwd = project({ "data.bin": "hello", "libg.a": archive("", { "g.o": `${def("g")} nop` }).bytes });
    const address = symbolsAfter(
      cwd,
      "ld main.o --whole-archive lib/libf.a --no-whole-archive libg.a -b binary data.bin",
    );
    expect(["extra", "g", "_binary_data_bin_size"].map(address)).toEqual([RAM + 12, undefined, 5]);
  });

  it("reads nested @files, with quotes", () => {
    const cwd = project({ outer: "\ufeffmain.o\r\n@inner", inner: `"lib/libf.a" --defsym 'k = 1 + 1'` });
    expect(symbolsAfter(cwd, "ld @outer")("k")).toBe(2);
  });

  it("links against another image's addresses with -R", () => {
    const cwd = project({ "patch.o": object("patch.o", "call f").bytes });
    run(cwd, "ld main.o lib/libf.a -Ttext 0 -o rom.elf");
    expect(symbolsAfter(cwd, "ld patch.o -R rom.elf")("f")).toBe(8);
  });

  it("writes a map, the memory usage and a flat image, with a script from the library path", () => {
    const cwd = project({ "lib/s.ld": "MEMORY { ram (x) : o = 0x2000000, l = 1K } GROUP(-lf)" });
    const { stdout } = run(
      cwd,
      "ld main.o -T s.ld -Llib -Map=out.map --print-memory-usage --oformat binary -o out.bin",
    );
    expect(stdout).toBe(
      "Memory region         Used Size  Region Size  %age Used\n             ram:          12 B         1 KB      1.17%\n",
    );
    expect(readFileSync(join(cwd, "out.map"), "utf8")).toMatch(/lib\/libf.a\(f.o\) +main.o \(f\)/);
    expect(readFileSync(join(cwd, "out.bin"))).toHaveLength(12);
  });

  it("adds a note only when told the board", () => {
    const cwd = project();
    run(cwd, "ld main.o lib/libf.a");
    run(cwd, "ld main.o lib/libf.a --ram 1M -o board.elf");
    expect([readNotes(imageIn(cwd)), readNotes(imageIn(cwd, "board.elf"))]).toMatchObject([
      [],
      [{ owner: "ERC32" }],
    ]);
  });

  it("leaves no image when it does not fit, and an old one whole", () => {
    const cwd = project({ "big.o": object("big.o", ".section .bss; .skip 300000").bytes, "old.elf": "old" });
    for (const output of ["new.elf", "old.elf"])
      expect(run(cwd, `ld big.o --ram 256K -o ${output}`).status).toBe(1);
    expect([existsSync(join(cwd, "new.elf")), readFileSync(join(cwd, "old.elf"), "utf8")]).toEqual([
      false,
      "old",
    ]);
  });

  it.each([
    ["ld", 2, "no input files"],
    ["ld main.o -gc-section", 2, "Did you mean --gc-sections?"],
    ["ld main.o -shared", 2, "the ERC32 runs static images"],
    ["ld main.o -Ttext=zz", 2, "'zz' is not a 32-bit hexadecimal address"],
    ["ld main.o -o", 2, "argument missing"],
    ["ld main.o lib/libf.a -e nothing --fatal-warnings", 1, "error: the entry symbol"],
    ["ld @self", 1, "does 'self' name itself?"],
  ])("'%s' fails with status %d", (line, status, message) => {
    expect(run(project({ self: "@self" }), line)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("erc32 ar", () => {
  const members = (...names: string[]) =>
    writeArchive(names.map((name) => ({ name, bytes: utf8(`old ${name}`) })));

  it.each([
    ["rcs new.a a dir/a", "new.a", ["new a", "other a"]],
    ["-r -u lib.a a c", "lib.a", ["new a", "old b", "new c"]],
    ["q lib.a a", "lib.a", ["old a", "old b", "new a"]],
    ["rb b lib.a c", "lib.a", ["old a", "new c", "old b"]],
    ["d lib.a a absent", "lib.a", ["old b"]],
    ["m lib.a a", "lib.a", ["old b", "old a"]],
  ])("%s", (line, name, contents) => {
    const cwd = scratchFolder({ "lib.a": members("a", "b"), a: "new a", c: "new c", "dir/a": "other a" });
    expect(run(cwd, `ar ${line}`)).toMatchObject({ status: 0, stderr: "" });
    expect(
      readArchive(readFileSync(join(cwd, name)), name).members.map(({ bytes }) => String(bytes)),
    ).toEqual(contents);
  });

  it("lists and prints members", () => {
    const cwd = scratchFolder({ "lib.a": members("a", "b") });
    expect([run(cwd, "ar t lib.a").stdout, run(cwd, "ar p lib.a b").stdout]).toEqual(["a\nb\n", "old b"]);
  });

  it("extracts into the current folder, whatever path a member has", () => {
    const cwd = scratchFolder({ "work/lib.a": members("../escape", "-") });
    expect(run(join(cwd, "work"), "ar x lib.a").status).toBe(0);
    expect([readdirSync(cwd), readdirSync(join(cwd, "work")).sort()]).toEqual([
      ["work"],
      ["-", "escape", "lib.a"],
    ]);
  });

  it.each([
    ["r lib.a absent", 1, "cannot read 'absent'"],
    ["r text lib.a", 1, "this is not an archive"],
    ["rt lib.a", 2, "give one operation"],
  ])("%s fails, and changes nothing", (line, status, message) => {
    const cwd = scratchFolder({ "lib.a": members("a"), text: "precious" });
    expect(run(cwd, `ar ${line}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect([readFileSync(join(cwd, "lib.a")), readFileSync(join(cwd, "text"), "utf8")]).toEqual([
      Buffer.from(members("a")),
      "precious",
    ]);
  });
});
