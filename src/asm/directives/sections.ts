// Choosing the section that statements go to.
import { fail } from "../../base/diagnostics.js";
import * as elf from "../../elf/constants.js";
import type { Assembly } from "../assembly.js";
import type { Section, SectionAttributes } from "../sections/section.js";
import { standardAttributes } from "../sections/standard.js";
import { COMMA, HASH, isDigit, QUOTE } from "../source/characters.js";
import { choose, type Directive, type Directives, readName } from "./directive.js";

const FLAG_LETTERS = new Map([
  ["a", elf.SHF_ALLOC],
  ["w", elf.SHF_WRITE],
  ["x", elf.SHF_EXECINSTR],
  ["M", elf.SHF_MERGE],
  ["S", elf.SHF_STRINGS],
  ["G", elf.SHF_GROUP],
  ["T", elf.SHF_TLS],
  ["o", elf.SHF_LINK_ORDER],
  ["R", elf.SHF_GNU_RETAIN],
  ["e", elf.SHF_EXCLUDE],
]);

/** Sun's way: `.section ".text", #alloc, #execinstr`. */
const FLAG_WORDS = new Map([
  ["alloc", elf.SHF_ALLOC],
  ["write", elf.SHF_WRITE],
  ["execinstr", elf.SHF_EXECINSTR],
  ["exclude", elf.SHF_EXCLUDE],
  ["tls", elf.SHF_TLS],
]);

const TYPES = new Map([
  ["progbits", elf.SHT_PROGBITS],
  ["nobits", elf.SHT_NOBITS],
  ["note", elf.SHT_NOTE],
  ["init_array", elf.SHT_INIT_ARRAY],
  ["fini_array", elf.SHT_FINI_ARRAY],
  ["preinit_array", elf.SHT_PREINIT_ARRAY],
]);

/** What a `.section` says after the name. */
interface Declaration extends Partial<SectionAttributes> {
  flags: number;
  unique?: number;
}

function readSunFlags(assembly: Assembly): Declaration {
  const { scanner } = assembly;
  const declared: Declaration = { flags: 0 };
  do {
    scanner.expect(HASH);
    const word = scanner.name();
    if (TYPES.has(word)) declared.type = TYPES.get(word);
    else declared.flags |= choose(assembly, FLAG_WORDS, word, "section flag");
  } while (scanner.accept(COMMA));
  return declared;
}

function readFlagLetters(assembly: Assembly): Declaration {
  const declared: Declaration = { flags: 0 };
  for (const flag of assembly.strings.text().match(/0x[\da-f]+|\d+|./gi) ?? []) {
    if (flag === "?") declared.group = assembly.sections.current.section.attributes.group;
    else if (isDigit(flag.charCodeAt(0))) declared.flags |= Number(flag);
    else declared.flags |= choose(assembly, FLAG_LETTERS, flag, "section flag");
  }
  return declared;
}

function readType(assembly: Assembly): number | undefined {
  const match = assembly.scanner.match(/,[ \t]*(?:[@%](\w+)|"(\w+)")/y);
  if (!match) return undefined;
  const word = match[1] ?? match[2];
  return /^(0x[\da-f]+|\d+)$/i.test(word) ? Number(word) : choose(assembly, TYPES, word, "section type");
}

/** `"flags", @type, entry size, linked symbol, group, comdat, unique, number`, as far as the flags call for. */
function readGnuFlags(assembly: Assembly): Declaration {
  const { scanner, expressions } = assembly;
  const declared = readFlagLetters(assembly);
  declared.type = readType(assembly);
  const needs = (flag: number, what: string): boolean =>
    (declared.flags & flag) !== 0 && (scanner.accept(COMMA) || scanner.expected(`',' and ${what}`));
  if (needs(elf.SHF_MERGE, "the entry size, for flag M")) {
    declared.entrySize = expressions.bounded("the entry size", 0, 2 ** 16);
  }
  if (needs(elf.SHF_LINK_ORDER, "a symbol, for flag o")) declared.linkedTo = readSectionName(assembly);
  if (needs(elf.SHF_GROUP, "the group's name, for flag G")) {
    declared.group = {
      signature: readSectionName(assembly),
      comdat: scanner.match(/,[ \t]*comdat\b/y) !== null,
    };
  }
  if (scanner.match(/,[ \t]*unique[ \t]*,/y))
    declared.unique = expressions.bounded("the number", 0, 2 ** 32 - 1);
  if (declared.group) declared.flags |= elf.SHF_GROUP;
  return declared;
}

function readSectionName(assembly: Assembly): string {
  const { scanner } = assembly;
  if (scanner.peek() === QUOTE) return readName(assembly).name;
  return scanner.match(/[^\s,;!]+/y)?.[0] ?? scanner.expected("a section's name");
}

/** Flags that say nothing about how a section is loaded. */
const INCIDENTAL = elf.SHF_GROUP | elf.SHF_GNU_RETAIN | elf.SHF_LINK_ORDER | elf.SHF_EXCLUDE;

/** A standard name brings its flags, unless the declaration has one that the name does not allow. */
function attributesFor(name: string, declared: Declaration): SectionAttributes {
  const standard = standardAttributes(name);
  const mergeable = name.lastIndexOf(".") > 0 ? elf.SHF_MERGE | elf.SHF_STRINGS : 0;
  const conflicts = declared.flags & ~(standard.flags | INCIDENTAL | mergeable);
  const isArray = standard.type >= elf.SHT_INIT_ARRAY;
  return {
    ...declared,
    type: isArray ? standard.type : (declared.type ?? standard.type),
    flags: (conflicts ? declared.flags : declared.flags | standard.flags) >>> 0,
    entrySize: declared.entrySize ?? (isArray ? 4 : 0),
  };
}

/** What tells apart sections of one name. */
function variantOf({ group, unique, linkedTo, flags }: Declaration): string {
  const retained = flags & elf.SHF_GNU_RETAIN;
  const isPlain = !group && unique === undefined && linkedTo === undefined && !retained;
  return isPlain ? "" : [group?.signature, unique, linkedTo, retained].join("\0");
}

function declare({ sections, reporter, scanner }: Assembly, name: string, declared: Declaration): Section {
  const variant = variantOf(declared);
  const section = sections.find(name, variant);
  if (!section) return sections.create(name, attributesFor(name, declared), variant);
  const { type, flags } = section.attributes;
  if (
    declared.flags & ~flags & ~INCIDENTAL ||
    (type < elf.SHT_INIT_ARRAY && (declared.type ?? type) !== type)
  ) {
    reporter.warning(scanner.statement(), `${name} already has other flags or another type, which it keeps`);
  }
  return section;
}

function readSubsection({ scanner, expressions }: Assembly): number {
  return scanner.atEnd() ? 0 : expressions.bounded("the subsection", -(2 ** 31), 2 ** 31 - 1);
}

function section(assembly: Assembly, takesSubsection = false): void {
  const { scanner, sections } = assembly;
  const name = readSectionName(assembly);
  let subsection = 0;
  let more = scanner.accept(COMMA);
  if (more && takesSubsection && isDigit(scanner.peek())) {
    subsection = readSubsection(assembly);
    more = scanner.accept(COMMA);
  }
  let declared: Declaration = { flags: 0 };
  if (more) declared = scanner.peek() === HASH ? readSunFlags(assembly) : readGnuFlags(assembly);
  sections.switchTo(declare(assembly, name, declared).subsection(subsection));
}

function pushSection(assembly: Assembly): void {
  const { stack, current, previous } = assembly.sections;
  stack.push({ current, previous });
  section(assembly, true);
}

function popSection({ sections }: Assembly): void {
  Object.assign(sections, sections.stack.pop() ?? fail("'.popsection' has no '.pushsection'"));
}

function previous({ sections, reporter, scanner }: Assembly): void {
  if (sections.previous) sections.switchTo(sections.previous);
  else reporter.warning(scanner.statement(), "there is no previous section");
}

function standard(name: string, subsection?: number): Directive {
  return (assembly) => {
    const { sections } = assembly;
    sections.switchTo(sections.standard(name).subsection(subsection ?? readSubsection(assembly)));
  };
}

/** In GNU as for SPARC, the "bss" segment is a subsection of .data. */
const SEGMENTS = new Map([
  ["text", standard(".text")],
  ["data", standard(".data")],
  ["data1", standard(".data", 1)],
  ["bss", standard(".data", 255)],
]);

function segment(assembly: Assembly): void {
  choose(assembly, SEGMENTS, assembly.strings.text(), "segment")(assembly);
}

function structure({ sections, expressions }: Assembly): void {
  const offset = expressions.bounded("the offset", 0, 2 ** 32);
  sections.switchTo(sections.absolute());
  sections.current.fragment.length = offset;
}

export const SECTION_DIRECTIVES: Directives = {
  ".text": standard(".text"),
  ".data": standard(".data"),
  ".data1": standard(".data", 1),
  ".bss": standard(".bss"),
  ".seg": segment,
  ".section .sect": section,
  ".pushsection": pushSection,
  ".popsection": popSection,
  ".previous": previous,
  ".subsection": (assembly) => {
    const { sections } = assembly;
    sections.switchTo(sections.current.section.subsection(readSubsection(assembly)));
  },
  ".struct .offset": structure,
};
