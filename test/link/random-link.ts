/** Seeded random objects and linker scripts, for comparing with GNU ld. */
import {
  SHF_ALLOC,
  SHF_EXECINSTR,
  SHF_MERGE,
  SHF_STRINGS,
  SHF_WRITE,
  SHT_NOBITS,
  SHT_PROGBITS,
} from "../../src/elf/constants.js";
import {
  type ElfSection,
  type ElfSymbol,
  makeSection,
  makeSymbol,
  SECTION_COMMON,
  SECTION_UNDEFINED,
} from "../../src/elf/model.js";
import { R_SPARC_32, R_SPARC_DISP32, R_SPARC_HI22, R_SPARC_LO10 } from "../../src/elf/relocations.js";
import { writeArchive } from "../../src/elf/archive.js";
import { writeElf } from "../../src/elf/write.js";
import { utf8 } from "../support/files.js";

class Dice {
  constructor(private state: number) {}

  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((((this.state ^ (this.state >>> 15)) >>> 0) * limit) / 2 ** 32);
  }

  oneIn = (odds: number) => this.below(odds) === 0;
  pick = <T>(...choices: T[]) => choices[this.below(choices.length)];
  some = <T>(most: number, make: (index: number) => T) =>
    Array.from({ length: this.below(most + 1) }, (_, index) => make(index));
  maybe = (odds: number, text: string) => (this.oneIn(odds) ? text : "");
}

const KINDS: Record<string, number> = {
  ".text": SHF_ALLOC | SHF_EXECINSTR,
  ".rodata": SHF_ALLOC,
  ".data": SHF_ALLOC | SHF_WRITE,
  ".bss": SHF_ALLOC | SHF_WRITE,
};
const OBJECTS = 6;

function randomStrings(dice: Dice): ElfSection {
  const alignment = dice.pick(1, 1, 4, 8);
  const strings = [
    "x",
    ...dice.some(5, () =>
      dice.pick("", "a", "ba", "cba", "orbit", "low orbit", "very low orbit", "12345678orbit"),
    ),
  ];
  const text = strings.reduce(
    (all, string) => `${all.padEnd(Math.ceil(all.length / alignment) * alignment, "\0")}${string}\0`,
    "",
  );
  const flags = SHF_ALLOC | SHF_MERGE | SHF_STRINGS;
  return makeSection({
    name: `.rodata.str1.${alignment}`,
    type: SHT_PROGBITS,
    flags,
    alignment,
    entrySize: 1,
    data: utf8(text),
  });
}

function randomSection(dice: Dice, kind: string, name: string): ElfSection {
  const size = dice.oneIn(6) ? 0 : 4 + dice.below(40);
  const fields = { name, flags: KINDS[kind], alignment: dice.pick(1, 4, 4, 8, 32), size };
  if (kind === ".bss") return makeSection({ ...fields, type: SHT_NOBITS });
  return makeSection({
    ...fields,
    type: SHT_PROGBITS,
    data: Uint8Array.from({ length: size }, () => dice.below(256)),
  });
}

function randomObject(dice: Dice, number: number) {
  const sections = [randomSection(dice, ".text", ".text")];
  for (const kind of Object.keys(KINDS)) {
    const names = new Set(
      dice.some(3, () =>
        dice.pick(kind, `${kind}.a`, `${kind}.b`, `${kind}.c`, `.odd${kind}${dice.below(2)}`),
      ),
    );
    for (const name of names) if (name !== ".text") sections.push(randomSection(dice, kind, name));
  }
  const plain = sections.length;
  if (dice.oneIn(2)) sections.push(randomStrings(dice));
  const symbols: ElfSymbol[] = [
    ...sections.map((_, section) => makeSymbol({ name: "", section, binding: "local", type: "section" })),
    makeSymbol({ name: `f${number}`, section: 0 }),
    makeSymbol({ name: `g${number}`, section: dice.below(plain) }),
    ...dice.some(1, () => makeSymbol({ name: "soft", section: dice.below(plain), binding: "weak" })),
    ...[...new Set(dice.some(3, () => `common${dice.below(8)}`))].map((name) =>
      makeSymbol({
        name,
        section: SECTION_COMMON,
        type: "object",
        value: dice.pick(1, 4, 8),
        size: 1 + dice.below(20),
      }),
    ),
    ...[...new Set(dice.some(3, () => dice.below(OBJECTS)))]
      .filter((other) => other !== number)
      .map((other) => makeSymbol({ name: `${dice.pick("f", "g")}${other}`, section: SECTION_UNDEFINED })),
  ];
  for (const { data, relocations } of sections.slice(0, plain)) {
    for (let offset = 0; offset + 4 <= data.length; offset += 4 * (1 + dice.below(6))) {
      data.fill(0, offset, offset + 4);
      const type = dice.pick(R_SPARC_32, R_SPARC_DISP32, R_SPARC_HI22, R_SPARC_LO10);
      relocations.push({ offset, type, symbol: dice.below(symbols.length), addend: dice.below(2) });
    }
  }
  return {
    name: `o${number}.o`,
    bytes: writeElf({ type: "object", entry: 0, flags: 0, sections, symbols, segments: [], groups: [] }),
  };
}

function randomScript(dice: Dice) {
  const hasRegions = !dice.oneIn(3);
  const [symbols, placed]: string[][] = [["f0"], []];
  const term = (): string =>
    dice.pick(
      () => dice.pick("1", "3", "0x10", "017", "2K"),
      () => ".",
      () => dice.pick(...symbols),
      () => `ALIGN(${dice.pick(4, 16)})`,
      () => (placed.length > 0 ? `${dice.pick("ADDR", "SIZEOF")}(${dice.pick(...placed)})` : "7"),
      () => (hasRegions ? `${dice.pick("ORIGIN", "LENGTH")}(ram)` : "5"),
    )();
  const expression = (depth: number): string =>
    depth === 0
      ? term()
      : dice.pick(
          () =>
            `${expression(depth - 1)} ${dice.pick("+", "-", "+", "-", "&", "|", "*", "<", "==", "&&")} ${expression(depth - 1)}`,
          () => `${dice.pick("ABSOLUTE", "", "-", "~", "!", "LOG2CEIL")}(${expression(depth - 1)})`,
          () => `${dice.pick("MAX", "MIN")}(${expression(depth - 1)}, ${expression(depth - 1)})`,
          () => `ALIGN(${expression(depth - 1)}, 8)`,
          () => `(${expression(depth - 1)} ${dice.pick("/", "%", ">>", "<<")} 3)`,
          () => `(${term()} ? ${expression(depth - 1)} : ${term()})`,
        )();
  const assignment = () => {
    const text = `s${symbols.length} = ${dice.oneIn(2) ? "." : expression(dice.below(3))};`;
    symbols.push(`s${symbols.length}`);
    return text;
  };
  const extra = () =>
    dice.pick(
      assignment,
      assignment,
      () => `. = ALIGN(${dice.pick(4, 8, 64)});`,
      () => `. += ${dice.below(9)};`,
    )();
  const rule = (kind: string) => {
    const patterns = dice.pick(
      `${kind} ${kind}.*`,
      kind,
      `${kind}.[ab]`,
      `SORT(${kind}.*)`,
      `SORT_BY_ALIGNMENT(${kind}*)`,
      `EXCLUDE_FILE(*1.o) ${kind}*`,
      `${kind} SORT(${kind}.*)`,
    );
    const text = `${dice.pick("*", "*", "*", "*", "*[12].o", "lib.a:", ...(patterns.startsWith("SORT") && kind !== ".bss" ? ["SORT(*)"] : []))}(${patterns}${kind === ".bss" ? dice.maybe(2, " COMMON") : ""})`;
    return dice.oneIn(5) ? `KEEP(${text})` : text;
  };
  const section = (kind: string, name: string) => {
    const data = () =>
      kind === ".bss"
        ? extra()
        : dice.pick(
            () => `${dice.pick("BYTE", "SHORT", "LONG", "QUAD")}(${expression(1)})`,
            () => "FILL(0xa1b2c3)",
          )();
    const items = dice.some(4, () =>
      dice.pick(
        () => rule(kind),
        () => rule(kind),
        () => rule(kind),
        extra,
        extra,
        data,
      )(),
    );
    if (name === kind) items.push(`*(${kind}${kind === ".bss" ? " COMMON" : ""})`, ...dice.some(1, extra));
    const inRam = kind === ".data" || kind === ".bss";
    const region = !hasRegions
      ? ""
      : inRam
        ? `> ram ${dice.maybe(2, "AT> rom")}`
        : dice.pick("> rom", "> rom", "");
    const load = !hasRegions && name === ".data" ? dice.maybe(2, "AT(0x8000)") : "";
    const attributes = `${load} ${dice.maybe(5, "ALIGN(16)")} ${dice.maybe(8, "SUBALIGN(8)")}`;
    const type = kind === ".bss" ? dice.maybe(3, "(NOLOAD)") : "";
    placed.push(name);
    return `${name} ${type} : ${attributes} { ${items.join(" ")} } ${region} ${dice.maybe(5, "=0x01000000")}`;
  };
  const statements = Object.keys(KINDS).flatMap((kind) =>
    dice
      .pick([kind], [kind], [kind, `${kind}2`], [`.my${kind}`, kind])
      .flatMap((name) => [section(kind, name), ...dice.some(2, extra)]),
  );
  const memory = hasRegions
    ? "MEMORY { rom (rx) : ORIGIN = 0x1000, LENGTH = 64K ram (w!r) : ORIGIN = 0x2000000, LENGTH = 64K }"
    : "";
  return `ENTRY(f0)\n${memory}\nSECTIONS {\n. = 0x1000;\n${statements.join("\n")}\n}\n`;
}

export function randomLink(seed: number) {
  const dice = new Dice(Math.imul(seed, 2654435761));
  const objects = Array.from({ length: OBJECTS }, (_, number) => randomObject(dice, number));
  const archive = { name: "lib.a", bytes: writeArchive(objects.slice(2).reverse()) };
  return { inputs: [...objects.slice(0, 2), archive], script: randomScript(dice), gcSections: dice.oneIn(2) };
}
