import { ByteWriter } from "../base/bytes.js";
import { extensionOf } from "../base/files.js";
import { encodeUtf8 } from "../base/text.js";
import type { Program } from "../board/program.js";
import { writeIntelHex } from "./intel-hex.js";
import { writeRawBinary } from "./raw-binary.js";
import { writeSrecords } from "./srecords.js";

/** The formats that PROM programmers and boot monitors take, under objcopy's names. */
export const FLAT_FORMATS = ["srec", "ihex", "binary"] as const;
export type FlatFormat = (typeof FLAT_FORMATS)[number];

const EXTENSIONS: Record<FlatFormat, RegExp> = {
  srec: /^\.(srec|s19|s28|s37|mot)$/i,
  ihex: /^\.(hex|ihex|ihx)$/i,
  binary: /^\.(bin|raw|rom)$/i,
};

export function flatFormatOf(path: string): FlatFormat | undefined {
  return FLAT_FORMATS.find((format) => EXTENSIONS[format].test(extensionOf(path)));
}

export function writeFlat(program: Program, format: FlatFormat): Uint8Array {
  if (format === "binary") return writeRawBinary(program);
  const text = new ByteWriter();
  for (const line of (format === "srec" ? writeSrecords : writeIntelHex)(program))
    text.bytes(encodeUtf8(line));
  return text.finish();
}
