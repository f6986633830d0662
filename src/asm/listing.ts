// The listing: each source line with the address, bytes and cycles of what it made.
import { readWord } from "../base/bytes.js";
import { printable } from "../base/text.js";
import { hexDigits } from "../base/units.js";
import type { ElfFile } from "../elf/model.js";
import { staticCycles } from "../isa/timing.js";
import type { Assembly } from "./assembly.js";
import { MAX_LISTED } from "./limits.js";
import { addressOf, type Position, type Section } from "./sections/section.js";
import { logicalLine, physicalLine, physicalLineCount, physicalLineText } from "./source/locate.js";
import { LimitError } from "./source/reporter.js";
import type { FileSource, Place, Source } from "./source/source.js";

const BYTES_IN_ROW = 4;
/** Of a longer run of data, the rest is only counted. */
const MOST_DATA_ROWS = 4;

/** A statement that was assembled. */
interface Entry extends Place {
  from: Position;
  to: Position;
  isInstruction: boolean;
  visible: boolean;
}

/** Notes what each statement makes, while the source is read. */
export class Listing {
  readonly entries: Entry[] = [];
  /** `.list` and `.nolist` nest. */
  private visibility = 1;
  private isInstruction = false;

  show(change: 1 | -1): void {
    this.visibility += change;
  }

  noteInstruction(): void {
    this.isInstruction = true;
  }

  record({ scanner, sections }: Assembly, read: () => void): void {
    const { current } = sections;
    const from = current.position;
    const visible = this.visibility > 0;
    this.isInstruction = false;
    read();
    const { isInstruction } = this;
    const to = current.section.index < 0 ? from : current.position;
    const { source, start, end } = scanner.statement();
    if (this.entries.push({ source, start, end, from, to, isInstruction, visible }) > MAX_LISTED) {
      throw new LimitError(`a listing can have at most ${MAX_LISTED} statements`);
    }
  }
}

interface Code {
  address?: string;
  bytes?: string;
  cycles?: string;
}

class Printer {
  readonly rows = ["  line  address   bytes     cycles  source"];
  /** For each file being read, the lines shown so far. */
  private readonly shown = new Map<Source, number>();
  private readonly relocated: Set<number>[];
  private file: string | undefined;
  private section: Section | undefined;
  /** Where the last instruction ended, and its word, which may stall the next. */
  private last: { section: Section; end: number; word: number } | undefined;

  constructor(private readonly object: ElfFile) {
    this.relocated = object.sections.map(
      ({ relocations }) => new Set(relocations.map(({ offset }) => offset)),
    );
  }

  print(entry: Entry): void {
    const { source, start, end, visible } = entry;
    const index = source.kind === "file" ? physicalLine(source.file, start) : 0;
    if (!visible) return void this.shown.set(source, index + 1);
    if (source.kind === "file") this.catchUp(source, index);
    const codes = this.codeOf(entry);
    const first = codes.shift() ?? {};
    if (source.kind === "file" && (this.shown.get(source) ?? 0) === index)
      this.sourceRow(source, index, first);
    else if (first.address) this.row("", first, `> ${source.text.slice(start, end).replace(/\s+/g, " ")}`);
    for (const code of codes) this.row("", code, "");
  }

  /** Shows the lines that held no statement, up to one. */
  catchUp(source: FileSource, end: number): void {
    for (let index = this.shown.get(source) ?? 0; index < end; index++) this.sourceRow(source, index, {});
  }

  private sourceRow(source: FileSource, index: number, code: Code): void {
    const { file, line } = logicalLine(source.file, index);
    if (file !== this.file) this.rows.push(`file ${printable((this.file = file))}`);
    const text = source.file.origins?.[index].expansion?.lineText ?? physicalLineText(source.file, index);
    this.row(String(line), code, text);
    this.shown.set(source, index + 1);
  }

  private row(line: string, { address = "", bytes = "", cycles = "" }: Code, text: string): void {
    const columns = `${line.padStart(6)}  ${address.padEnd(8)}  ${bytes.padEnd(9)} ${cycles.padStart(6)}  `;
    this.rows.push((columns + expandTabs(/[^\t -~]/.test(text) ? printable(text) : text)).trimEnd());
  }

  private codeOf({ from, to, isInstruction }: Entry): Code[] {
    const { section } = from.fragment.subsection;
    const [start, end] = [addressOf(from), addressOf(to)];
    if (end <= start) return [];
    if (section !== this.section) this.rows.push(`section ${printable((this.section = section).name)}`);
    const { data } = this.object.sections[section.index];
    const shownEnd = isInstruction
      ? end
      : Math.min(end, start + MOST_DATA_ROWS * BYTES_IN_ROW, section.isStored ? end : start);
    const codes: Code[] = [];
    for (let at = start; at < shownEnd; at += BYTES_IN_ROW) {
      const bytes = hexDigits(readWord(data, at)).slice(0, 2 * (end - at));
      const cycles = isInstruction ? String(this.cycles(section, at, readWord(data, at))) : "";
      codes.push({
        address: hexDigits(at),
        bytes: bytes + (this.relocated[section.index].has(at) ? "*" : ""),
        cycles,
      });
    }
    if (shownEnd < end) codes.push({ address: hexDigits(shownEnd), bytes: `+${end - shownEnd}` });
    return codes;
  }

  private cycles(section: Section, at: number, word: number): number {
    const previous = this.last?.section === section && this.last.end === at ? this.last.word : undefined;
    this.last = { section, end: at + 4, word };
    return staticCycles(word, previous);
  }
}

function expandTabs(text: string): string {
  return text.split("\t").reduce((line, part) => line.padEnd((line.length | 7) + 1) + part);
}

/** A label, or another statement that makes nothing, leaves its line's row to the next one on that line. */
function isLeadIn({ source, start, from, to }: Entry, next: Entry | undefined): boolean {
  if (addressOf(to) > addressOf(from) || next?.source !== source || next.start <= start) return false;
  return !source.text.slice(start, next.start).includes("\n");
}

export function renderListing({ entries }: Listing, object: ElfFile, sources: readonly FileSource[]): string {
  const printer = new Printer(object);
  entries.forEach((entry, index) => {
    if (!isLeadIn(entry, entries[index + 1])) printer.print(entry);
  });
  for (const source of sources) printer.catchUp(source, physicalLineCount(source.file));
  return `${printer.rows.join("\n")}\n`;
}
