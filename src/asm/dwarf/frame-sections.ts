// Writes .eh_frame and .debug_frame: an entry for each procedure, and common entries that they share.
import { SHF_ALLOC } from "../../elf/constants.js";
import type { Assembly } from "../assembly.js";
import { isConstant, type Value } from "../expressions/value.js";
import { type Field, UNALIGNED_DATA } from "../fields.js";
import { addressOf } from "../sections/section.js";
import {
  CFA,
  CODE_ALIGNMENT,
  DATA_ALIGNMENT,
  type FrameInstruction,
  PC_RELATIVE,
  type Pointer,
  POINTER_SIZES,
  type Procedure,
} from "./call-frames.js";
import { DwarfWriter, labelAt } from "./writer.js";

/** Signed, four bytes, relative to its own place. */
const ADDRESS_ENCODING = 0x1b;

interface CommonEntry {
  offset: number;
  label: Value;
  /** The instructions that it holds, for comparing. */
  instructions: string[];
}

const fieldOf = ({ encoding }: Pointer): Field => UNALIGNED_DATA[POINTER_SIZES.get(encoding & 7) ?? 4];

/** The instructions that take effect before the first word of a procedure, and may be shared. */
function leadingInstructions({ instructions, start }: Procedure): FrameInstruction[] {
  const count = instructions.findIndex(
    ({ position, shareable }) =>
      !shareable || position.fragment !== start.fragment || position.offset !== start.offset,
  );
  return count < 0 ? instructions : instructions.slice(0, count);
}

class FrameSection {
  /** By what their headers say. */
  private readonly commonEntries = new Map<string, CommonEntry[]>();

  constructor(
    private readonly out: DwarfWriter,
    /** .eh_frame is read by unwinders at run time, so it has relative addresses and can name handlers. */
    private readonly forUnwinding: boolean,
  ) {}

  write(procedure: Procedure): void {
    const { out, forUnwinding } = this;
    const { start, end, languageData } = procedure;
    const common = this.commonEntryFor(procedure);
    out.measured(() => {
      if (forUnwinding) out.u32(out.length - common.offset).relativeAddress(labelAt(start));
      else out.address(common.label).address(labelAt(start));
      out.u32(addressOf(end) - addressOf(start));
      if (forUnwinding) {
        out.uleb(languageData ? fieldOf(languageData).size : 0);
        if (languageData) this.pointer(languageData);
      }
      let address = addressOf(start);
      for (const { position, bytes } of procedure.instructions.slice(common.instructions.length)) {
        this.advance(Math.floor((addressOf(position) - address) / CODE_ALIGNMENT));
        address = addressOf(position);
        out.bytes(bytes);
      }
      out.align(4);
    });
  }

  private advance(words: number): void {
    if (words > 0xffff || words < 0) this.out.u8(CFA.advance4).u32(words);
    else if (words > 0xff) this.out.u8(CFA.advance2).u16(words);
    else if (words > 0x3f) this.out.u8(CFA.advance1).u8(words);
    else if (words > 0) this.out.u8(CFA.advance + words);
  }

  private pointer(pointer: Pointer): void {
    if (pointer.encoding & PC_RELATIVE) this.out.relativeAddress(pointer.value, fieldOf(pointer));
    else this.out.address(pointer.value, fieldOf(pointer));
  }

  /** The latest one whose instructions the procedure starts with, or a new one. */
  private commonEntryFor(procedure: Procedure): CommonEntry {
    const { personality, languageData, returnColumn, isSignalFrame } = procedure;
    const handler = personality?.value ?? 0;
    const handlerName = isConstant(handler)
      ? handler
      : handler.kind === "reference" && `${handler.symbol.name}+${handler.addend}`;
    const handlers = this.forUnwinding ? [personality?.encoding, handlerName, languageData?.encoding] : [];
    const key = [returnColumn, isSignalFrame, ...handlers].join();
    const leading = leadingInstructions(procedure);
    const instructions = leading.map(({ bytes }) => bytes.join());
    const entries = this.commonEntries.get(key) ?? [];
    const known = entries.findLast((entry) =>
      entry.instructions.every((each, index) => each === instructions[index]),
    );
    if (known) return known;
    const entry = { offset: this.out.length, label: this.out.here(), instructions };
    entries.push(entry);
    this.commonEntries.set(key, entries);
    this.out.measured(() => this.writeCommonEntry(procedure, leading));
    return entry;
  }

  private writeCommonEntry(procedure: Procedure, instructions: FrameInstruction[]): void {
    const { out, forUnwinding } = this;
    const { personality, languageData, returnColumn, isSignalFrame } = procedure;
    const augmentation = forUnwinding ? `z${personality ? "P" : ""}${languageData ? "L" : ""}R` : "";
    out.u32(forUnwinding ? 0 : -1).u8(1);
    out.string(augmentation + (isSignalFrame ? "S" : ""));
    out.uleb(CODE_ALIGNMENT).sleb(DATA_ALIGNMENT).u8(returnColumn);
    if (forUnwinding) {
      out.uleb(1 + (languageData ? 1 : 0) + (personality ? 1 + fieldOf(personality).size : 0));
      if (personality) {
        out.u8(personality.encoding);
        this.pointer(personality);
      }
      if (languageData) out.u8(languageData.encoding);
      out.u8(ADDRESS_ENCODING);
    }
    for (const { bytes } of instructions) out.bytes(bytes);
    out.align(4);
  }
}

export function writeFrameSections(assembly: Assembly): void {
  const { procedures, sectionNames } = assembly.frames;
  if (procedures.length === 0) return;
  for (const name of [".eh_frame", ".debug_frame"].filter((each) => sectionNames.has(each))) {
    const forUnwinding = name === ".eh_frame";
    const out = new DwarfWriter(assembly, name, procedures[0].place, { flags: forUnwinding ? SHF_ALLOC : 0 });
    out.section.alignment = Math.max(out.section.alignment, 4);
    const section = new FrameSection(out, forUnwinding);
    for (const procedure of procedures) section.write(procedure);
    out.commit();
  }
}
