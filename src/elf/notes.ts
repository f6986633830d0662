import { alignUp, ByteReader, ByteWriter } from "../base/bytes.js";
import { encodeUtf8, latin1 } from "../base/text.js";
import { SHT_NOTE } from "./constants.js";
import { type ElfFile, type ElfSection, makeSection } from "./model.js";

interface ElfNote {
  owner: string;
  type: number;
  data: Uint8Array;
}

/** A section that holds one note and is not loaded. */
export function noteSection(name: string, { owner, type, data }: ElfNote): ElfSection {
  const out = new ByteWriter()
    .u32(encodeUtf8(owner).length + 1)
    .u32(data.length)
    .u32(type);
  out.string(owner).align(4).bytes(data).align(4);
  return makeSection({ name, type: SHT_NOTE, alignment: 4, data: out.finish() });
}

/** The notes of all note sections. `name` names the file if one is damaged. */
export function readNotes(file: ElfFile, name = "the image"): ElfNote[] {
  const notes: ElfNote[] = [];
  for (const section of file.sections) {
    if (section.type !== SHT_NOTE) continue;
    const reader = new ByteReader(section.data, name, `the note section '${section.name}'`);
    const padded = (size: number): Uint8Array => {
      const bytes = reader.bytes(size);
      reader.offset = alignUp(reader.offset, 4);
      return bytes;
    };
    while (reader.remaining > 0) {
      const [ownerSize, dataSize, type] = [reader.u32(), reader.u32(), reader.u32()];
      notes.push({ owner: latin1(padded(ownerSize)).split("\0")[0], type, data: padded(dataSize) });
    }
  }
  return notes;
}
