// Writes .debug_line, in DWARF 3, 4 or 5, with the encodings that GNU as picks.
import type { Assembly } from "../assembly.js";
import { addressOf, type Section } from "../sections/section.js";
import type { Place } from "../source/source.js";
import type { FileEntry } from "./file-table.js";
import { BASIC_BLOCK, EPILOGUE_BEGIN, IS_STATEMENT, PROLOGUE_END, type Row } from "./line-recorder.js";
import { DwarfWriter, labelAt, STRING_SECTION } from "./writer.js";

const OP = {
  extended: 0,
  copy: 1,
  advanceAddress: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  negateStatement: 6,
  basicBlock: 7,
  constantAdvance: 8,
  prologueEnd: 10,
  epilogueBegin: 11,
  setIsa: 12,
} as const;
const EXTENDED = { endSequence: 1, setAddress: 2, setDiscriminator: 4 } as const;

/** How many operands each standard opcode has. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const OPCODE_BASE = OPERAND_COUNTS.length + 1;
const [LINE_BASE, LINE_RANGE] = [-5, 14];
const INSTRUCTION_SIZE = 4;
/** The words that `constantAdvance` adds. */
const CONSTANT_ADVANCE = Math.floor((255 - OPCODE_BASE) / LINE_RANGE);

const CONTENT = { path: 1, folder: 2 } as const;
const FORM = { unsigned: 0x0f, lineString: 0x1f } as const;

/** Advances the line and the address, and adds a row. */
function advance(out: DwarfWriter, lines: number, words: number): void {
  const inRange = lines >= LINE_BASE && lines < LINE_BASE + LINE_RANGE;
  if (!inRange) out.u8(OP.advanceLine).sleb(lines);
  const rest = inRange ? lines : 0;
  const special = (count: number): number => OPCODE_BASE + rest - LINE_BASE + count * LINE_RANGE;
  if (rest === 0 && words === 0) out.u8(OP.copy);
  else if (special(words) <= 255) out.u8(special(words));
  else if (special(words - CONSTANT_ADVANCE) <= 255)
    out.u8(OP.constantAdvance).u8(special(words - CONSTANT_ADVANCE));
  else
    out
      .u8(OP.advanceAddress)
      .uleb(words)
      .u8(inRange ? special(0) : OP.copy);
}

function writeChanges(
  out: DwarfWriter,
  row: Row,
  last: Pick<Row, "file" | "column" | "isa" | "flags">,
): void {
  const { file, column, discriminator, isa, flags } = row;
  if (file !== last.file) out.u8(OP.setFile).uleb(file);
  if (column !== last.column) out.u8(OP.setColumn).uleb(column);
  if (discriminator !== 0) {
    const size = Math.ceil((32 - Math.clz32(discriminator)) / 7);
    out
      .u8(OP.extended)
      .u8(1 + size)
      .u8(EXTENDED.setDiscriminator)
      .uleb(discriminator);
  }
  if (isa !== last.isa) out.u8(OP.setIsa).uleb(isa);
  if ((flags ^ last.flags) & IS_STATEMENT) out.u8(OP.negateStatement);
  if (flags & BASIC_BLOCK) out.u8(OP.basicBlock);
  if (flags & PROLOGUE_END) out.u8(OP.prologueEnd);
  if (flags & EPILOGUE_BEGIN) out.u8(OP.epilogueBegin);
}

/** Whether two rows may be at one address: GNU as decides before it knows the size of paddings. */
function adjoins(last: Row, row: Row): boolean {
  if (row.fragment === last.fragment) return row.offset === last.offset;
  return row.offset === 0 && last.offset === last.fragment.length;
}

function writeSequence(out: DwarfWriter, section: Section, rows: readonly Row[]): void {
  let last: Row | undefined;
  let address = 0;
  for (const row of rows) {
    writeChanges(out, row, last ?? { file: 1, column: 0, isa: 0, flags: IS_STATEMENT });
    // Setting the address is what restarts the count of views, and the only way to one that is not a whole word on.
    if (
      !last ||
      (row.resetsView && adjoins(last, row)) ||
      (addressOf(row) - address) % INSTRUCTION_SIZE !== 0
    ) {
      out.u8(OP.extended).u8(5).u8(EXTENDED.setAddress).address(labelAt(row));
      address = addressOf(row);
    }
    advance(out, row.line - (last?.line ?? 1), (addressOf(row) - address) / INSTRUCTION_SIZE);
    address = addressOf(row);
    last = row;
  }
  const words = Math.floor((section.filledSize - address) / INSTRUCTION_SIZE);
  if (words === CONSTANT_ADVANCE) out.u8(OP.constantAdvance);
  else if (words > 0) out.u8(OP.advanceAddress).uleb(words);
  out.u8(OP.extended).u8(1).u8(EXTENDED.endSequence);
}

const UNUSED: FileEntry = { name: "<unused>", folder: 0 };

function writeInlineNames({ lines: { files } }: Assembly, out: DwarfWriter): void {
  for (const folder of files.folders.slice(1)) out.string(folder ?? "");
  out.u8(0);
  for (const { name, folder } of Array.from(files.entries.slice(1), (entry) => entry ?? UNUSED)) {
    out.string(name).uleb(folder).u8(0).u8(0);
  }
  out.u8(0);
}

/** DWARF 5 keeps the names in .debug_line_str, and counts from 0. */
function writeNameReferences(assembly: Assembly, out: DwarfWriter, place: Place): void {
  const { lines, options } = assembly;
  const { folders, entries } = lines.files;
  const strings = new DwarfWriter(assembly, ".debug_line_str", place, STRING_SECTION);
  const writeName = (name: string): void => {
    out.address(strings.here());
    strings.string(name);
  };
  out.bytes([1, CONTENT.path, FORM.lineString]).uleb(folders.length);
  for (const folder of folders) writeName(folder ?? lines.mapped(options.directory ?? "."));
  out.bytes([2, CONTENT.path, FORM.lineString, CONTENT.folder, FORM.unsigned]).uleb(entries.length);
  for (let number = 0; number < entries.length; number++) {
    const { name, folder } = entries[number] ?? (number === 0 ? entries[1] : undefined) ?? UNUSED;
    writeName(name);
    out.uleb(folder);
  }
  strings.commit();
}

export function writeLineSection(assembly: Assembly, place: Place): void {
  const { lines } = assembly;
  const version = lines.ownLines ? 3 : lines.version;
  const out = new DwarfWriter(assembly, ".debug_line", place);
  out.measured(() => {
    out.u16(version);
    // The size of an address and of a segment selector.
    if (version >= 5) out.u8(4).u8(0);
    out.measured(() => {
      out.u8(INSTRUCTION_SIZE);
      // Operations in an instruction.
      if (version >= 4) out.u8(1);
      out.bytes([IS_STATEMENT, LINE_BASE, LINE_RANGE, OPCODE_BASE, ...OPERAND_COUNTS]);
      if (version >= 5) writeNameReferences(assembly, out, place);
      else writeInlineNames(assembly, out);
    });
    for (const [section, rows] of lines.sequences) writeSequence(out, section, rows);
  });
  out.commit();
}
