import { fail } from "./diagnostics.js";
import { encodeUtf8 } from "./text.js";

/** Rounds up to a multiple of `alignment`. Arithmetic, not masks: addresses pass 2^31. */
export function alignUp(value: number, alignment: number): number {
  return alignment > 1 ? Math.ceil(value / alignment) * alignment : value;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readWord(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

export function writeWord(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 24;
  bytes[at + 1] = value >>> 16;
  bytes[at + 2] = value >>> 8;
  bytes[at + 3] = value;
}

/** A growing big-endian buffer. */
export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(64);

  /** Makes room for `count` more bytes, all zero, and gives their offset. */
  private extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, this.buffer.length * 2));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return at;
  }

  u8(value: number): this {
    const at = this.extend(1);
    this.buffer[at] = value;
    return this;
  }

  u16(value: number): this {
    return this.u8(value >>> 8).u8(value);
  }

  u32(value: number): this {
    const at = this.extend(4);
    writeWord(this.buffer, at, value);
    return this;
  }

  bytes(bytes: ArrayLike<number>): this {
    const at = this.extend(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  fill(count: number, value = 0): this {
    const at = this.extend(count);
    if (value !== 0) this.buffer.fill(value, at, this.length);
    return this;
  }

  align(alignment: number): this {
    return this.fill(alignUp(this.length, alignment) - this.length);
  }

  /** UTF-8, then a zero byte. */
  string(text: string): this {
    return this.bytes(encodeUtf8(text)).u8(0);
  }

  uleb(value: number | bigint): this {
    let rest = BigInt.asUintN(64, BigInt(value));
    for (; rest > 0x7fn; rest >>= 7n) this.u8(Number(rest & 0x7fn) | 0x80);
    return this.u8(Number(rest));
  }

  sleb(value: number | bigint): this {
    let rest = BigInt(value);
    for (; rest < -0x40n || rest > 0x3fn; rest >>= 7n) this.u8(Number(rest & 0x7fn) | 0x80);
    return this.u8(Number(rest & 0x7fn));
  }

  /** What has been written. It shares the buffer, so it can be patched until the next write. */
  finish(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

/** Reads big-endian data from a user's file; running off the end is an error that names `file` and `what`. */
export class ByteReader {
  offset = 0;

  constructor(
    private readonly data: Uint8Array,
    private readonly file: string,
    private readonly what: string,
  ) {}

  get remaining(): number {
    return this.data.length - this.offset;
  }

  private take(count: number): number {
    const at = this.offset;
    if (!(count >= 0 && at >= 0 && count <= this.remaining)) {
      fail(`${this.what} is truncated or damaged at offset ${at}`, { span: { file: this.file } });
    }
    this.offset += count;
    return at;
  }

  u8(): number {
    return this.data[this.take(1)];
  }

  u16(): number {
    return (this.u8() << 8) | this.u8();
  }

  u32(): number {
    return readWord(this.data, this.take(4));
  }

  bytes(count: number): Uint8Array {
    return this.data.subarray(this.take(count), this.offset);
  }

  /** UTF-8, up to a zero byte. */
  string(): string {
    const bytes = this.bytes(this.data.indexOf(0, this.offset) - this.offset);
    this.take(1);
    return new TextDecoder().decode(bytes);
  }

  uleb(): number {
    return this.leb(false);
  }

  sleb(): number {
    return this.leb(true);
  }

  private leb(signed: boolean): number {
    let value = 0;
    for (let scale = 1; ; scale = Math.min(scale * 128, 2 ** 70)) {
      const byte = this.u8();
      if (byte < 0x80) return value + (signed && byte >= 0x40 ? byte - 0x80 : byte) * scale;
      value += (byte & 0x7f) * scale;
    }
  }
}
