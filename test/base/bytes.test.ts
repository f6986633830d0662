import fc from "fast-check";
import { expect, it } from "vitest";
import { ByteReader, ByteWriter } from "../../src/base/bytes.js";

it("writes the LEB128 examples of the DWARF standard", () => {
  expect([...new ByteWriter().uleb(127).uleb(128).uleb(12857).finish()]).toEqual([
    127,
    0x80,
    1,
    0x80 + 57,
    100,
  ]);
  expect([...new ByteWriter().sleb(-2).sleb(127).sleb(-129).finish()]).toEqual([0x7e, 0xff, 0, 0xff, 0x7e]);
});

it("reads back what it wrote", () => {
  fc.assert(
    fc.property(fc.integer(), fc.string({ size: "large" }), (value, text) => {
      const bytes = new ByteWriter()
        .u32(value)
        .string(text)
        .sleb(value)
        .uleb(value >>> 0)
        .finish();
      const reader = new ByteReader(bytes, "f", "it");
      expect([reader.u32(), reader.string(), reader.sleb(), reader.uleb()]).toEqual([
        value >>> 0,
        text,
        value,
        value >>> 0,
      ]);
    }),
    { seed: 1 },
  );
});

it.each(["u32", "string", "uleb"])("names the place when %s runs off the end", (method) => {
  const reader = new ByteReader(Uint8Array.of(0x80, 0x80), "f", "the table");
  expect(() => reader[method]()).toThrow(/the table is truncated or damaged at offset \d/);
});
