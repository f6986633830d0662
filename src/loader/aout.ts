// SPARC a.out, as the older ERC32 compilers wrote it: a 32-byte header, then text and data.
import { ByteReader, readWord } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import type { Program } from "../board/program.js";
import { joinPieces } from "./segments.js";

const [OMAGIC, NMAGIC, ZMAGIC] = [0o407, 0o410, 0o413];
const MACHINE_SPARC = 3;

export function looksLikeAout(bytes: Uint8Array): boolean {
  return bytes[1] === MACHINE_SPARC && [OMAGIC, NMAGIC, ZMAGIC].includes(readWord(bytes, 0) & 0xffff);
}

export function readAout(bytes: Uint8Array, file: string): Program {
  const span = { file };
  const reader = new ByteReader(bytes, file, "the a.out file");
  const [magic, text, data, , , entry, textRelocations, dataRelocations] = Array.from({ length: 8 }, () =>
    reader.u32(),
  );
  if ((magic & 0xffff) !== OMAGIC) {
    fail("this a.out file is paged, for an operating system", { span, help: "link it with -N" });
  }
  if (textRelocations + dataRelocations > 0)
    fail("this a.out file is an object, not a linked image", { span });
  return { segments: joinPieces([{ address: entry, bytes: reader.bytes(text + data), span }]), entry };
}
