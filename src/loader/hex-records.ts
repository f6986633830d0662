// What S-records and Intel HEX share: lines of hexadecimal bytes that end in a checksum.
import { type SourceSpan, fail } from "../base/diagnostics.js";
import { hex, hexDigits, plural } from "../base/units.js";
import type { Segment } from "../board/program.js";

export interface RecordFormat {
  name: string;
  /** Matches what comes before the bytes. */
  prefix: RegExp;
  /** Bytes that the leading count leaves out. */
  uncounted: number;
  /** What all bytes of a record add up to, modulo 256. */
  sum: number;
}

interface HexRecord {
  prefix: string;
  /** Between the count and the checksum. */
  body: Uint8Array;
  span: SourceSpan;
}

const DATA_PER_RECORD = 16;

function checksum(bytes: Iterable<number>, format: RecordFormat): number {
  let rest = format.sum;
  for (const byte of bytes) rest -= byte;
  return rest & 0xff;
}

export function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

export function toBigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, at) => (value >>> (8 * (size - 1 - at))) & 0xff);
}

function readRecord(lineText: string, span: SourceSpan, format: RecordFormat): HexRecord {
  const at = (offset: number, length = 1): { span: SourceSpan } => ({
    span: { ...span, lineText, column: offset + 1, length },
  });
  const indent = lineText.search(/\S/);
  const prefix = format.prefix.exec(lineText.slice(indent))?.[0];
  if (!prefix) fail(`this line is not ${format.name}`, at(indent));
  const start = indent + prefix.length;
  const digits = lineText.slice(start).trimEnd();
  const stray = digits.search(/[^\da-f]/i);
  if (stray >= 0) fail(`'${digits[stray]}' is not a hexadecimal digit`, at(start + stray));
  const wanted = 2 * ((parseInt(digits.slice(0, 2), 16) || 0) + format.uncounted);
  if (digits.length !== wanted) {
    fail(
      `this record has ${plural(digits.length, "digit")}, but its length field calls for ${wanted}`,
      at(start, 2),
    );
  }
  const bytes = new Uint8Array(wanted / 2);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = parseInt(digits.slice(2 * index, 2 * index + 2), 16);
  const [stated, actual] = [bytes[bytes.length - 1], checksum(bytes.subarray(0, -1), format)];
  if (stated !== actual) {
    fail(
      `the checksum is ${hex(stated, 2)}, but the record's bytes give ${hex(actual, 2)}`,
      at(start + wanted - 2, 2),
    );
  }
  return { prefix, body: bytes.subarray(1, -1), span };
}

export function* readRecords(text: string, file: string, format: RecordFormat): Generator<HexRecord> {
  for (const [index, line] of text.split("\n").entries()) {
    if (line.trim() !== "") yield readRecord(line, { file, line: index + 1 }, format);
  }
}

export function writeRecord(prefix: string, body: number[], format: RecordFormat): string {
  const bytes = [body.length + 2 - format.uncounted, ...body];
  const digits = [...bytes, checksum(bytes, format)].map((byte) => hexDigits(byte, 2));
  return `${prefix}${digits.join("").toUpperCase()}\r\n`;
}

/** Cuts segments into records' worth, none crossing a multiple of 16 and so none a 64 KiB boundary. */
export function* recordPieces(segments: Segment[]): Generator<Segment> {
  for (const { address, bytes } of segments) {
    for (let at = 0; at < bytes.length;) {
      const end = at + DATA_PER_RECORD - ((address + at) % DATA_PER_RECORD);
      yield { address: address + at, bytes: bytes.subarray(at, end) };
      at = end;
    }
  }
}

export function failTruncated(file: string): never {
  return fail("there is no end record, so the file may have been cut short", { span: { file } });
}
