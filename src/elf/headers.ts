/** The one user of elfy: it adds the bounds checks that elfy lacks, and turns its names back into numbers. */
import elfy from "elfy";
import { readWord } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import { formatCount } from "../base/units.js";
import {
  FILE_HEADER_SIZE,
  MAX_SECTIONS,
  MAX_SEGMENTS,
  SECTION_HEADER_SIZE,
  SEGMENT_HEADER_SIZE,
  SHT_NOBITS,
  SHT_NULL,
} from "./constants.js";
import type { ElfFile, ElfSegment } from "./model.js";

export interface SectionHeader {
  nameOffset: number;
  type: number;
  flags: number;
  address: number;
  offset: number;
  size: number;
  link: number;
  info: number;
  alignment: number;
  entrySize: number;
  data: Uint8Array;
}

export interface SegmentHeader extends Omit<ElfSegment, "sections"> {
  offset: number;
}

export interface ElfHeaders extends Pick<ElfFile, "type" | "entry" | "flags"> {
  sections: SectionHeader[];
  segments: SegmentHeader[];
  /** The section that holds the sections' names. */
  namesIndex: number;
}

/** The compiler flags for code that the ERC32 can run. */
export const V7_FLAGS_HELP =
  "compile with a SPARC compiler and -m32 -mcpu=v7 -fno-pie, or assemble with -32 -Av7";

const NO_BYTES = new Uint8Array(0);

export function isElf(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && readWord(bytes, 0) === 0x7f454c46;
}

export function failDamaged(file: string, problem: string): never {
  return fail(`the ELF file is truncated or damaged: ${problem}`, { span: { file } });
}

export function failForeign(file: string, what: string): never {
  return fail(`this file is ${what}, but the ERC32 runs static 32-bit big-endian SPARC V7 code`, {
    span: { file },
    help: V7_FLAGS_HELP,
  });
}

function invert(names: Record<number, string>): Map<string | number | undefined, number> {
  return new Map(Object.entries(names).map(([number, name]) => [name, Number(number)]));
}

const SECTION_TYPES = invert(elfy.constants.sectType);
const SEGMENT_TYPES = invert(elfy.constants.entryType);

const parser = new elfy.Parser();
// elfy would turn each set of flags into an object of names.
parser.mapFlags = (bits): number => bits;

function checkIdentity(bytes: Uint8Array, file: string): void {
  if (!isElf(bytes)) fail("this is not an ELF file", { span: { file } });
  if (bytes.length < FILE_HEADER_SIZE) failDamaged(file, "it ends inside its header");
  const [wordSize, byteOrder] = [bytes[4], bytes[5]];
  if (wordSize === 2) failForeign(file, byteOrder === 1 ? "64-bit and little-endian" : "64-bit");
  if (byteOrder === 1) failForeign(file, "little-endian");
  if (wordSize !== 1 || byteOrder !== 2) failDamaged(file, "its class or byte order is unknown");
}

export function readHeaders(bytes: Uint8Array, file: string): ElfHeaders {
  checkIdentity(bytes, file);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // Slices of a Buffer are slower to make than those of a plain array.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const header = parser.parseHeader(buffer);

  if (header.machine === "sparc32plus") failForeign(file, "for SPARC V8+");
  if (header.machine !== "sparc") failForeign(file, `for another processor (${header.machine ?? "unknown"})`);
  if (header.type === "dyn") failForeign(file, "a shared library or a position-independent executable");
  if (header.type !== "rel" && header.type !== "exec")
    failDamaged(file, "it is neither an object nor an image");
  if (header.shnum === 0 && header.shoff !== 0) {
    fail(`the file is damaged, or has more than the ${formatCount(MAX_SECTIONS - 1)} sections supported`, {
      span: { file },
    });
  }
  if (
    (header.shnum > 0 && header.shentsize !== SECTION_HEADER_SIZE) ||
    (header.phnum > 0 && header.phentsize !== SEGMENT_HEADER_SIZE)
  ) {
    failDamaged(file, "its header tables have entries of the wrong size");
  }

  if (header.phnum > MAX_SEGMENTS) {
    fail(`the file is damaged, or has more than the ${formatCount(MAX_SEGMENTS)} segments supported`, {
      span: { file },
    });
  }

  let body;
  try {
    body = parser.parseBody(buffer, header);
  } catch {
    return failDamaged(file, `its header tables run past its end, at ${formatCount(bytes.length)} bytes`);
  }

  const contents = (what: string, index: number, offset: number, size: number): Uint8Array => {
    if (size === 0) return NO_BYTES;
    if (offset + size > bytes.length) failDamaged(file, `${what} ${index} runs past the end of the file`);
    return plain.subarray(offset, offset + size);
  };
  const sections = body.sections.map((section, index): SectionHeader => {
    const type = SECTION_TYPES.get(section.type) ?? Number(section.type);
    const empty = type === SHT_NOBITS || type === SHT_NULL;
    return {
      nameOffset: section.name,
      type,
      flags: section.flags,
      address: section.addr,
      offset: section.off,
      size: section.size,
      link: section.link,
      info: section.info,
      alignment: section.addralign,
      entrySize: section.entsize,
      data: contents("section", index, section.off, empty ? 0 : section.size),
    };
  });
  // Sections that share bytes would let a small file stand for gigabytes.
  if (sections.reduce((total, { data }) => total + data.length, 0) > bytes.length)
    failDamaged(file, "its sections overlap");
  const segments = body.programs.map((program, index): SegmentHeader => ({
    type: SEGMENT_TYPES.get(program.type) ?? 0,
    flags: program.flags,
    address: program.vaddr,
    loadAddress: program.paddr,
    memorySize: program.memsz,
    alignment: program.align,
    offset: program.offset,
    data: contents("segment", index, program.offset, program.filesz),
  }));
  const type = header.type === "rel" ? "object" : "image";
  return { type, entry: header.entry, flags: header.flags, sections, segments, namesIndex: header.shstrndx };
}
