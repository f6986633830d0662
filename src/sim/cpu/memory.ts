import { RAM_BASE } from "../../board/memory-map.js";
import type { AccessSize } from "./bus.js";
import { GUEST, marksOffset } from "./layout.js";

/**
 * Each word has a byte of marks. An unmarked word of RAM is read and written with no further
 * check; whatever needs to know about an access leaves a mark, and so sends it down a slower path.
 */
export const DIVERT_READS = 0x01;
export const DIVERT_WRITES = 0x02;
export const WATCH_READS = 0x04;
export const WATCH_WRITES = 0x08;
export const PROBED = 0x10;
export const TRANSLATED = 0x20;
/** Translated code can be entered at this word. */
export const ENTRY_POINT = 0x40;
/** The word's page is as the last snapshot has it. */
const UNCHANGED = 0x80;

export const READ_MARKS = DIVERT_READS | WATCH_READS;
/** Marks that keep an instruction out of translated code. */
export const INTERPRETED_MARKS = DIVERT_READS | PROBED;

const PAGE_SHIFT = 10;
const PAGE_WORDS = 1 << PAGE_SHIFT;
const UNCHANGED_FOUR_TIMES = (UNCHANGED * 0x01010101) | 0;

/** The 4 KiB pages of PROM, then RAM; null if never written. Snapshots share unchanged pages. */
export type MemorySnapshot = readonly (Int32Array | null)[];

/** RAM and PROM. Addresses are the guest's, unsigned and aligned. */
export class Memory {
  /** Indexed by address / 4, as `marks` is. */
  readonly words: Int32Array;
  readonly marks: Uint8Array;
  /** How much of each the MEC decodes. The rest belongs to the bus. */
  mappedRam = 0;
  mappedProm = 0;
  /** How many words have one of the `READ_MARKS`. With none, translated loads need not look. */
  readMarked = 0;
  /** Told of a `TRANSLATED` word whose translation no longer holds. */
  onStaleCode: (address: number) => void = () => {};

  private readonly markQuads: Int32Array;
  private pages: (Int32Array | null)[];
  private readonly changedPages = new Set<number>();

  constructor(
    buffer: ArrayBuffer,
    readonly ramSize: number,
    readonly promSize: number,
  ) {
    const wordCount = (RAM_BASE + ramSize) / 4;
    this.words = new Int32Array(buffer, GUEST, wordCount);
    this.marks = new Uint8Array(buffer, marksOffset(ramSize), wordCount);
    this.markQuads = new Int32Array(buffer, marksOffset(ramSize), wordCount / 4);
    this.mappedRam = ramSize;
    this.mappedProm = promSize;
    this.pages = new Array<Int32Array | null>((promSize + ramSize) / 4 / PAGE_WORDS).fill(null);
    this.marks.fill(UNCHANGED, 0, promSize / 4).fill(UNCHANGED, RAM_BASE / 4);
  }

  /** Sets the sizes that the MEC decodes, which are powers of two. */
  map(ramSize: number, promSize: number): void {
    this.mappedRam = Math.min(ramSize, this.ramSize);
    this.mappedProm = Math.min(promSize, this.promSize);
  }

  /** Whether the board has RAM or PROM there, mapped or not. */
  contains(address: number): boolean {
    return (address - RAM_BASE) >>> 0 < this.ramSize || address >>> 0 < this.promSize;
  }

  isMappedRam(address: number): boolean {
    return ((address - RAM_BASE) & -this.mappedRam) === 0;
  }

  isMapped(address: number): boolean {
    return this.isMappedRam(address) || (address & -this.mappedProm) === 0;
  }

  /** Reads, unsigned, past any mark. */
  load(address: number, size: AccessSize = 4): number {
    const bits = size << 3;
    return (this.words[address >>> 2] << ((address & 3) << 3)) >>> (32 - bits);
  }

  /** Writes past any mark, and keeps translations and snapshots true. */
  store(address: number, size: AccessSize, value: number): void {
    const index = address >>> 2;
    const old = this.words[index];
    const shift = (4 - size - (address & 3)) << 3;
    const mask = (-1 >>> (32 - (size << 3))) << shift;
    const word = (old & ~mask) | ((value << shift) & mask);
    this.words[index] = word;
    const marks = this.marks[index];
    if (marks & UNCHANGED) this.noteChange(index);
    if (marks & TRANSLATED && word !== old) this.onStaleCode(index << 2);
  }

  storeBytes(address: number, bytes: Uint8Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let offset = 0; offset < bytes.length;) {
      const size = ((address + offset) & 3) === 0 && offset + 4 <= bytes.length ? 4 : 1;
      this.store(address + offset, size, size === 4 ? view.getInt32(offset) : bytes[offset]);
      offset += size;
    }
  }

  /**
   * Sets marks on the words that overlap [start, end). `DIVERT_READS` sends reads and fetches to
   * the bus, and `DIVERT_WRITES` writes. Marks are no part of a snapshot.
   */
  mark(start: number, end: number, bits: number): void {
    const { marks } = this;
    const last = Math.min(Math.ceil(end / 4), marks.length);
    for (let index = start >>> 2; index < last; index++) {
      const old = marks[index];
      marks[index] = old | bits;
      if (bits & READ_MARKS && !(old & READ_MARKS)) this.readMarked++;
      if (old & TRANSLATED && bits & INTERPRETED_MARKS) this.onStaleCode(index << 2);
    }
  }

  unmark(start: number, end: number, bits: number): void {
    const { marks } = this;
    const last = Math.min(Math.ceil(end / 4), marks.length);
    for (let index = start >>> 2; index < last; index++) {
      const old = marks[index];
      if (!(old & bits)) continue;
      marks[index] = old & ~bits;
      if (old & READ_MARKS && !(marks[index] & READ_MARKS)) this.readMarked--;
    }
  }

  /** Takes time in proportion to what was written since the last snapshot or restore. */
  snapshot(): MemorySnapshot {
    for (const page of this.changedPages) {
      const first = this.firstWordOf(page);
      this.pages[page] = this.words.slice(first, first + PAGE_WORDS);
      this.setUnchanged(first, true);
    }
    this.changedPages.clear();
    return this.pages.slice();
  }

  restore(pages: MemorySnapshot): void {
    for (const page of this.changedPages) this.restorePage(page, pages[page]);
    for (let page = 0; page < this.pages.length; page++) {
      if (pages[page] !== this.pages[page]) this.restorePage(page, pages[page]);
    }
    this.changedPages.clear();
  }

  private restorePage(page: number, saved: Int32Array | null): void {
    const first = this.firstWordOf(page);
    if (this.setUnchanged(first, true) & (TRANSLATED * 0x01010101)) {
      for (let offset = 0; offset < PAGE_WORDS; offset++) {
        const differs = this.words[first + offset] !== (saved ? saved[offset] : 0);
        if (differs && this.marks[first + offset] & TRANSLATED) this.onStaleCode((first + offset) << 2);
      }
    }
    if (saved) this.words.set(saved, first);
    else this.words.fill(0, first, first + PAGE_WORDS);
    this.pages[page] = saved;
  }

  private noteChange(index: number): void {
    const gap = index >= RAM_BASE / 4 ? (RAM_BASE - this.promSize) / 4 : 0;
    this.changedPages.add((index - gap) >> PAGE_SHIFT);
    this.setUnchanged(index & -PAGE_WORDS, false);
  }

  private firstWordOf(page: number): number {
    const index = page << PAGE_SHIFT;
    return index < this.promSize / 4 ? index : index + (RAM_BASE - this.promSize) / 4;
  }

  /** Returns the union of the page's marks, four words at a time. */
  private setUnchanged(firstWord: number, unchanged: boolean): number {
    const { markQuads } = this;
    const bits = unchanged ? UNCHANGED_FOUR_TIMES : 0;
    let union = 0;
    for (let quad = firstWord >> 2; quad < (firstWord + PAGE_WORDS) >> 2; quad++) {
      union |= markQuads[quad];
      markQuads[quad] = (markQuads[quad] & ~UNCHANGED_FOUR_TIMES) | bits;
    }
    return union;
  }
}
