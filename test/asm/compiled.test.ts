// Whole programs: GCC's and GNAT's output and the probes, through both assemblers and both linkers.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { diskFiles } from "../../src/cli/host.js";
import { readElf } from "../../src/elf/read.js";
import { link } from "../../src/link/link.js";
import { ROOT, scratchFolder, utf8 } from "../support/files.js";
import { describeWith, gcc, gnuLd } from "../support/peers.js";
import { expectSameAsGnu, expectSameObject, gnuObject, objectOf } from "./support.js";

const PROGRAMS = join(ROOT, "test/asm/programs");
const PROBES = join(ROOT, "test/probes");

const SCRIPT = `SECTIONS {
  . = 0x02000000;
  .text : { *(.text .text.*) }
  .rodata : { *(.rodata .rodata.*) }
  .data : { *(.data .data.* .filter .init_array) }
  .tbss : { *(.tbss .tbss.*) }
  .bss : { *(.bss .bss.* COMMON) }
}`;

const loaded = (image: Uint8Array) =>
  readElf(image, "image")
    .sections.filter(({ name, size }) => size > 0 && /^\.(text|rodata|data|bss)$/.test(name))
    .map(({ name, address, size, data }) => [name, address, size, Buffer.from(data).toString("hex")]);

/** Our object under either linker must give the image that GNU's object gives under GNU's. */
function expectSameImage(ours: Uint8Array, theirs: Uint8Array) {
  const outside = readElf(theirs, "gnu.o").symbols.filter(
    ({ section, binding }) => section === -1 && binding === "global",
  );
  const script =
    SCRIPT + outside.map(({ name }, index) => `\n"${name}" = ${0x02100000 + 4 * index};`).join("");
  const folder = scratchFolder({ "link.ld": script });
  const byGnu = (object: Uint8Array) => {
    writeFileSync(join(folder, "in.o"), object);
    gnuLd(["-T", "link.ld", "in.o", "-o", "out"], folder);
    return loaded(new Uint8Array(readFileSync(join(folder, "out"))));
  };
  const expected = byGnu(theirs);
  expect(expected.length).toBeGreaterThan(0);
  expect(byGnu(ours)).toEqual(expected);
  const { image } = link({
    inputs: [{ name: "in.o", bytes: ours }],
    script: { name: "link.ld", bytes: utf8(script) },
  });
  expect(image && loaded(image)).toEqual(expected);
}

describeWith(["binutils"], "the probes", () => {
  it.each(readdirSync(PROBES).filter((name) => name.endsWith(".s")))(
    "%s gives GNU's object and image",
    (name) => {
      const source = readFileSync(join(PROBES, name), "utf8");
      const ours = objectOf(source, { files: diskFiles, includePaths: [PROBES] });
      const theirs = gnuObject(source, ["-I", PROBES]);
      expectSameObject(ours, theirs);
      expectSameImage(ours, theirs);
    },
  );
});

const LEVELS = ["-O0 -g -fcommon", "-O1 -g3", "-O2 -g -ffunction-sections -fdata-sections", "-O3 -g", "-Os"];
const compile = (name: string, flags: string) => gcc([...flags.split(" "), "-S", name, "-o", "-"], PROGRAMS);

describeWith(["binutils", "gcc"], "compiled C", () => {
  const cases = ["machine.c", "filter.c"].flatMap((name) => LEVELS.map((flags) => [name, flags]));
  it.each(cases)("%s with %s gives GNU's object and image", (name, flags) => {
    const source = compile(name, flags);
    const [ours, theirs] = [objectOf(source), gnuObject(source)];
    expectSameObject(ours, theirs);
    expectSameImage(ours, theirs);
  });

  it("gives GNU's object with exception tables and DWARF 4", () => {
    expectSameAsGnu(compile("filter.c", "-O2 -gdwarf-4 -fexceptions"), { dwarfVersion: 4 }, ["--gdwarf-4"]);
  });

  it("gives GNU's object for position-independent code, with the flags that gcc passes", () => {
    expectSameAsGnu(compile("machine.c", "-O2 -fPIC"), { pic: true, relax: true }, ["-KPIC", "-relax"]);
  });
});

describeWith(["binutils", "gnat"], "compiled Ada", () => {
  it.each(["-O0", "-O2"])("gives GNU's object at %s", (level) => {
    const folder = scratchFolder({
      "count.adb": `function Count (Text : String) return String is
           type Tally is array (Character) of Natural;
           Seen : Tally := (others => 0);
           procedure Note (C : Character) is begin Seen (C) := Seen (C) + 1; end Note;
        begin
           for C of Text loop Note (C); end loop;
           return Natural'Image (Seen (' '));
        exception
           when Constraint_Error => return "too many";
        end Count;`,
    });
    gcc([level, "-g", "-S", "count.adb"], folder);
    expectSameAsGnu(readFileSync(join(folder, "count.s"), "utf8"));
  });
});
