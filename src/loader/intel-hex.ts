// Intel HEX: ":", a count, a 16-bit offset, a type, data and a checksum.
import { fail } from "../base/diagnostics.js";
import type { Program } from "../board/program.js";
import * as records from "./hex-records.js";
import { type Piece, joinPieces } from "./segments.js";

const FORMAT: records.RecordFormat = { name: "an Intel HEX record", prefix: /^:/, uncounted: 5, sum: 0 };
const [DATA, END, SEGMENT_BASE, SEGMENT_ENTRY, LINEAR_BASE, LINEAR_ENTRY] = [0, 1, 2, 3, 4, 5];
/** The data size of each type but DATA. */
const SIZES = [undefined, 0, 2, 4, 2, 4];

export const looksLikeIntelHex = (text: string): boolean => /^\s*:[\da-f]{8}/i.test(text);

export function readIntelHex(text: string, file: string): Program {
  const pieces: Piece[] = [];
  let base = 0;
  let entry: number | undefined;
  let ended = false;
  for (const { body, span } of records.readRecords(text, file, FORMAT)) {
    const [type, data] = [body[2], body.subarray(3)];
    if (type >= SIZES.length) fail(`Intel HEX has no record type ${type}`, { span });
    if (type !== DATA && data.length !== SIZES[type]) {
      fail(`a record of type ${type} holds ${SIZES[type]} bytes, not ${data.length}`, { span });
    }
    ended = type === END;
    const value = type === DATA ? 0 : records.bigEndian(data);
    if (type === DATA)
      pieces.push({ address: base + records.bigEndian(body.subarray(0, 2)), bytes: data, span });
    else if (type === END) base = 0;
    else if (type === SEGMENT_BASE) base = value * 16;
    else if (type === LINEAR_BASE) base = value * 0x10000;
    else entry ??= type === SEGMENT_ENTRY ? (value >>> 16) * 16 + (value & 0xffff) : value;
  }
  if (!ended) records.failTruncated(file);
  const segments = joinPieces(pieces);
  return { segments, entry: entry ?? segments[0]?.address ?? 0 };
}

function record(type: number, offset: number, data: Iterable<number>): string {
  return records.writeRecord(":", [...records.toBigEndian(offset, 2), type, ...data], FORMAT);
}

export function* writeIntelHex({ segments, entry }: Program): Generator<string> {
  let base = 0;
  for (const { address, bytes } of records.recordPieces(segments)) {
    if (address >>> 16 !== base)
      yield record(LINEAR_BASE, 0, records.toBigEndian((base = address >>> 16), 2));
    yield record(DATA, address, bytes);
  }
  yield record(LINEAR_ENTRY, 0, records.toBigEndian(entry, 4));
  yield record(END, 0, []);
}
