// LZ77 in a form that rts-sources/boot/unpack.s undoes in twenty instructions. Each item is a byte n, then
//   n < 128:  n + 1 bytes to copy out, or
//   n >= 128: a 16-bit distance less one; repeat the n - 128 + MIN_MATCH bytes that start that far back.
import { ByteWriter, readWord } from "../base/bytes.js";

const MIN_MATCH = 4;
const MAX_MATCH = MIN_MATCH + 127;
const MAX_LITERALS = 128;
const WINDOW = 0x10000;
/** Earlier places tried for each match. A bound keeps the time linear on repetitive input. */
const MAX_TRIES = 48;

/** Finds repeats through chains of the earlier places that begin with like bytes. */
class Matcher {
  private readonly latest = new Int32Array(0x10000).fill(-1);
  private readonly earlier = new Int32Array(WINDOW);
  private indexed = 0;

  constructor(private readonly data: Uint8Array) {}

  private hash(at: number): number {
    return Math.imul(readWord(this.data, at), 0x9e3779b1) >>> 16;
  }

  longest(at: number): { length: number; distance: number } {
    const { data, latest, earlier } = this;
    for (; this.indexed < at; this.indexed++) {
      const hash = this.hash(this.indexed);
      earlier[this.indexed % WINDOW] = latest[hash];
      latest[hash] = this.indexed;
    }
    const best = { length: 0, distance: 0 };
    const limit = Math.min(MAX_MATCH, data.length - at);
    let from = latest[this.hash(at)];
    for (
      let tries = 0;
      tries < MAX_TRIES && from >= 0 && at - from <= WINDOW && best.length < limit;
      tries++
    ) {
      let length = 0;
      while (length < limit && data[from + length] === data[at + length]) length++;
      if (length > best.length) [best.length, best.distance] = [length, at - from];
      from = earlier[from % WINDOW];
    }
    return best;
  }
}

export function compress(data: Uint8Array): Uint8Array {
  const matcher = new Matcher(data);
  const out = new ByteWriter();
  let written = 0;
  const copyOutUpTo = (end: number): void => {
    while (written < end) {
      const count = Math.min(end - written, MAX_LITERALS);
      out.u8(count - 1).bytes(data.subarray(written, (written += count)));
    }
  };
  for (let at = 0; at < data.length;) {
    const { length, distance } = matcher.longest(at);
    if (length < MIN_MATCH) {
      at++;
      continue;
    }
    copyOutUpTo(at);
    out.u8(128 + length - MIN_MATCH).u16(distance - 1);
    written = at += length;
  }
  copyOutUpTo(data.length);
  return out.finish();
}
