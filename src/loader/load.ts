import { readWord } from "../base/bytes.js";
import { fail } from "../base/diagnostics.js";
import { type NamedBytes, extensionOf } from "../base/files.js";
import { decodeText } from "../base/text.js";
import { PROM_BASE, RAM_BASE } from "../board/memory-map.js";
import type { Program } from "../board/program.js";
import { isArchive } from "../elf/archive.js";
import { isElf, readElf } from "../elf/read.js";
import { decode } from "../isa/decode.js";
import { looksLikeAout, readAout } from "./aout.js";
import { programOf } from "./elf-image.js";
import { looksLikeIntelHex, readIntelHex } from "./intel-hex.js";
import { promBoard } from "./prom-header.js";
import { joinPieces } from "./segments.js";
import { looksLikeSrecords, readSrecords } from "./srecords.js";

export interface LoadOptions {
  /** Take the file as a raw binary that starts here. */
  address?: number;
}

const SOURCE_EXTENSIONS = /^\.(s|sx|asm|c|adb|ads)$/i;
const ELF_TYPE_OFFSET = 17;
const ELF_RELOCATABLE = 1;

/** Whether a file has to be built before it can run: a source, an object or an archive. */
export function isBuildInput({ name, bytes }: NamedBytes): boolean {
  if (isElf(bytes)) return bytes[ELF_TYPE_OFFSET] === ELF_RELOCATABLE;
  return isArchive(bytes) || SOURCE_EXTENSIONS.test(extensionOf(name));
}

export function failAsUnbuilt(file: string): never {
  fail("this is not a linked image", {
    span: { file },
    help: `make one with: erc32 build ${file} -o image.elf`,
  });
}

function rawBinary(bytes: Uint8Array, file: string, address: number): Program {
  return { segments: joinPieces([{ address, bytes, span: { file } }]), entry: address };
}

function readByContent(bytes: Uint8Array, file: string): Program {
  if (isElf(bytes)) return programOf(readElf(bytes, file), file);
  if (looksLikeAout(bytes)) return readAout(bytes, file);
  if (promBoard(bytes, file)) return rawBinary(bytes, file, PROM_BASE);
  const start = decodeText(bytes.subarray(0, 1024)).text;
  if (looksLikeSrecords(start)) return readSrecords(decodeText(bytes).text, file);
  if (looksLikeIntelHex(start)) return readIntelHex(decodeText(bytes).text, file);
  // A raw binary has no mark, but it is not text, and it starts with an instruction.
  const first = decode(readWord(bytes, 0));
  const isText = !/[^\P{Cc}\s\x80-\x9f]/u.test(start);
  if (!isText && !isArchive(bytes) && first && first.name !== "unimp")
    return rawBinary(bytes, file, RAM_BASE);
  if (isBuildInput({ name: file, bytes })) failAsUnbuilt(file);
  return fail(bytes.length === 0 ? "the file is empty" : "this is not an image", {
    span: { file },
    help: "images are ELF, S-records, Intel HEX, a.out or raw binary; sources end in .s, .S, .c or .adb",
  });
}

/** Reads an image in any format, which it tells by content. */
export function loadProgram(bytes: Uint8Array, file: string, { address }: LoadOptions = {}): Program {
  const program = address === undefined ? readByContent(bytes, file) : rawBinary(bytes, file, address);
  if (program.segments.length === 0) fail("this image has nothing to load", { span: { file } });
  const [first] = program.segments;
  const board = program.board ?? (first.address === PROM_BASE ? promBoard(first.bytes, file) : undefined);
  return { ...program, board };
}
