/** `ar` archives. We write GNU's form, without dates or owners, and also read BSD's long names. */
import { alignUp, ByteReader, ByteWriter } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import type { NamedBytes } from "../base/files.js";
import { encodeUtf8, latin1 } from "../base/text.js";
import { SECTION_UNDEFINED } from "./model.js";
import { isElf, readElf } from "./read.js";
import { readStringTable } from "./string-table.js";

export interface IndexEntry {
  symbol: string;
  /** An index into `members`. */
  member: number;
}

export interface Archive {
  members: NamedBytes[];
  /** The global symbols that the members define, if the file lists them. */
  index?: IndexEntry[];
}

const MAGIC = "!<arch>\n";
const THIN_MAGIC = "!<thin>\n";
const HEADER_SIZE = 60;
const HEADER_END = "`\n";
const NAME_WIDTH = 16;
const NEWLINE = 0x0a;

const magicOf = (bytes: Uint8Array): string => latin1(bytes.subarray(0, MAGIC.length));
const utf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export function isArchive(bytes: Uint8Array): boolean {
  return [MAGIC, THIN_MAGIC].includes(magicOf(bytes));
}

function failDamaged(file: string, problem: string): never {
  return fail(`the archive is truncated or damaged: ${problem}`, { span: { file } });
}

function readIndex(bytes: Uint8Array, memberAt: Map<number, number>, file: string): IndexEntry[] {
  const reader = new ByteReader(bytes, file, "the archive's index");
  const offsets = new ByteReader(reader.bytes(reader.u32() * 4), file, "the archive's index");
  const names = reader.bytes(reader.remaining);
  const nameAt = readStringTable(names);
  const index: IndexEntry[] = [];
  for (let at = 0; offsets.remaining > 0; at = names.indexOf(0, at) + 1) {
    const symbol = nameAt(at) ?? failDamaged(file, "its index has too few names");
    const member =
      memberAt.get(offsets.u32()) ?? failDamaged(file, `the member that defines '${symbol}' is missing`);
    index.push({ symbol, member });
  }
  return index;
}

/** The members share `bytes`. Throws a DiagnosticError that names `file` if it is damaged. */
export function readArchive(bytes: Uint8Array, file: string): Archive {
  if (magicOf(bytes) === THIN_MAGIC) {
    fail("thin archives are not supported", {
      span: { file },
      help: "make the archive without the T modifier",
    });
  }
  if (magicOf(bytes) !== MAGIC) fail("this is not an archive", { span: { file } });
  const members: NamedBytes[] = [];
  const memberAt = new Map<number, number>();
  let indexBytes: Uint8Array | undefined;
  let longNames: Uint8Array = new Uint8Array(0);

  for (let at = MAGIC.length; at < bytes.length;) {
    const header = latin1(bytes.subarray(at, at + HEADER_SIZE));
    const sizeField = header.slice(48, 58);
    if (header.slice(58) !== HEADER_END || !/^\d+ *$/.test(sizeField))
      failDamaged(file, `there is no member header at offset ${at}`);
    const end = at + HEADER_SIZE + Number(sizeField);
    if (end > bytes.length) failDamaged(file, `the member at offset ${at} runs past the end of the file`);
    let content = bytes.subarray(at + HEADER_SIZE, end);
    let name = utf8(bytes.subarray(at, at + NAME_WIDTH)).trimEnd();

    if (name === "/") indexBytes = content;
    else if (name === "//") longNames = content;
    else if (name !== "/SYM64/") {
      if (/^\/\d+$/.test(name)) {
        const start = Number(name.slice(1));
        const stop = longNames.indexOf(NEWLINE, start);
        if (stop < 0) failDamaged(file, `the member at offset ${at} has no name`);
        name = utf8(longNames.subarray(start, stop));
      } else if (/^#1\/\d+$/.test(name)) {
        const length = Number(name.slice(3));
        name = utf8(content.subarray(0, length)).split("\0")[0];
        content = content.subarray(length);
      }
      if (!name.startsWith("__.SYMDEF")) {
        memberAt.set(at, members.length);
        members.push({ name: name.replace(/\/$/, ""), bytes: content });
      }
    }
    at = alignUp(end, 2);
  }
  return { members, index: indexBytes && readIndex(indexBytes, memberAt, file) };
}

/** Lists the global symbols of the members that are objects. `file` names the archive in errors. */
export function indexMembers(members: readonly NamedBytes[], file?: string): IndexEntry[] {
  return members.flatMap(({ name, bytes }, member) => {
    if (!isElf(bytes)) return [];
    return readElf(bytes, file === undefined ? name : `${file}(${name})`)
      .symbols.filter((symbol) => symbol.binding !== "local" && symbol.section !== SECTION_UNDEFINED)
      .map((symbol) => ({ symbol: symbol.name, member }));
  });
}

function writeMember(out: ByteWriter, name: string, mode: string | undefined, content: Uint8Array): void {
  const zero = mode === undefined ? "" : "0";
  const fields = zero.padEnd(12) + zero.padEnd(6) + zero.padEnd(6) + (mode ?? "").padEnd(8);
  const nameBytes = encodeUtf8(name);
  out.bytes(nameBytes).fill(NAME_WIDTH - nameBytes.length, 0x20);
  out.bytes(encodeUtf8(fields + String(content.length).padEnd(10) + HEADER_END));
  out.bytes(content).fill(content.length % 2, NEWLINE);
}

/** An archive with a symbol index: the same bytes as GNU `ar rcsD` writes. */
export function writeArchive(members: readonly NamedBytes[]): Uint8Array {
  const longNames = new ByteWriter();
  const headerNames = members.map(({ name }) => {
    const stored = encodeUtf8(`${name}/`);
    if (stored.length <= NAME_WIDTH && !name.includes("/")) return `${name}/`;
    const reference = `/${longNames.length}`;
    longNames.bytes(stored).u8(NEWLINE);
    return reference;
  });
  longNames.fill(longNames.length % 2, NEWLINE);

  const body = new ByteWriter();
  if (longNames.length > 0) writeMember(body, "//", undefined, longNames.finish());
  const offsets = members.map(({ bytes }, member) => {
    const offset = body.length;
    writeMember(body, headerNames[member], "644", bytes);
    return offset;
  });

  const out = new ByteWriter().bytes(encodeUtf8(MAGIC));
  if (members.some(({ bytes }) => isElf(bytes))) {
    const entries = indexMembers(members);
    const names = new ByteWriter()
      .bytes(encodeUtf8(entries.map(({ symbol }) => `${symbol}\0`).join("")))
      .align(2);
    const bodyStart = MAGIC.length + HEADER_SIZE + 4 + 4 * entries.length + names.length;
    const index = new ByteWriter().u32(entries.length);
    for (const { member } of entries) index.u32(bodyStart + offsets[member]);
    writeMember(out, "/", "0", index.bytes(names.finish()).finish());
  }
  return out.bytes(body.finish()).finish();
}
