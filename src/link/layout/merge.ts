/**
 * Keeps one copy of each string or constant among mergeable sections, and lets a string that ends another
 * share its bytes. A piece stays in the first section that has it, which gives the same layout as GNU ld 2.40.
 */
import { alignUp } from "../../base/bytes.js";
import { latin1 } from "../../base/text.js";
import { SHF_MERGE, SHF_STRINGS } from "../../elf/constants.js";
import { lastAtOrBelow } from "../../elf/search.js";
import { append, cached } from "../maps.js";
import { type InputSection, type Link, type OutputSection, type Position } from "../state.js";

interface Piece extends Position {
  /** The bytes, terminator included, as Latin-1 and as they are. */
  text: string;
  bytes: Uint8Array;
  alignment: number;
  /** A piece that ends with these bytes, and stands in for this one. */
  host: Piece | undefined;
}

/** A section's pieces in order, each where the section has it. */
interface Cut {
  section: InputSection;
  starts: number[];
  pieces: Piece[];
}

function isMergeable({
  flags,
  size,
  data,
  relocations,
  elf: { entrySize, alignment },
}: InputSection): boolean {
  if (!(flags & SHF_MERGE) || size === 0 || data.length !== size || relocations.length > 0) return false;
  if (entrySize === 0 || size % entrySize !== 0) return false;
  if (!(flags & SHF_STRINGS)) return entrySize % alignment === 0;
  const terminated = data.subarray(size - entrySize).every((byte) => byte === 0);
  return terminated && (entrySize % alignment === 0 || alignment % entrySize === 0);
}

class Pool {
  /** In order of first appearance. */
  readonly pieces: Piece[] = [];
  readonly byText = new Map<string, Piece>();

  add(section: InputSection, text: string, source: number, alignment: number): Piece {
    const known = this.byText.get(text);
    if (known && known.alignment >= alignment) return known;
    const bytes = section.data.subarray(source, source + text.length);
    const piece: Piece = { section, offset: 0, text, bytes, alignment, host: undefined };
    if (known) known.host = piece;
    this.byText.set(text, piece);
    this.pieces.push(piece);
    return piece;
  }
}

function cutConstants(section: InputSection, pool: Pool): Cut {
  const cut: Cut = { section, starts: [], pieces: [] };
  const [text, { entrySize }] = [latin1(section.data), section.elf];
  for (let at = 0; at < text.length; at += entrySize) {
    cut.starts.push(at);
    cut.pieces.push(pool.add(section, text.slice(at, at + entrySize), at, 1));
  }
  return cut;
}

function cutStrings(section: InputSection, pool: Pool): Cut {
  const cut: Cut = { section, starts: [], pieces: [] };
  const [text, { entrySize, alignment }] = [latin1(section.data), section.elf];
  const terminator = "\0".repeat(entrySize);
  for (let at = 0; at < text.length;) {
    let end = text.indexOf(terminator, at);
    while (end % entrySize !== 0) end = text.indexOf(terminator, end + 1);
    // Zeros between strings are padding, unless one is aligned as a string would be.
    if (end > at || at % alignment === 0) {
      cut.starts.push(at);
      cut.pieces.push(
        pool.add(section, text.slice(at, end + entrySize), at, Math.min(at & -at || alignment, alignment)),
      );
    }
    at = end + entrySize;
  }
  return cut;
}

function compareBackwards(a: Piece, b: Piece): number {
  const { bytes: left } = a;
  const { bytes: right } = b;
  for (let i = left.length - 1, j = right.length - 1; i >= 0 && j >= 0; i--, j--) {
    if (left[i] !== right[j]) return left[i] - right[j];
  }
  return left.length - right.length;
}

/** Sorted by their endings, the strings that end another come just before it. */
function shareEndings(pool: Pool, entrySize: number): void {
  const strings = [...pool.byText.values()];
  const { alignment } = strings[0];
  const uniform = alignment > entrySize && strings.every((piece) => piece.alignment === alignment);
  const phase = ({ text }: Piece): number => (uniform ? (text.length - entrySize) & (alignment - 1) : 0);
  strings.sort((a, b) => phase(b) - phase(a) || compareBackwards(b, a));
  let host = strings[0];
  for (const piece of strings.slice(1)) {
    const aligned =
      host.alignment >= piece.alignment && (host.text.length - piece.text.length) % piece.alignment === 0;
    if (aligned && host.text.endsWith(piece.text)) piece.host = host;
    else host = piece;
  }
}

function rebuildSections(sections: InputSection[], pool: Pool): void {
  const kept = pool.pieces.filter(({ host }) => !host);
  const padded = sections.every(({ size, elf }) => size % elf.alignment === 0);
  for (const section of sections) section.size = 0;
  for (const piece of kept) {
    piece.offset = alignUp(piece.section.size, piece.alignment);
    piece.section.size = piece.offset + piece.text.length;
  }
  const last = pool.pieces[pool.pieces.length - 1].section;
  if (padded) last.size = alignUp(last.size, last.elf.alignment);
  for (const section of sections) {
    section.data = new Uint8Array(section.size);
    section.vanished = section.size === 0;
  }
  for (const { section, offset, bytes } of kept) section.data.set(bytes, offset);
}

function positionIn({ section, starts, pieces }: Cut, offset: number): Position {
  if (offset >= section.elf.size || offset < 0)
    return { section, offset: offset < 0 ? offset : section.size };
  const index = lastAtOrBelow(starts, offset, (start) => start);
  const piece = pieces[index];
  let host = piece;
  while (host.host) host = host.host;
  // Padding after a string reads as its terminator.
  const within =
    offset - starts[index] < piece.text.length
      ? offset - starts[index]
      : piece.text.length - section.elf.entrySize;
  return { section: host.section, offset: host.offset + host.text.length - piece.text.length + within };
}

function mergeTogether(sections: InputSection[]): void {
  const { flags, entrySize } = sections[0].elf;
  const pool = new Pool();
  const cuts = sections.map((section) => (flags & SHF_STRINGS ? cutStrings : cutConstants)(section, pool));
  if (flags & SHF_STRINGS) shareEndings(pool, entrySize);
  rebuildSections(sections, pool);
  for (const cut of cuts) cut.section.moved = (offset) => positionIn(cut, offset);
}

export function mergeSections(link: Link): void {
  const byOutput = new Map<OutputSection, Map<string, InputSection[]>>();
  for (const section of link.sections) {
    if (section.fate !== "live" || !section.output || !isMergeable(section)) continue;
    const byFormat = cached(byOutput, section.output, () => new Map<string, InputSection[]>());
    const format = `${section.flags & SHF_STRINGS} ${section.elf.entrySize} ${section.elf.alignment}`;
    append(byFormat, format, section);
  }
  for (const byFormat of byOutput.values()) byFormat.forEach(mergeTogether);
}
