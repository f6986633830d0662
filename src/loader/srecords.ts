// Motorola S-records: "S", a type digit, a count, an address, data and a checksum.
import { fail } from "../base/diagnostics.js";
import type { Program } from "../board/program.js";
import * as records from "./hex-records.js";
import { type Piece, joinPieces } from "./segments.js";

const FORMAT: records.RecordFormat = { name: "an S-record", prefix: /^S[0-35-9]/i, uncounted: 1, sum: 0xff };
/** By type: 0 is a header, 1 to 3 are data, 5 and 6 count the data records, 7 to 9 end with the entry. */
const ADDRESS_SIZES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

export const looksLikeSrecords = (text: string): boolean => /^\s*S\d[\da-f]{6}/i.test(text);

export function readSrecords(text: string, file: string): Program {
  const pieces: Piece[] = [];
  let entry: number | undefined;
  let ended = false;
  let counted = 0;
  for (const { prefix, body, span } of records.readRecords(text, file, FORMAT)) {
    const type = Number(prefix[1]);
    const size = ADDRESS_SIZES[type];
    if (body.length < size) fail("this record is too short to hold its address", { span });
    const address = records.bigEndian(body.subarray(0, size));
    // Some tools leave out the end record when there is no entry; a right count shows the file whole too.
    ended = type >= 5;
    if (type >= 7) {
      entry ??= address;
      counted = pieces.length;
    } else if (type >= 5 && address !== pieces.length - counted) {
      fail(`this record counts ${address} data records, but there are ${pieces.length - counted}`, { span });
    } else if (type >= 1 && type <= 3) {
      pieces.push({ address, bytes: body.subarray(size), span });
    }
  }
  if (!ended) records.failTruncated(file);
  const segments = joinPieces(pieces);
  // An entry of 0 means "none" unless something is loaded there.
  return { segments, entry: entry || (segments[0]?.address ?? 0) };
}

export function* writeSrecords({ segments, entry }: Program): Generator<string> {
  yield records.writeRecord("S0", [0, 0], FORMAT);
  for (const { address, bytes } of records.recordPieces(segments)) {
    yield records.writeRecord("S3", [...records.toBigEndian(address, 4), ...bytes], FORMAT);
  }
  yield records.writeRecord("S7", records.toBigEndian(entry, 4), FORMAT);
}
