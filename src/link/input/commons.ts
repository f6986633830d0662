import { alignUp } from "../../base/bytes.js";
import { encodeUtf8 } from "../../base/text.js";
import { SHF_ALLOC, SHF_WRITE, SHT_NOBITS } from "../../elf/constants.js";
import { type ElfSymbol, makeSection } from "../../elf/model.js";
import { append } from "../maps.js";
import { type Definition, type InputObject, InputSection, type Link } from "../state.js";
import { isCommon } from "./symbol-table.js";

/** What scripts call the section that holds an object's common symbols. */
export const COMMON = "COMMON";

const GNU_TABLE_SIZES = [4051, 4093, 8191, 16381, 32749, 65521, 131071, 262139, 524287, 1048573, 2097143];

/**
 * GNU ld lays out common symbols in the order of its hash table. Any order is right, but only that one
 * gives the same addresses as GNU's, which is what someone who moves a qualified image here will check.
 */
function gnuBucket(name: string, symbolCount: number): number {
  const bytes = encodeUtf8(name);
  let hash = 0n;
  for (const term of [...bytes, bytes.length]) {
    hash = BigInt.asUintN(64, hash + BigInt(term) * 0x20001n);
    hash ^= hash >> 2n;
  }
  const size =
    GNU_TABLE_SIZES.find((candidate) => symbolCount <= (candidate * 3) / 4) ?? Math.max(...GNU_TABLE_SIZES);
  return Number(hash % BigInt(size));
}

const alignmentOf = (common: ElfSymbol): number => common.value || 1;

function addCommonSection(file: InputObject, commons: Definition[]): void {
  const index = file.sections.length;
  let [size, alignment] = [0, 1];
  for (const common of commons) {
    const offset = alignUp(size, alignmentOf(common.elf));
    alignment = Math.max(alignment, alignmentOf(common.elf));
    size = offset + common.elf.size;
    common.elf = { ...common.elf, type: "object", section: index, value: offset };
  }
  const section = makeSection({
    name: COMMON,
    type: SHT_NOBITS,
    flags: SHF_ALLOC | SHF_WRITE,
    size,
    alignment,
  });
  file.sections.push(new InputSection(file, section, index));
  for (const common of commons) common.section = file.sections[index];
}

/** Turns the common symbols into ordinary definitions, in one more section of the object that declared each. */
export function allocateCommons({ symbols, options }: Link): void {
  const direction = options.sortCommon === undefined ? 0 : options.sortCommon === "ascending" ? 1 : -1;
  const sortClass = ({ elf }: Definition): number =>
    direction * Math.min(alignmentOf(elf), direction > 0 ? 32 : 16);
  const commons = [...symbols.byName.values()]
    .filter(isCommon)
    .filter(({ scripted }) => !scripted)
    .reverse()
    .map(({ name, definition }) => ({ definition, bucket: gnuBucket(name, symbols.byName.size) }))
    .sort((a, b) => sortClass(a.definition) - sortClass(b.definition) || a.bucket - b.bucket);
  const byFile = new Map<InputObject, Definition[]>();
  for (const { definition } of commons) append(byFile, definition.file, definition);
  for (const [file, own] of byFile) addCommonSection(file, own);
}
