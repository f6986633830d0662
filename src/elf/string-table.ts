import { encodeUtf8, latin1 } from "../base/text.js";

const NON_ASCII = /[\x80-\xff]/;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Looks up zero-terminated UTF-8 strings by offset; undefined where there is none. */
export type StringLookup = (offset: number) => string | undefined;

export function readStringTable(bytes: Uint8Array): StringLookup {
  // Decoding the table once and slicing it is several times faster than decoding each string.
  const decoded = decoder.decode(bytes);
  const ascii = decoded.length === bytes.length && !decoded.includes("\ufffd");
  const text = ascii ? decoded : latin1(bytes);
  return (offset) => {
    const end = text.indexOf("\0", offset);
    if (end < 0) return undefined;
    const found = text.slice(offset, end);
    return ascii || !NON_ASCII.test(found) ? found : decoder.decode(bytes.subarray(offset, end));
  };
}

/** The table of `names`, which starts with the empty string, and where each name is in it. */
export function writeStringTable(names: readonly string[]): { data: Uint8Array; offsets: Uint32Array } {
  const text = `\0${names.filter((name) => name !== "").join("\0")}\0`;
  const data = encodeUtf8(text);
  const offsets = new Uint32Array(names.length);
  let at = 1;
  names.forEach((name, index) => {
    if (name === "") return;
    offsets[index] = at;
    at += (data.length === text.length ? name.length : encodeUtf8(name).length) + 1;
  });
  return { data, offsets };
}
