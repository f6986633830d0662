/** The two sections, not loaded, in which a program and its run time describe themselves. */

import { alignUp, ByteReader } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import type { ElfFile } from "../elf/model.js";

export const DECLARATIONS_SECTION = ".erc32.declarations";

/** RTS_VERSION of rts-sources/include/rts/descriptors.inc. */
const NEWEST_VERSION = 1;

/** In the order of their numbers in rts-sources/include/rts/records.inc, from 1. */
const KINDS = [
  "run-time",
  "task",
  "environment",
  "object",
  "suspension",
  "handler",
  "interrupt-stack",
  "restriction",
] as const;

/** RTS_UNKNOWN: a value that is known only at run time. */
const UNKNOWN = 0x80000000;

/** A declaration. In an object, only the fields that need no relocation mean anything. */
export interface DeclarationRecord {
  kind: (typeof KINDS)[number];
  name: string;
  /** How many priorities its source was assembled for. */
  priorities: number;
  /** 0 if the linker removed the descriptor. */
  descriptor: number;
  priority: number | undefined;
  code: number;
  data: number | undefined;
  level: number;
  stackBase: number;
  stackSize: number;
}

/** Reads entries that end in a name padded to a word. */
function readEntries<T>(
  file: ElfFile,
  fileName: string,
  sectionName: string,
  readFields: (reader: ByteReader) => T,
): (T & { name: string })[] {
  const entries: (T & { name: string })[] = [];
  for (const section of file.sections) {
    if (section.name !== sectionName) continue;
    const reader = new ByteReader(section.data, fileName, `section ${sectionName}`);
    while (reader.remaining > 0) {
      entries.push({ ...readFields(reader), name: reader.string() });
      reader.offset = alignUp(reader.offset, 4);
    }
  }
  return entries;
}

export function readRecords(file: ElfFile, fileName: string): DeclarationRecord[] {
  const span = { file: fileName };
  return readEntries(file, fileName, DECLARATIONS_SECTION, (reader) => {
    const version = reader.u32();
    if (version > NEWEST_VERSION) {
      fail(`its declarations are of version ${version}, but this run time knows only ${NEWEST_VERSION}`, {
        span,
        help: "upgrade erc32-toolchain, or build the file again with this release",
      });
    }
    const [number, priorities, descriptor, priority, code, data, level, stackBase, stackSize] = Array.from(
      { length: 9 },
      () => reader.u32(),
    );
    if (version === 0 || number < 1 || number > KINDS.length) fail("its declarations are damaged", { span });
    return {
      kind: KINDS[number - 1],
      priorities,
      descriptor,
      priority: priority === UNKNOWN ? undefined : priority | 0,
      code,
      data: data === UNKNOWN ? undefined : data,
      level: level | 0,
      stackBase,
      stackSize: stackSize | 0,
    };
  });
}

/** What an image's run time publishes: offsets and sizes in capitals, and addresses in lower case. */
export class Layout {
  readonly entries: readonly { name: string; value: number }[];
  private readonly values: Map<string, number>;

  constructor(
    image: ElfFile,
    private readonly fileName: string,
  ) {
    this.entries = readEntries(image, fileName, ".erc32.layout", (reader) => ({ value: reader.u32() }));
    this.values = new Map(this.entries.map(({ name, value }) => [name, value]));
  }

  constant(name: string): number {
    return (
      this.values.get(name) ??
      fail(`the description of its run time lacks ${name}`, { span: { file: this.fileName } })
    );
  }

  /** Undefined if that part of the run time is not in the image. */
  address(name: string): number | undefined {
    return this.values.get(name) || undefined;
  }
}
