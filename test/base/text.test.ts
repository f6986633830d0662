import { expect, it } from "vitest";
import { decodeText, printable } from "../../src/base/text.js";

const CLEAN = "nop ! café\nret\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

it.each([
  ["UTF-8", Buffer.from(CLEAN)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${CLEAN}`)],
  ["UTF-16LE", utf16(`\ufeff${CLEAN}`)],
  ["UTF-16BE", utf16(`\ufeff${CLEAN}`).swap16()],
  ["UTF-16LE without a mark", utf16(CLEAN)],
  ["UTF-16BE without a mark", utf16(CLEAN).swap16()],
  ["Latin-1", Buffer.from(CLEAN, "latin1")],
  ["CRLF", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(CLEAN.replaceAll("\n", "\r"))],
  ["no final newline", Buffer.from(CLEAN.trimEnd())],
  ["a final Ctrl-Z", Buffer.from(`${CLEAN}\x1a`)],
])("reads %s as the clean text", (_, bytes) => {
  expect(decodeText(bytes).text).toBe(CLEAN);
});

it("maps every Latin-1 byte to the same number", () => {
  expect(decodeText(Uint8Array.of(0x41, 0x80, 0x9f, 10))).toEqual({
    text: "A\x80\x9f\n",
    encoding: "latin1",
  });
});

it("spells out what would drive a terminal", () => {
  expect(printable("a\x1b[2J\tb\n\u202eé")).toBe("a\\x1b[2J\tb\\x0a\\u202eé");
});
