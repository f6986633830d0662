/** Addresses to source lines, from the DWARF `.debug_line` of an object or an image. */
import { ByteReader } from "../base/bytes.js";
import { collecting } from "../base/diagnostics.js";
import { REMOVED_CODE_ADDRESS, SHF_ALLOC, SHF_COMPRESSED } from "./constants.js";
import { type LineHeader, readFileEntry, readLineHeader } from "./line-header.js";
import { type ElfFile, type ElfRelocation, type ElfSection, findSection, NO_SYMBOL } from "./model.js";
import { lastAtOrBelow } from "./search.js";
import { readStringTable, type StringLookup } from "./string-table.js";

/** The code from `address` up to `end` comes from this place. */
export interface LineRow {
  address: number;
  end: number;
  /** In an object, the section that the addresses are offsets into. */
  section?: number;
  /** With its folder. Before DWARF 5 it may be relative to where the compiler ran. */
  file: string;
  line: number;
  /** 0 if unknown. */
  column: number;
  /** Whether this is a good place for a breakpoint on the line. */
  statement: boolean;
}

export interface LineTable {
  /** In order of section and address; none is empty. */
  rows: LineRow[];
  /** In an object, `address` is an offset into `section`. */
  at(address: number, section?: number): LineRow | undefined;
}

const sortKey = (address: number, section = 0): number => section * 2 ** 32 + address;
const keyOf = (row: LineRow): number => sortKey(row.address, row.section);

/** The registers of DWARF's line-number machine, and the sequence of rows that it is making. */
class Sequence {
  address = 0;
  section: number | undefined;
  file = 1;
  line = 1;
  column = 0;
  statement: boolean;
  readonly rows: LineRow[] = [];

  constructor(private readonly header: LineHeader) {
    this.statement = header.statementByDefault;
  }

  advance(instructions: number): void {
    this.address += instructions * this.header.instructionSize;
  }

  /** Ends the last row here. Of several rows at one address the last one counts, as for GNU addr2line. */
  close(): void {
    const last = this.rows.at(-1);
    if (last && last.address < this.address) last.end = this.address;
    else this.rows.pop();
  }

  addRow(): void {
    this.close();
    const { address, section, line, column, statement } = this;
    this.rows.push({
      address,
      end: address,
      section,
      file: this.header.files[this.file] ?? "",
      line,
      column,
      statement,
    });
  }
}

class LineReader {
  readonly rows: LineRow[] = [];
  private readonly reader: ByteReader;
  private readonly relocations: Map<number, ElfRelocation>;
  private readonly strings = new Map<string, StringLookup>();

  constructor(
    private readonly file: ElfFile,
    section: ElfSection,
  ) {
    this.reader = new ByteReader(section.data, "", "the line table");
    this.relocations = new Map(section.relocations.map((relocation) => [relocation.offset, relocation]));
  }

  readUnits(): void {
    const { reader } = this;
    while (reader.remaining > 0) {
      const end = reader.u32() + reader.offset;
      if (end > reader.offset)
        this.runProgram(
          readLineHeader(reader, (name) => this.indirectString(name)),
          end,
        );
      reader.offset = end;
    }
  }

  /** Reads a word; in an object, its relocation gives the value and the section that it points into. */
  private pointer(): { value: number; section?: number } {
    const relocation = this.relocations.get(this.reader.offset);
    const value = this.reader.u32();
    if (!relocation || relocation.symbol === NO_SYMBOL) return { value };
    const symbol = this.file.symbols[relocation.symbol];
    return { value: symbol.value + relocation.addend, section: symbol.section };
  }

  private indirectString(name: string): string {
    const lookup =
      this.strings.get(name) ?? readStringTable(findSection(this.file, name)?.data ?? new Uint8Array(0));
    this.strings.set(name, lookup);
    return lookup(this.pointer().value) ?? "";
  }

  /** Linkers leave the lines of removed code in the table, at an address that has no code. */
  private isLinked({ address }: LineRow): boolean {
    const holds = (section: ElfSection): boolean =>
      (section.flags & SHF_ALLOC) !== 0 &&
      address >= section.address &&
      address < section.address + section.size;
    return (
      this.file.type === "object" ||
      (address > 0 && address < REMOVED_CODE_ADDRESS) ||
      this.file.sections.some(holds)
    );
  }

  /** Gives whether the sequence has ended. */
  private runExtended(sequence: Sequence, header: LineHeader): boolean {
    const { reader } = this;
    const end = reader.uleb() + reader.offset;
    const opcode = reader.u8();
    if (opcode === 2) {
      ({ value: sequence.address, section: sequence.section } = this.pointer());
    } else if (opcode === 3) {
      header.files.push(readFileEntry(reader, reader.string(), header.directories));
    }
    reader.offset = end;
    return opcode === 1;
  }

  private runProgram(header: LineHeader, end: number): void {
    const { reader } = this;
    const { lineBase, lineRange, operandCounts } = header;
    const firstSpecial = operandCounts.length + 1;
    let sequence = new Sequence(header);
    while (reader.offset < end) {
      const opcode = reader.u8();
      if (opcode >= firstSpecial) {
        sequence.advance(Math.floor((opcode - firstSpecial) / lineRange));
        sequence.line += lineBase + ((opcode - firstSpecial) % lineRange);
        sequence.addRow();
        continue;
      }
      switch (opcode) {
        case 0:
          if (!this.runExtended(sequence, header)) break;
          sequence.close();
          if (sequence.rows.length > 0 && this.isLinked(sequence.rows[0])) {
            for (const row of sequence.rows) this.rows.push(row);
          }
          sequence = new Sequence(header);
          break;
        case 1: // copy
          sequence.addRow();
          break;
        case 2: // advance_pc
          sequence.advance(reader.uleb());
          break;
        case 3: // advance_line
          sequence.line += reader.sleb();
          break;
        case 4: // set_file
          sequence.file = reader.uleb();
          break;
        case 5: // set_column
          sequence.column = reader.uleb();
          break;
        case 6: // negate_stmt
          sequence.statement = !sequence.statement;
          break;
        case 8: // const_add_pc
          sequence.advance(Math.floor((255 - firstSpecial) / lineRange));
          break;
        case 9: // fixed_advance_pc
          sequence.address += reader.u16();
          break;
        default:
          for (let count = operandCounts[opcode - 1]; count > 0; count--) reader.uleb();
      }
    }
  }
}

/** Lines are an aid, never a need: a missing, compressed or damaged table gives the rows that could be read. */
export function readLineTable(file: ElfFile): LineTable {
  const rows = file.sections
    .filter(({ name, flags }) => name === ".debug_line" && !(flags & SHF_COMPRESSED))
    .flatMap((section) => {
      const reader = new LineReader(file, section);
      collecting([], () => reader.readUnits());
      return reader.rows;
    })
    .sort((a, b) => keyOf(a) - keyOf(b));
  return {
    rows,
    at(address, section): LineRow | undefined {
      const within = file.type === "object" ? section : undefined;
      const row = rows[lastAtOrBelow(rows, sortKey(address, within), keyOf)] as LineRow | undefined;
      return row && row.section === within && address < row.end ? row : undefined;
    },
  };
}
