/**
 * A machine's snapshot as a file. All numbers are big-endian:
 *
 *   "ERC32SNP", the version, the CRC-32 of all that follows, the length of a JSON text, that text,
 *   and the elements of the typed arrays that the text stands for.
 */
import { ByteReader, ByteWriter } from "../base/bytes.js";
import { crc32 } from "../base/crc32.js";
import { fail } from "../base/diagnostics.js";
import { encodeUtf8, latin1 } from "../base/text.js";
import type { Board } from "../board/board.js";
import type { Snapshot } from "../sim/machine.js";

const MAGIC = "ERC32SNP";
/** Goes up whenever the shape of `Snapshot` changes; a test holds the two together. */
export const SNAPSHOT_VERSION = 1;

interface SavedRun {
  readonly imageChecksum: number;
  readonly board: Board;
  readonly snapshot: Snapshot;
}

const ARRAYS = { Uint8Array, Uint16Array, Int32Array, Uint32Array, Float64Array };
type ArrayName = keyof typeof ARRAYS;
type TypedArray = InstanceType<(typeof ARRAYS)[ArrayName]>;

/** What stands in the text for a value that JSON does not have. */
type Placeholder = { $array: ArrayName; offset: number; size: number } | { $number: string };

/** A copy with each element's bytes turned from the host's order to the file's, or back. */
function reordered(bytes: Uint8Array, elementSize: number): Uint8Array<ArrayBuffer> {
  const flip = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? elementSize - 1 : 0;
  const copy = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) copy[at] = bytes[at ^ flip];
  return copy;
}

export function writeSnapshotFile(saved: SavedRun): Uint8Array {
  const elements = new ByteWriter();
  const text = JSON.stringify(saved, (_, value: unknown): unknown => {
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = value as TypedArray;
    const offset = elements.length;
    elements.bytes(reordered(new Uint8Array(buffer, byteOffset, byteLength), BYTES_PER_ELEMENT));
    return { $array: value.constructor.name, offset, size: byteLength };
  });
  const json = encodeUtf8(text);
  const body = new ByteWriter().u32(json.length).bytes(json).bytes(elements.finish()).finish();
  return new ByteWriter()
    .bytes(encodeUtf8(MAGIC))
    .u32(SNAPSHOT_VERSION)
    .u32(crc32(body))
    .bytes(body)
    .finish();
}

export function readSnapshotFile(bytes: Uint8Array, name: string): SavedRun {
  if (latin1(bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    fail(`'${name}' is not a snapshot`, { help: "make one with 'erc32 run --save-snapshot'" });
  }
  const reader = new ByteReader(bytes.subarray(MAGIC.length), name, "the snapshot");
  const version = reader.u32();
  if (version > SNAPSHOT_VERSION) {
    fail(`'${name}' is a snapshot of version ${version}, but this erc32 reads version ${SNAPSHOT_VERSION}`, {
      help: "update erc32-toolchain",
    });
  }
  const checksum = reader.u32();
  if (checksum !== crc32(bytes.subarray(bytes.length - reader.remaining))) {
    fail(`the snapshot '${name}' is damaged or cut short: its checksum is wrong`);
  }
  const text = new TextDecoder().decode(reader.bytes(reader.u32()));
  const elements = reader.bytes(reader.remaining);
  return JSON.parse(text, (_, value: Placeholder | null): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if ("$number" in value) return Number(value.$number);
    if (!("$array" in value)) return value;
    const type = ARRAYS[value.$array];
    const stored = elements.subarray(value.offset, value.offset + value.size);
    return new type(reordered(stored, type.BYTES_PER_ELEMENT).buffer);
  }) as SavedRun;
}
