/** The header of one unit of `.debug_line`, in DWARF versions 2 to 5. */
import type { ByteReader } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import { joinPath } from "../base/files.js";

export interface LineHeader {
  instructionSize: number;
  statementByDefault: boolean;
  lineBase: number;
  lineRange: number;
  /** How many operands each standard opcode has, from opcode 1; the opcodes after these are special. */
  operandCounts: Uint8Array;
  directories: string[];
  /** By the number that the line program uses. */
  files: string[];
}

/** Reads a 4-byte offset into the named string section, and gives the string there. */
type ReadIndirectString = (section: ".debug_str" | ".debug_line_str") => string;

const DW_LNCT_PATH = 1;
const DW_LNCT_DIRECTORY_INDEX = 2;

function readForm(reader: ByteReader, form: number, indirect: ReadIndirectString): string | number {
  switch (form) {
    case 0x05: // data2
      return reader.u16();
    case 0x06: // data4
      return reader.u32();
    case 0x07: // data8
      return reader.bytes(8).length;
    case 0x08: // string
      return reader.string();
    case 0x09: // block
      return reader.bytes(reader.uleb()).length;
    case 0x0b: // data1
      return reader.u8();
    case 0x0e: // strp
      return indirect(".debug_str");
    case 0x0f: // udata
      return reader.uleb();
    case 0x1e: // data16
      return reader.bytes(16).length;
    case 0x1f: // line_strp
      return indirect(".debug_line_str");
    default:
      return fail(`the line table uses the unknown form ${form}`);
  }
}

/** A version 5 list of directories or files, which describes its own layout. */
function readEntries(
  reader: ByteReader,
  indirect: ReadIndirectString,
): { path: string; directory: number }[] {
  const fields = Array.from({ length: reader.u8() }, () => [reader.uleb(), reader.uleb()]);
  const entries = [];
  for (let count = reader.uleb(); count > 0 && fields.length > 0; count--) {
    const entry = { path: "", directory: 0 };
    for (const [content, form] of fields) {
      const value = readForm(reader, form, indirect);
      if (content === DW_LNCT_PATH) entry.path = String(value);
      else if (content === DW_LNCT_DIRECTORY_INDEX) entry.directory = Number(value);
    }
    entries.push(entry);
  }
  return entries;
}

/** The rest of a file entry before version 5, after its name. */
export function readFileEntry(reader: ByteReader, name: string, directories: string[]): string {
  const [directory] = [reader.uleb(), reader.uleb(), reader.uleb()];
  return joinPath(directories[directory] ?? "", name);
}

/** Starts after the unit's length and ends at its program. */
export function readLineHeader(reader: ByteReader, indirect: ReadIndirectString): LineHeader {
  const version = reader.u16();
  if (version < 2 || version > 5) fail(`the line table has the unknown version ${version}`);
  if (version === 5) reader.bytes(2);
  const programStart = reader.u32() + reader.offset;
  const instructionSize = reader.u8();
  if (version >= 4) reader.u8();
  const statementByDefault = reader.u8() !== 0;
  const lineBase = (reader.u8() << 24) >> 24;
  const lineRange = reader.u8() || fail("the line table has a line range of 0");
  const operandCounts = reader.bytes(reader.u8() - 1);

  let directories = [""];
  let files = [""];
  if (version === 5) {
    const listed = readEntries(reader, indirect).map(({ path }) => path);
    directories = listed.map((path, index) => (index === 0 ? path : joinPath(listed[0], path)));
    files = readEntries(reader, indirect).map(({ path, directory }) =>
      joinPath(directories[directory] ?? "", path),
    );
  } else {
    for (let name = reader.string(); name !== ""; name = reader.string()) directories.push(name);
    for (let name = reader.string(); name !== ""; name = reader.string())
      files.push(readFileEntry(reader, name, directories));
  }
  reader.offset = programStart;
  return { instructionSize, statementByDefault, lineBase, lineRange, operandCounts, directories, files };
}
