import { type Archive, indexMembers, type IndexEntry, readArchive } from "../../elf/archive.js";
import { type ElfFile, SECTION_COMMON, SECTION_UNDEFINED } from "../../elf/model.js";
import { readElf } from "../../elf/read.js";
import { append } from "../maps.js";
import type { FileInput } from "../options.js";
import type { GlobalSymbol } from "../state.js";
import type { ObjectOrigin } from "./objects.js";
import { isCommon, isDefined, type SymbolTable } from "./symbol-table.js";

/** A binary heap. */
class MinimumQueue {
  private readonly items: number[] = [];

  push(item: number): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1] > item; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): number | undefined {
    const { items } = this;
    const [least, last] = [items.at(0), items.pop()];
    if (last === undefined || items.length === 0) return least;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1] < items[child]) child++;
      if (items[child] >= last) break;
      items[at] = items[child];
    }
    items[at] = last;
    return least;
  }
}

/** Only initialised data replaces a common symbol; a routine of the same name is left in its archive. */
function definesData(elf: ElfFile, name: string): boolean {
  return elf.symbols.some(
    (symbol) =>
      symbol.name === name &&
      symbol.binding === "global" &&
      symbol.type !== "function" &&
      ![SECTION_COMMON, SECTION_UNDEFINED].includes(symbol.section),
  );
}

/** One archive on the command line, and how far its search has come. */
export class ArchiveSearch {
  private readonly archive: Archive;
  private readonly index: IndexEntry[];
  private readonly entriesOf = new Map<string, number[]>();
  private readonly taken = new Set<number>();
  /** How many of the wanted symbols have been looked up. */
  private seen = 0;

  constructor(
    readonly input: FileInput,
    private readonly symbols: SymbolTable,
    private readonly add: (elf: ElfFile, origin: ObjectOrigin) => void,
  ) {
    this.archive = readArchive(input.bytes, input.name);
    this.index = this.archive.index ?? indexMembers(this.archive.members, input.name);
    this.index.forEach(({ symbol }, entry) => append(this.entriesOf, symbol, entry));
  }

  defines(name: string): boolean {
    return this.entriesOf.has(name);
  }

  names(): Iterable<string> {
    return this.entriesOf.keys();
  }

  takeAll(): void {
    this.archive.members.forEach((_, member) => this.take(member, undefined));
  }

  /**
   * Takes the members that define wanted symbols. Their order decides the layout, so it is GNU's: that of
   * sweeping the index from top to bottom until a sweep takes nothing. A queue of (sweep, entry) gives the
   * same order without the sweeps' quadratic time.
   */
  search(): void {
    const { wanted } = this.symbols;
    const count = this.index.length;
    const queue = new MinimumQueue();
    for (let now: number | undefined = -1; now !== undefined; now = queue.pop()) {
      if (now >= 0) this.consider(this.index[now % count]);
      const sweepStart = now < 0 ? 0 : now - (now % count);
      for (; this.seen < wanted.length; this.seen++) {
        for (const entry of this.entriesOf.get(wanted[this.seen].name) ?? []) {
          queue.push(sweepStart + entry + (sweepStart + entry > now ? 0 : count));
        }
      }
    }
  }

  private consider({ symbol: name, member }: IndexEntry): void {
    const symbol = this.symbols.intern(name);
    if (this.taken.has(member)) return;
    if (isCommon(symbol) ? definesData(this.read(member), name) : !isDefined(symbol))
      this.take(member, symbol);
  }

  private nameOf(member: number): string {
    return `${this.input.name}(${this.archive.members[member].name})`;
  }

  private read(member: number): ElfFile {
    return readElf(this.archive.members[member].bytes, this.nameOf(member));
  }

  private take(member: number, takenFor: GlobalSymbol | undefined): void {
    const { name: archive, runtime = false } = this.input;
    this.taken.add(member);
    this.add(this.read(member), {
      name: this.nameOf(member),
      path: this.archive.members[member].name,
      archive,
      runtime,
      takenFor,
    });
  }
}
