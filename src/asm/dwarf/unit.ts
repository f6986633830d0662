// The compilation unit that leads a debugger to a line table, for a source that brings no .debug_info itself.
import type { Assembly } from "../assembly.js";
import { isConstant } from "../expressions/value.js";
import type { Section } from "../sections/section.js";
import type { Place } from "../source/source.js";
import { DwarfWriter, labelAt, startOf } from "./writer.js";

const VERSION = 3;
const ADDRESS_SIZE = 4;
const TAG = { unit: 0x11, subprogram: 0x2e } as const;
const AT = {
  name: 0x03,
  lines: 0x10,
  low: 0x11,
  high: 0x12,
  language: 0x13,
  folder: 0x1b,
  producer: 0x25,
  external: 0x3f,
  ranges: 0x55,
} as const;
const FORM = { address: 0x01, half: 0x05, word: 0x06, string: 0x08, flag: 0x0c } as const;
/** DWARF calls it MIPS assembler; debuggers take it for any assembly language. */
const ASSEMBLY_LANGUAGE = 0x8001;
const [UNIT, SUBPROGRAM] = [1, 2];

const EXTENT = [AT.low, FORM.address, AT.high, FORM.address];

function writeAbbreviations(out: DwarfWriter, hasRanges: boolean): void {
  out.bytes([UNIT, TAG.unit, 1, AT.lines, FORM.word]);
  out.bytes(hasRanges ? [AT.low, FORM.address, AT.ranges, FORM.word] : EXTENT);
  out.bytes([
    AT.name,
    FORM.string,
    AT.folder,
    FORM.string,
    AT.producer,
    FORM.string,
    AT.language,
    FORM.half,
    0,
    0,
  ]);
  out.bytes([SUBPROGRAM, TAG.subprogram, 0, AT.name, FORM.string, AT.external, FORM.flag, ...EXTENT, 0, 0]);
  out.u8(0);
}

function writeExtent(out: DwarfWriter, section: Section): void {
  const start = startOf(section);
  out.address(start).address({ ...start, addend: section.filledSize });
}

/** Every function with a size, in the sections that have lines. */
function writeSubprograms({ symbols, resolver, lines }: Assembly, out: DwarfWriter): void {
  for (const { name, type, size, fragment, offset, section, isExternal } of symbols.byName.values()) {
    if (type !== "function" || !size || !fragment || !section || !lines.sequences.has(section)) continue;
    const length = resolver.resolve(size.value);
    if (!isConstant(length) || length === 0) continue;
    out.u8(SUBPROGRAM).string(name).u8(Number(isExternal));
    out.address(labelAt({ fragment, offset })).address(labelAt({ fragment, offset }, Number(length)));
  }
}

export function writeUnit(assembly: Assembly, name: string, place: Place): void {
  const { lines, options } = assembly;
  const sections = [...lines.sequences.keys()];
  const open = (section: string): DwarfWriter => new DwarfWriter(assembly, section, place);
  const [info, abbreviations, addresses] = [".debug_info", ".debug_abbrev", ".debug_aranges"].map(open);
  const ranges = sections.length > 1 ? open(".debug_ranges") : undefined;
  addresses.measured(() => {
    // Padding follows, so that the pairs start on a multiple of their size.
    addresses.u16(2).address(info.here()).u8(ADDRESS_SIZE).u8(0).fill(4);
    for (const section of sections) addresses.address(startOf(section)).u32(section.filledSize);
    addresses.fill(2 * ADDRESS_SIZE);
  });
  info.measured(() => {
    info.u16(VERSION).address(abbreviations.here()).u8(ADDRESS_SIZE);
    info.u8(UNIT).address(startOf(assembly.sections.standard(".debug_line")));
    if (ranges) info.u32(0).address(ranges.here());
    else writeExtent(info, sections[0]);
    info.string(lines.mapped(name)).string(lines.mapped(options.directory ?? "."));
    info.string("erc32 as").u16(ASSEMBLY_LANGUAGE);
    writeSubprograms(assembly, info);
    info.u8(0);
  });
  writeAbbreviations(abbreviations, ranges !== undefined);
  if (ranges) {
    for (const section of sections) writeExtent(ranges, section);
    ranges.fill(2 * ADDRESS_SIZE);
  }
  for (const out of [info, abbreviations, addresses, ranges]) out?.commit();
}
