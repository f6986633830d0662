import { readWord } from "../base/bytes.js";
import { baseName } from "../base/files.js";
import { groupBy } from "../base/group.js";
import type { Style } from "../base/style.js";
import { hex, hexDigits } from "../base/units.js";
import type { Board } from "../board/board.js";
import { symbolsNamed } from "../elf/code-places.js";
import { SHF_EXECINSTR } from "../elf/constants.js";
import { type LineRow, type LineTable, readLineTable } from "../elf/line-table.js";
import type { ElfFile, ElfRelocation, ElfSymbol } from "../elf/model.js";
import { relocationKind } from "../elf/relocations.js";
import { SymbolIndex } from "../elf/symbol-index.js";
import { disassemble } from "../isa/disassemble.js";
import { fpuLatency, staticCycles } from "../isa/timing.js";
import { hasDelaySlot } from "../isa/transfers.js";
import { AddressLoads } from "./address-loads.js";
import { clean } from "./text/layout.js";

/** Addresses from `start` up to `end` in the section with this index. */
export interface CodeRange {
  section: number;
  start: number;
  end: number;
}

interface ListingOptions {
  board: Board;
  synthetic: boolean;
  /** The text of a source line, if it can be had. Without this, source lines are not shown. */
  source?(file: string, line: number): string | undefined;
}

export function allCode(file: ElfFile): CodeRange[] {
  return file.sections.flatMap(({ flags, address, data }, section) =>
    flags & SHF_EXECINSTR && data.length > 0 ? [{ section, start: address, end: address + data.length }] : [],
  );
}

/** Every symbol of this name: its stated size, or else up to the next global symbol or function. */
export function codeOf(file: ElfFile, name: string): CodeRange[] {
  const hasBytes = ({ section }: ElfSymbol): boolean =>
    section >= 0 && file.sections[section].data.length > 0;
  const symbols = file.symbols.filter(hasBytes);
  return symbolsNamed(name, symbols, `there is no code with the symbol '${name}'`).map(
    ({ section, value, size }) => {
      const { address, data } = file.sections[section];
      const end = symbols
        .filter(
          (other) =>
            other.section === section &&
            other.value > value &&
            (other.binding !== "local" || other.type !== "none"),
        )
        .reduce((least, other) => Math.min(least, other.value), Infinity);
      return {
        section,
        start: Math.max(value, address),
        end: Math.min(size > 0 ? value + size : end, address + data.length),
      };
    },
  );
}

const INSTRUCTION_WIDTH = 38;

class Listing {
  private readonly symbols: SymbolIndex;
  private readonly lines?: LineTable;
  private readonly labels: Map<string, ElfSymbol[]>;
  private shownLine?: LineRow;

  constructor(
    private readonly file: ElfFile,
    private readonly options: ListingOptions,
    private readonly style: Style,
  ) {
    this.symbols = new SymbolIndex(file);
    this.lines = options.source && readLineTable(file);
    const named = file.symbols.filter(({ name, type }) => name !== "" && type !== "section");
    this.labels = groupBy(named, ({ section, value }) => `${section} ${value}`);
  }

  *range({ section, start, end }: CodeRange): Generator<string> {
    const { style } = this;
    const { name, address: base, data, relocations } = this.file.sections[section];
    const relocationAt = new Map(relocations.map((relocation) => [base + relocation.offset, relocation]));
    const loads = new AddressLoads();
    this.shownLine = undefined;
    yield style.bold(`${"Address".padEnd(8)}  ${"Word".padEnd(8)}  Cycles  Section ${clean(name)}`);
    let previous: number | undefined;
    for (let address = start; address < end;) {
      const labels = this.labels.get(`${section} ${address}`) ?? [];
      if (labels.length > 0 && this.symbols.at(address, section)?.offset === 0) yield "";
      for (const label of labels) yield style.bold(style.cyan(`${clean(label.name)}:`));
      yield* this.sourceLine(address, section);
      if (address % 4 !== 0 || address + 4 > base + data.length) {
        yield this.row(
          address,
          hexDigits(data[address - base], 2),
          "",
          `.byte   ${hex(data[address++ - base], 2)}`,
        );
        continue;
      }
      const word = readWord(data, address - base);
      yield this.word(word, previous, address, section, relocationAt.get(address), loads);
      [previous, address] = [word, address + 4];
    }
  }

  private *sourceLine(address: number, section: number): Generator<string> {
    const row = this.lines?.at(address, section);
    if (!row || (row.file === this.shownLine?.file && row.line === this.shownLine.line)) return;
    this.shownLine = row;
    const text = this.options.source?.(row.file, row.line)?.trim() ?? "";
    yield this.style.green(clean(`! ${baseName(row.file)}:${row.line}  ${text}`).trimEnd());
  }

  private row(address: number, bytes: string, cycles: string, text: string, comment?: string): string {
    const { dim } = this.style;
    const line = `${hexDigits(address)}  ${dim(bytes.padEnd(8))}  ${cycles.padStart(6)}  `;
    return line + (comment ? `${text.padEnd(INSTRUCTION_WIDTH)}  ${dim(`! ${clean(comment)}`)}` : text);
  }

  private word(
    word: number,
    previous: number | undefined,
    address: number,
    section: number,
    relocation: ElfRelocation | undefined,
    loads: AddressLoads,
  ): string {
    const { board, synthetic } = this.options;
    const referent = relocation && this.referent(relocation);
    const label = (target: number): string => clean(referent ?? this.symbols.describe(target, section));
    const { mnemonic, operands, target } = disassemble(word, address, { synthetic, label });
    const relocated =
      relocation && `${relocationKind(relocation.type)?.name ?? `relocation ${relocation.type}`} ${referent}`;
    if (mnemonic === ".word" || this.symbols.at(address, section)?.symbol.type === "object") {
      return this.row(address, hexDigits(word), "", `.word   ${hex(word)}`, relocated ?? this.nameOf(word));
    }
    const waitStates = { ramRead: board.ramReadWaitStates, ramWrite: board.ramWriteWaitStates };
    const cycles = `${staticCycles(word, previous, waitStates)}${fpuLatency(word) > 0 ? `+${fpuLatency(word)}` : ""}`;
    const text = `${`${hasDelaySlot(previous ?? 0) ? " " : ""}${mnemonic}`.padEnd(7)} ${operands}`.trimEnd();
    const formed = loads.next(word);
    const comment =
      target === undefined
        ? formed && (this.nameOf(formed) ?? hex(formed))
        : this.nameOf(target) && hex(target);
    return this.row(address, hexDigits(word), cycles, text, relocated ?? (comment || undefined));
  }

  /** In an object no number is an address yet. */
  private nameOf(address: number): string | undefined {
    return this.file.type === "image" && address !== 0 && this.symbols.at(address)
      ? this.symbols.describe(address)
      : undefined;
  }

  private referent({ symbol: index, addend }: ElfRelocation): string {
    const symbol: ElfSymbol | undefined = this.file.symbols[index];
    if (
      symbol?.type === "section" &&
      this.file.type === "object" &&
      this.symbols.at(addend, symbol.section)
    ) {
      return this.symbols.describe(addend, symbol.section);
    }
    const name = symbol?.name || (this.file.sections[symbol?.section ?? -1]?.name ?? "");
    return addend === 0 ? name : `${name}${addend < 0 ? "-" : "+"}${hex(Math.abs(addend), 1)}`;
  }
}

/** Made line by line, so that a reader who stops early does not pay for the rest. */
export function* disassemblyLines(
  file: ElfFile,
  ranges: CodeRange[],
  options: ListingOptions,
  style: Style,
): Generator<string> {
  const listing = new Listing(file, options, style);
  for (const range of ranges) {
    if (range !== ranges[0]) yield "";
    yield* listing.range(range);
  }
}
