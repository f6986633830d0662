/** Reads the tree of `.debug_info`, for the units that are in Ada. */

import { ByteReader } from "../../base/bytes.js";
import { fail } from "../../base/diagnostics.js";
import { type ElfFile, findSection } from "../../elf/model.js";

/** A debugging information entry. */
export interface Die {
  tag: number;
  values: Map<number, number | string | Uint8Array>;
  /** The attributes that refer to other entries. */
  links: Map<number, Die | undefined>;
  children: Die[];
}

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: { name: number; form: number; constant: number }[];
}

const IMAGE = "the trial image";
const DW_AT_LANGUAGE = 0x13;
const ADA_LANGUAGES = [0x03, 0x0d, 0x2e, 0x2f];
const DW_FORM_IMPLICIT_CONST = 0x21;
/** ref1, ref2, ref4 and ref_udata: offsets from the start of the unit. */
const REFERENCE_FORMS = [0x11, 0x12, 0x13, 0x15];

function readerAt(image: ElfFile, section: string, offset: number): ByteReader {
  const reader = new ByteReader(findSection(image, section)?.data ?? new Uint8Array(), IMAGE, section);
  reader.offset = offset;
  return reader;
}

function readAbbreviations(reader: ByteReader): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = reader.uleb(); code !== 0; code = reader.uleb()) {
    const abbreviation: Abbreviation = { tag: reader.uleb(), hasChildren: reader.u8() !== 0, attributes: [] };
    for (
      let name = reader.uleb(), form = reader.uleb();
      name !== 0;
      name = reader.uleb(), form = reader.uleb()
    ) {
      abbreviation.attributes.push({
        name,
        form,
        constant: form === DW_FORM_IMPLICIT_CONST ? reader.sleb() : 0,
      });
    }
    table.set(code, abbreviation);
  }
  return table;
}

function readValue(reader: ByteReader, form: number, image: ElfFile): number | string | Uint8Array {
  switch (form) {
    case 0x0b: // data1
    case 0x0c: // flag
    case 0x11: // ref1
      return reader.u8();
    case 0x05: // data2
    case 0x12: // ref2
      return reader.u16();
    case 0x01: // addr
    case 0x06: // data4
    case 0x10: // ref_addr
    case 0x13: // ref4
    case 0x17: // sec_offset
    case 0x1f: // line_strp, which is only used for file names
      return reader.u32();
    case 0x0d: // sdata
      return reader.sleb();
    case 0x0f: // udata
    case 0x15: // ref_udata
      return reader.uleb();
    case 0x19: // flag_present
      return 1;
    case 0x08: // string
      return reader.string();
    case 0x0e: // strp
      return readerAt(image, ".debug_str", reader.u32()).string();
    case 0x0a: // block1
      return reader.bytes(reader.u8());
    case 0x03: // block2
      return reader.bytes(reader.u16());
    case 0x09: // block
    case 0x18: // exprloc
      return reader.bytes(reader.uleb());
    case 0x07: // data8
      return reader.bytes(8);
    case 0x1e: // data16
      return reader.bytes(16);
    default:
      return fail(`the debugging information uses the unknown form ${form}`);
  }
}

/** `unit` is what follows its length. Undefined if it is not Ada. */
function readUnit(unit: Uint8Array, image: ElfFile): Die | undefined {
  const reader = new ByteReader(unit, IMAGE, ".debug_info");
  const version = reader.u16();
  if (version >= 5) reader.bytes(2);
  const abbreviations = readAbbreviations(readerAt(image, ".debug_abbrev", reader.u32()));
  if (version < 5) reader.u8();

  const byOffset = new Map<number, Die>();
  const references: [from: Die, name: number, offset: number][] = [];
  const parents: Die[] = [];
  let root: Die | undefined;
  while (reader.remaining > 0) {
    const offset = 4 + reader.offset;
    const abbreviation = abbreviations.get(reader.uleb());
    if (!abbreviation) {
      parents.pop();
      continue;
    }
    const die: Die = { tag: abbreviation.tag, values: new Map(), links: new Map(), children: [] };
    for (const { name, form, constant } of abbreviation.attributes) {
      const value = form === DW_FORM_IMPLICIT_CONST ? constant : readValue(reader, form, image);
      if (REFERENCE_FORMS.includes(form)) references.push([die, name, Number(value)]);
      else die.values.set(name, value);
    }
    if (!root && !ADA_LANGUAGES.includes(Number(die.values.get(DW_AT_LANGUAGE)))) return undefined;
    root ??= die;
    byOffset.set(offset, die);
    parents.at(-1)?.children.push(die);
    if (abbreviation.hasChildren) parents.push(die);
  }
  for (const [from, name, offset] of references) from.links.set(name, byOffset.get(offset));
  return root;
}

/** The root entry of each Ada unit. */
export function readAdaUnits(image: ElfFile): Die[] {
  const reader = readerAt(image, ".debug_info", 0);
  const roots: Die[] = [];
  while (reader.remaining > 0) {
    const root = readUnit(reader.bytes(reader.u32()), image);
    if (root) roots.push(root);
  }
  return roots;
}
