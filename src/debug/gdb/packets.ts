/** The framing of GDB's remote protocol: `$data#checksum`. A string here holds one byte per character. */
import { hexDigits } from "../../base/units.js";

/** The longest packet that we accept, as told to GDB. It bounds what a client can make us buffer. */
export const MAX_PACKET_SIZE = 0x4000;

const INTERRUPT = "\x03";

type Incoming =
  | { readonly kind: "packet"; readonly data: string }
  /** Ctrl-C; a packet that is too long or fails its checksum; a request to send the last one again. */
  | { readonly kind: "interrupt" | "damaged" | "repeat" };

function checksum(data: string): string {
  let sum = 0;
  for (let index = 0; index < data.length; index++) sum += data.charCodeAt(index);
  return hexDigits(sum & 0xff, 2);
}

export function frame(data: string): string {
  const escaped = data.replace(/[$#}*]/g, (byte) => `}${String.fromCharCode(byte.charCodeAt(0) ^ 0x20)}`);
  return `$${escaped}#${checksum(escaped)}`;
}

function unescape(data: string): string {
  return data.replace(/\}([^])/g, (_, byte: string) => String.fromCharCode(byte.charCodeAt(0) ^ 0x20));
}

/** Cuts a byte stream into packets. Anything between them that means nothing is skipped. */
export class PacketReader {
  /** What has come since `$`; undefined between packets. */
  private data: string | undefined;
  /** What has come since `#`. */
  private sum: string | undefined;

  *read(bytes: string): Generator<Incoming> {
    for (const byte of bytes) {
      if (byte === "$") {
        this.data = "";
        this.sum = undefined;
      } else if (this.data === undefined) {
        if (byte === INTERRUPT) yield { kind: "interrupt" };
        if (byte === "-") yield { kind: "repeat" };
      } else if (this.sum === undefined) {
        if (byte === "#") this.sum = "";
        else if (this.data.length <= MAX_PACKET_SIZE) this.data += byte;
      } else if ((this.sum += byte).length === 2) {
        const data = this.data;
        this.data = undefined;
        const intact = data.length <= MAX_PACKET_SIZE && this.sum.toLowerCase() === checksum(data);
        yield intact ? { kind: "packet", data: unescape(data) } : { kind: "damaged" };
      }
    }
  }
}

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => hexDigits(byte, 2)).join("");
}

/** `digits` are pairs of hexadecimal digits. */
export function fromHex(digits: string): Uint8Array {
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
