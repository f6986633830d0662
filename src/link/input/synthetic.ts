/** Objects made from files that are not objects. */
import type { NamedBytes } from "../../base/files.js";
import { SHF_ALLOC, SHF_WRITE, SHT_PROGBITS } from "../../elf/constants.js";
import {
  type ElfSection,
  type ElfSymbol,
  makeSection,
  makeSymbol,
  SECTION_ABSOLUTE,
  SECTION_UNDEFINED,
} from "../../elf/model.js";
import { readElf } from "../../elf/read.js";
import { writeElf } from "../../elf/write.js";

function objectOf(name: string, sections: ElfSection[], symbols: ElfSymbol[]): NamedBytes {
  return {
    name,
    bytes: writeElf({ type: "object", entry: 0, flags: 0, sections, symbols, segments: [], groups: [] }),
  };
}

/** For `-b binary`: the bytes as `.data`, with `_binary_NAME_start`, `_end` and `_size`. */
export function objectOfBytes({ name, bytes }: NamedBytes): NamedBytes {
  const prefix = `_binary_${name.replace(/[^A-Za-z0-9]/g, "_")}`;
  return objectOf(
    name,
    [makeSection({ name: ".data", type: SHT_PROGBITS, flags: SHF_ALLOC | SHF_WRITE, data: bytes })],
    [
      makeSymbol({ name: `${prefix}_start`, section: 0 }),
      makeSymbol({ name: `${prefix}_end`, section: 0, value: bytes.length }),
      makeSymbol({ name: `${prefix}_size`, section: SECTION_ABSOLUTE, value: bytes.length }),
    ],
  );
}

/** For --just-symbols: the addresses of another image, such as the software in PROM that a patch calls. */
export function objectOfSymbols({ name, bytes }: NamedBytes): NamedBytes {
  const exported = readElf(bytes, name).symbols.filter(
    ({ binding, section }) => binding !== "local" && section !== SECTION_UNDEFINED,
  );
  return objectOf(
    name,
    [],
    exported.map((symbol) => ({ ...symbol, section: SECTION_ABSOLUTE })),
  );
}
