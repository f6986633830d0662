/** What the linker knew and an image's symbols do not tell: where each byte came from, and why. See docs/formats.md. */
import { ByteReader, ByteWriter } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import type { ElfFile, ElfSection } from "./model.js";
import { noteSection, readNotes } from "./notes.js";
import { readStringTable, writeStringTable } from "./string-table.js";

export interface LinkRecord {
  regions: RegionUsage[];
  files: RecordedFile[];
  /** The input sections that take memory, in the order of the script. Those of size 0 may be links of a chain. */
  sections: RecordedSection[];
}

export interface RegionUsage {
  name: string;
  origin: number;
  length: number;
  /** From the origin to the end of the last section. */
  used: number;
}

export interface RecordedFile {
  /** `name.o`, or `library.a(name.o)`. */
  name: string;
  /** Whether it belongs to the run time, not the application. */
  runtime: boolean;
}

/**
 * Why a section is in the image:
 * - `reference`: section `from` refers to `symbol`, which it defines
 * - `entry`: it defines the entry point `symbol`
 * - `required`: it defines `symbol`, which -u or an expression of the script names
 * - `keep`: KEEP in the script, its own flags, or a reference from a section that takes no memory
 * - `unreferenced`: nothing needs it, but unused sections were not removed
 */
export type KeepReason = (typeof KEEP_REASONS)[number];
const KEEP_REASONS = ["reference", "entry", "required", "keep", "unreferenced"] as const;

export interface RecordedSection {
  /** An index into `files`. */
  file: number;
  /** As in the object; `COMMON` for a file's common symbols. */
  name: string;
  /** An index into the image's sections, or -1 if its output section is empty and was left out. */
  output: number;
  address: number;
  size: number;
  reason: KeepReason;
  /** Empty if the reason has none. */
  symbol: string;
  /** An index into `sections`, or -1. Following it always ends at a root. */
  from: number;
}

const OWNER = "ERC32";
const NOTE_TYPE = 0x4c494e4b;
const VERSION = 1;

const LINK_RECORD_SECTION = ".note.erc32.link";

export function linkRecordSection({ regions, files, sections }: LinkRecord): ElfSection {
  const names = [
    ...new Set([
      ...[regions, files, sections].flatMap((list) => list.map(({ name }) => name)),
      ...sections.map(({ symbol }) => symbol),
    ]),
  ];
  const strings = writeStringTable(names);
  const offsets = new Map(names.map((name, index) => [name, strings.offsets[index]]));
  const text = (name: string): number => offsets.get(name) ?? 0;

  const out = new ByteWriter().u32(VERSION).u32(strings.data.length).bytes(strings.data).align(4);
  const table = <T>(rows: T[], words: (row: T) => number[]): void => {
    out.u32(rows.length);
    for (const row of rows) for (const word of words(row)) out.u32(word);
  };
  const saturate = (size: number): number => Math.min(size, 0xffffffff);
  table(regions, ({ name, origin, length, used }) => [text(name), origin, saturate(length), saturate(used)]);
  table(files, ({ name, runtime }) => [text(name), runtime ? 1 : 0]);
  table(sections, ({ file, name, output, address, size, reason, symbol, from }) => [
    file,
    text(name),
    output,
    address,
    size,
    KEEP_REASONS.indexOf(reason),
    text(symbol),
    from,
  ]);
  return noteSection(LINK_RECORD_SECTION, { owner: OWNER, type: NOTE_TYPE, data: out.finish() });
}

/** Whether following `from` ends at a root, from every section. */
function chainsEnd(sections: RecordedSection[]): boolean {
  const visitedFrom = new Int32Array(sections.length).fill(-1);
  return sections.every((_, start) => {
    let at = start;
    for (; at >= 0 && visitedFrom[at] < 0; at = sections[at].from) visitedFrom[at] = start;
    return at < 0 || visitedFrom[at] !== start;
  });
}

/** Undefined for an image that has none. `name` names the file if the record is damaged or too new. */
export function readLinkRecord(image: ElfFile, name = "the image"): LinkRecord | undefined {
  const own = image.sections.filter((section) => section.name === LINK_RECORD_SECTION);
  const note = readNotes({ ...image, sections: own }, name).find(
    ({ owner, type }) => owner === OWNER && type === NOTE_TYPE,
  );
  if (!note) return undefined;
  const span = { file: name };
  const reader = new ByteReader(note.data, name, "the link record");
  const version = reader.u32();
  if (version > VERSION) {
    fail(`the link record has version ${version}, but this release reads up to ${VERSION}`, {
      span,
      help: "upgrade erc32-toolchain, or build the image again",
    });
  }
  const damaged = (): never => fail("the link record is damaged", { span });
  const stringAt = readStringTable(reader.bytes(reader.u32()));
  reader.bytes(-reader.offset & 3);
  const text = (): string => stringAt(reader.u32()) ?? damaged();
  const table = <T>(row: () => T): T[] => {
    const rows: T[] = [];
    for (let count = reader.u32(); count > 0; count--) rows.push(row());
    return rows;
  };

  const regions = table(() => ({
    name: text(),
    origin: reader.u32(),
    length: reader.u32(),
    used: reader.u32(),
  }));
  const files = table(() => ({ name: text(), runtime: (reader.u32() & 1) !== 0 }));
  const sections = table((): RecordedSection => ({
    file: reader.u32(),
    name: text(),
    output: reader.u32() | 0,
    address: reader.u32(),
    size: reader.u32(),
    reason: KEEP_REASONS[reader.u32()] ?? damaged(),
    symbol: text(),
    from: reader.u32() | 0,
  }));
  const within = (index: number, count: number): boolean => index >= -1 && index < count;
  const valid = ({ file, output, from }: RecordedSection): boolean =>
    file < files.length && within(output, image.sections.length) && within(from, sections.length);
  return sections.every(valid) && chainsEnd(sections) ? { regions, files, sections } : damaged();
}
