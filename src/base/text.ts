export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

export interface DecodedText {
  /** Without a byte-order mark; every line ends in "\n", the last one too. */
  text: string;
  encoding: Encoding;
}

/** Each byte becomes the character of the same number. TextDecoder's "latin1" is Windows-1252, which does not. */
export function latin1(bytes: Uint8Array): string {
  const CHUNK = 8192;
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK)) as string;
  }
  return text;
}

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** UTF-16 shows by its mark or, since our inputs are mostly ASCII, by a zero in every other byte. */
function utf16Order(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > sample.length / 4 && zeros[0] * 8 < zeros[1]) return "utf-16le";
  if (zeros[0] > sample.length / 4 && zeros[1] * 8 < zeros[0]) return "utf-16be";
  return undefined;
}

function decode(bytes: Uint8Array): DecodedText {
  const order = utf16Order(bytes);
  if (order) return { text: new TextDecoder(order).decode(bytes), encoding: order };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), encoding: "utf-8" };
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return { text: latin1(bytes.subarray(marked ? 3 : 0)), encoding: "latin1" };
  }
}

/** The one way that a user's file becomes text, however their editor saved it. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const decoded = decode(bytes);
  let text = decoded.text;
  // DOS editors end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.includes("\r")) text = text.replace(/\r\r?\n|\r/g, "\n");
  if (text !== "" && !text.endsWith("\n")) text += "\n";
  return { text, encoding: decoded.encoding };
}

/** Spells out control characters but tab, so that a name from a user's file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, "0")}`;
  });
}
