/**
 * `.eh_frame` is a list of common entries (CIEs) and frame entries (FDEs). A frame entry points back to a
 * common entry and describes one routine; it must not keep that routine alive, and goes when the routine does.
 */
import { ByteWriter, readWord } from "../../base/bytes.js";
import { latin1 } from "../../base/text.js";
import type { ElfRelocation } from "../../elf/model.js";
import { lastAtOrBelow } from "../../elf/search.js";
import { type InputSection, inputsOf, type Link, outputsOf, type Position } from "../state.js";

export const EH_FRAME = ".eh_frame";

/** After an entry's length and its pointer to the common entry. */
const POINTER_OFFSET = 4;
const ROUTINE_OFFSET = 8;

interface FrameEntry {
  offset: number;
  size: number;
  relocations: ElfRelocation[];
  /** Only for a frame entry. */
  common?: FrameEntry;
  routine?: InputSection;
}

/** Undefined if the section is not a well-formed `.eh_frame`; it is then treated like any other. */
export function readFrames({ name, elf, file }: InputSection): FrameEntry[] | undefined {
  if (name !== EH_FRAME || elf.data.length !== elf.size) return undefined;
  const { data } = elf;
  const entries: FrameEntry[] = [];
  const commons = new Map<number, FrameEntry>();
  for (let offset = 0; offset < data.length;) {
    const size = readWord(data, offset) + 4;
    if (offset + size > data.length || size % 4 !== 0) return undefined;
    const entry: FrameEntry = { offset, size, relocations: [] };
    const pointer = size > 4 ? readWord(data, offset + POINTER_OFFSET) : undefined;
    if (pointer === 0) commons.set(offset, entry);
    else if (pointer !== undefined) entry.common = commons.get(offset + POINTER_OFFSET - pointer);
    if (pointer && !entry.common) return undefined;
    entries.push(entry);
    offset += size;
  }
  for (const relocation of elf.relocations) {
    const entry = entries.at(lastAtOrBelow(entries, relocation.offset, ({ offset }) => offset));
    if (!entry || relocation.offset + 4 > entry.offset + entry.size) return undefined;
    entry.relocations.push(relocation);
    if (entry.common && relocation.offset === entry.offset + ROUTINE_OFFSET) {
      entry.routine = file.sections[file.elf.symbols[relocation.symbol]?.section];
    }
  }
  return entries;
}

/** Equal for common entries that can stand in for each other. */
function identityOf({ file, elf }: InputSection, { offset, size, relocations }: FrameEntry): string {
  const targets = relocations.map(
    ({ symbol, addend }) => `${file.globals[symbol]?.name ?? `${file.name}#${symbol}`}+${addend}`,
  );
  return `${latin1(elf.data.subarray(offset, offset + size))}${targets.join()}`;
}

function trim(
  section: InputSection,
  entries: FrameEntry[],
  commons: Map<string, Position>,
  isLast: boolean,
): void {
  const describesLiveCode = (entry: FrameEntry): boolean =>
    entry.common !== undefined && (entry.routine?.fate ?? "live") === "live";
  const usedCommons = new Set(entries.filter(describesLiveCode).map(({ common }) => common));
  const commonPositions = new Map<FrameEntry | undefined, Position>();
  const out = new ByteWriter();
  const framePointers: InputSection["framePointers"] = [];
  const relocations: ElfRelocation[] = [];

  const newOffsets = entries.map((entry) => {
    const offset = out.length;
    const target = describesLiveCode(entry) ? commonPositions.get(entry.common) : undefined;
    // An empty entry ends the list, so only the last input may keep one.
    let keep = target !== undefined || (entry.size === 4 && isLast);
    if (usedCommons.has(entry)) {
      const identity = identityOf(section, entry);
      const position = commons.get(identity) ?? { section, offset };
      keep = !commons.has(identity);
      commons.set(identity, position);
      commonPositions.set(entry, position);
    }
    if (!keep) return offset;
    out.bytes(section.data.subarray(entry.offset, entry.offset + entry.size));
    if (target) framePointers.push({ offset: offset + POINTER_OFFSET, target });
    for (const relocation of entry.relocations)
      relocations.push({ ...relocation, offset: relocation.offset - entry.offset + offset });
    return offset;
  });

  const end = section.size;
  Object.assign(section, { data: out.finish(), size: out.length, relocations, framePointers });
  section.moved = (offset) => {
    const index = lastAtOrBelow(entries, offset, (entry) => entry.offset);
    return { section, offset: index < 0 || offset >= end ? out.length : newOffsets[index] };
  };
}

/**
 * Drops the entries of removed routines, and keeps one of each set of equal common entries. Like GNU ld, it
 * leaves alone the frames that a script puts inside another section; a removed routine is then at 0.
 */
export function trimFrames(link: Link): void {
  for (const output of outputsOf(link).filter(({ name }) => name === EH_FRAME)) {
    const commons = new Map<string, Position>();
    const inputs = inputsOf(output);
    for (const section of inputs) {
      const entries = readFrames(section);
      if (entries) trim(section, entries, commons, section === inputs.at(-1));
    }
  }
}
