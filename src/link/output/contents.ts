import { writeWord } from "../../base/bytes.js";
import { SHT_NOBITS } from "../../elf/constants.js";
import { type ElfSection, makeSection } from "../../elf/model.js";
import { entryFormat } from "../layout/classify.js";
import { type Filler, inputsOf, type Link, type OutputSection, outputsOf } from "../state.js";

/** The sections of the file being written, in order, each with its index there. */
export type Emitted = Map<OutputSection, { section: ElfSection; index: number }>;

function fill(data: Uint8Array, { offset, size, pattern }: Filler): void {
  if (pattern.length === 0) return;
  data.set(pattern.subarray(0, size), offset);
  for (let done = pattern.length; done < size; done *= 2)
    data.copyWithin(offset + done, offset, offset + Math.min(done, size - done));
}

function contentsOf(output: OutputSection): Uint8Array {
  if (output.type === SHT_NOBITS) return new Uint8Array(0);
  const data = new Uint8Array(output.size);
  for (const filler of output.fillers) fill(data, filler);
  for (const input of inputsOf(output)) {
    data.set(input.data, input.offset);
    for (const { offset, target } of input.framePointers ?? []) {
      writeWord(data, input.offset + offset, input.offset + offset - target.section.offset - target.offset);
    }
  }
  return data;
}

/** Copies the inputs into their output sections, before relocation. */
export function emitSections(link: Link): Emitted {
  const emitted: Emitted = new Map();
  for (const output of outputsOf(link)) {
    if (!output.emitted) continue;
    const { name, type, address, size, alignment } = output;
    const { flags, entrySize } = entryFormat(output);
    const section = makeSection({
      name,
      type,
      flags: output.flags | flags,
      address,
      size,
      alignment,
      entrySize,
      data: contentsOf(output),
    });
    emitted.set(output, { section, index: emitted.size });
  }
  for (const [output, { section }] of emitted) {
    const first = inputsOf(output).at(0);
    const linked = first?.elf.link === undefined ? undefined : first.file.sections[first.elf.link].output;
    section.link = linked && emitted.get(linked)?.index;
  }
  return emitted;
}
