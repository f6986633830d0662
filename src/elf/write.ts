import { alignUp, ByteWriter, viewOf } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import { formatCount } from "../base/units.js";
import {
  EM_SPARC,
  FILE_HEADER_SIZE,
  GRP_COMDAT,
  MAX_SECTIONS,
  MAX_SEGMENTS,
  PT_LOAD,
  RELOCATION_SIZE,
  SECTION_HEADER_SIZE,
  SEGMENT_HEADER_SIZE,
  SHF_GROUP,
  SHF_INFO_LINK,
  SHN_ABS,
  SHN_COMMON,
  SHT_GROUP,
  SHT_RELA,
  SHT_STRTAB,
  SHT_SYMTAB,
  SYMBOL_BINDINGS,
  SYMBOL_SIZE,
  SYMBOL_TYPES,
  SYMBOL_VISIBILITIES,
} from "./constants.js";
import {
  type ElfFile,
  type ElfRelocation,
  type ElfSection,
  type ElfSymbol,
  makeSection,
  NO_SYMBOL,
  SECTION_ABSOLUTE,
  SECTION_COMMON,
} from "./model.js";
import { writeStringTable } from "./string-table.js";

/** Alignment in the file only helps readers; beyond this it would just add padding. */
const MAX_FILE_ALIGNMENT = 8;

/** A row of the section table. `link` and `info` are as the file stores them. */
interface Row {
  section: ElfSection;
  link: number;
  info: number;
  offset?: number;
}

/** The section table, and the row of each of the model's sections. */
interface Table {
  rows: Row[];
  rowOf: Row[];
}

function encodeSymbols(symbols: ElfSymbol[], nameOffsets: Uint32Array, numberOf: number[]): Uint8Array {
  const data = new Uint8Array((symbols.length + 1) * SYMBOL_SIZE);
  const view = viewOf(data);
  symbols.forEach(({ value, size, binding, type, visibility, section }, index) => {
    const at = (index + 1) * SYMBOL_SIZE;
    const special = section === SECTION_ABSOLUTE ? SHN_ABS : section === SECTION_COMMON ? SHN_COMMON : 0;
    view.setUint32(at, nameOffsets[index]);
    view.setUint32(at + 4, value);
    view.setUint32(at + 8, size);
    data[at + 12] = (SYMBOL_BINDINGS.indexOf(binding) << 4) | SYMBOL_TYPES.indexOf(type);
    data[at + 13] = SYMBOL_VISIBILITIES.indexOf(visibility);
    view.setUint16(at + 14, section >= 0 ? numberOf[section] : special);
  });
  return data;
}

function encodeRelocations(relocations: ElfRelocation[], symbolNumbers: Uint32Array): Uint8Array {
  const data = new Uint8Array(relocations.length * RELOCATION_SIZE);
  const view = viewOf(data);
  relocations.forEach(({ offset, type, symbol, addend }, index) => {
    const at = index * RELOCATION_SIZE;
    view.setUint32(at, offset);
    view.setUint32(at + 4, (symbol === NO_SYMBOL ? 0 : symbolNumbers[symbol] << 8) | type);
    view.setInt32(at + 8, addend);
  });
  return data;
}

/** ELF wants the local symbols first. `numbers` gives each symbol's place in the file's table. */
function orderSymbols(symbols: ElfSymbol[]): {
  ordered: ElfSymbol[];
  numbers: Uint32Array;
  firstGlobal: number;
} {
  const ordered: ElfSymbol[] = [];
  const numbers = new Uint32Array(symbols.length);
  const take = (local: boolean): number => {
    symbols.forEach((symbol, index) => {
      if ((symbol.binding === "local") === local) numbers[index] = ordered.push(symbol);
    });
    return ordered.length + 1;
  };
  const firstGlobal = take(true);
  take(false);
  return { ordered, numbers, firstGlobal };
}

/** The order is: groups, each section followed by its relocations, symbols, and the string tables. */
function buildTable({ sections, symbols, groups }: ElfFile): Table {
  let next = 1 + groups.length;
  const numberOf = sections.map(({ relocations }) => {
    const number = next;
    next += relocations.length > 0 ? 2 : 1;
    return number;
  });
  const symbolTable = next;
  if (symbolTable + 3 >= MAX_SECTIONS) {
    fail(
      `the output needs ${formatCount(symbolTable + 3)} sections, but at most ${formatCount(MAX_SECTIONS - 1)} are supported`,
    );
  }

  const { ordered, numbers, firstGlobal } = orderSymbols(symbols);
  const rows: Row[] = [];
  const add = (fields: Parameters<typeof makeSection>[0], link = 0, info = 0): Row => {
    const row = { section: makeSection(fields), link, info };
    rows.push(row);
    return row;
  };
  for (const group of groups) {
    const words = new ByteWriter().u32(group.comdat ? GRP_COMDAT : 0);
    for (const index of group.sections) {
      words.u32(numberOf[index]);
      if (sections[index].relocations.length > 0) words.u32(numberOf[index] + 1);
    }
    add(
      { name: ".group", type: SHT_GROUP, alignment: 4, entrySize: 4, data: words.finish() },
      symbolTable,
      numbers[group.signature],
    );
  }
  const rowOf = sections.map((section, index) => {
    const row = add(section, section.link === undefined ? 0 : numberOf[section.link]);
    if (section.relocations.length > 0) {
      const flags = SHF_INFO_LINK | (section.flags & SHF_GROUP);
      const data = encodeRelocations(section.relocations, numbers);
      add(
        {
          name: `.rela${section.name}`,
          type: SHT_RELA,
          flags,
          alignment: 4,
          entrySize: RELOCATION_SIZE,
          data,
        },
        symbolTable,
        numberOf[index],
      );
    }
    return row;
  });
  const names = writeStringTable(ordered.map((symbol) => symbol.name));
  const data = encodeSymbols(ordered, names.offsets, numberOf);
  add(
    { name: ".symtab", type: SHT_SYMTAB, alignment: 4, entrySize: SYMBOL_SIZE, data },
    symbolTable + 1,
    firstGlobal,
  );
  add({ name: ".strtab", type: SHT_STRTAB, data: names.data });
  return { rows, rowOf };
}

/** Gives each segment, and each section in one, its offset. Loaders map pages, so it must agree with the address. */
function placeSegments({ segments }: ElfFile, { rowOf }: Table): { offsets: number[]; end: number } {
  let end = FILE_HEADER_SIZE + segments.length * SEGMENT_HEADER_SIZE;
  const offsets = segments.map((segment) => {
    const first = segment.sections.length > 0 ? rowOf[segment.sections[0]] : undefined;
    if (segment.type !== PT_LOAD && first?.offset !== undefined) return first.offset;
    const page = Math.max(segment.alignment, 1);
    const skew = segment.address % page;
    const offset = alignUp(end - skew, page) + skew;
    for (const index of segment.sections) {
      const row = rowOf[index];
      row.offset = offset + Math.min(row.section.address - segment.address, segment.data.length);
    }
    end = offset + segment.data.length;
    return offset;
  });
  return { offsets, end };
}

/** The bytes of an object or image. A section that is in a segment is written from the segment's data. */
export function writeElf(file: ElfFile): Uint8Array {
  if (file.segments.length > MAX_SEGMENTS) {
    fail(
      `the output needs ${formatCount(file.segments.length)} segments, but at most ${formatCount(MAX_SEGMENTS)} are supported`,
    );
  }
  const table = buildTable(file);
  const names = writeStringTable([...table.rows.map((row) => row.section.name), ".shstrtab"]);
  const rows = [
    ...table.rows,
    { section: makeSection({ name: ".shstrtab", type: SHT_STRTAB, data: names.data }), link: 0, info: 0 },
  ];

  const placed = placeSegments(file, table);
  const loose = rows.filter((row) => row.offset === undefined);
  let end = placed.end;
  for (const row of loose) {
    row.offset = alignUp(end, Math.min(row.section.alignment, MAX_FILE_ALIGNMENT));
    end = row.offset + row.section.data.length;
  }
  const tableOffset = alignUp(end, 4);

  const head = new ByteWriter().bytes([0x7f, 0x45, 0x4c, 0x46, 1, 2, 1]).align(16);
  const segmentCount = file.segments.length;
  head
    .u16(file.type === "object" ? 1 : 2)
    .u16(EM_SPARC)
    .u32(1)
    .u32(file.entry);
  head
    .u32(segmentCount > 0 ? FILE_HEADER_SIZE : 0)
    .u32(tableOffset)
    .u32(file.flags)
    .u16(FILE_HEADER_SIZE);
  head.u16(segmentCount > 0 ? SEGMENT_HEADER_SIZE : 0).u16(segmentCount);
  head
    .u16(SECTION_HEADER_SIZE)
    .u16(rows.length + 1)
    .u16(rows.length);
  file.segments.forEach(({ type, address, loadAddress, data, memorySize, flags, alignment }, index) => {
    for (const word of [
      type,
      placed.offsets[index],
      address,
      loadAddress,
      data.length,
      memorySize,
      flags,
      alignment,
    ])
      head.u32(word);
  });
  const tail = new ByteWriter().fill(SECTION_HEADER_SIZE);
  rows.forEach(
    ({ section: { type, flags, address, size, alignment, entrySize }, link, info, offset = 0 }, index) => {
      for (const word of [
        names.offsets[index],
        type,
        flags,
        address,
        offset,
        size,
        link,
        info,
        alignment,
        entrySize,
      ])
        tail.u32(word);
    },
  );

  const bytes = new Uint8Array(tableOffset + tail.length);
  bytes.set(head.finish());
  file.segments.forEach((segment, index) => bytes.set(segment.data, placed.offsets[index]));
  for (const row of loose) bytes.set(row.section.data, row.offset);
  bytes.set(tail.finish(), tableOffset);
  return bytes;
}
