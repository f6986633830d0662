import {
  SHF_ALLOC,
  SHF_EXECINSTR,
  SHF_MERGE,
  SHF_STRINGS,
  SHF_TLS,
  SHF_WRITE,
  SHT_NOBITS,
  SHT_PROGBITS,
} from "../../elf/constants.js";
import { type InputSection, inputsOf, type OutputSection } from "../state.js";

const INHERITED_FLAGS = SHF_WRITE | SHF_ALLOC | SHF_EXECINSTR | SHF_TLS;
const MERGE_FLAGS = SHF_MERGE | SHF_STRINGS;

/** Makes the type and flags of an output section cover one more input. */
export function absorb(output: OutputSection, { flags, elf }: InputSection): void {
  const { type } = output.description;
  output.flags |= flags & INHERITED_FLAGS;
  if (type === "noalloc") output.flags &= ~SHF_ALLOC;
  if (type === "readonly") output.flags &= ~SHF_WRITE;
  if (type === "noload" || elf.type === SHT_NOBITS) return;
  output.type = output.type === SHT_NOBITS || output.type === elf.type ? elf.type : SHT_PROGBITS;
}

/** Drops the inputs that are not live, and takes the type and flags from the rest and from the script. */
export function classify(output: OutputSection): void {
  for (const item of output.items) {
    if (item.kind === "inputs") item.sections = item.sections.filter(({ fate }) => fate === "live");
  }
  for (const input of inputsOf(output)) absorb(output, input);
  const { type } = output.description;
  if (output.items.some(({ kind }) => kind === "data")) {
    if (type !== "noalloc") output.flags |= SHF_ALLOC;
    // As in GNU ld, a section of data statements is read-only only if one of them comes first.
    const first = output.items.find(({ kind }) => kind !== "inputs");
    if (first?.kind !== "data" && type !== "readonly" && inputsOf(output).length === 0)
      output.flags |= SHF_WRITE;
    if (type !== "noload") output.type = SHT_PROGBITS;
  }
}

/** An output keeps its inputs' entry size and merge flags only if they all agree. */
export function entryFormat(output: OutputSection): { flags: number; entrySize: number } {
  const inputs = inputsOf(output);
  const [flags, entrySize] =
    inputs.length > 0 ? [inputs[0].flags & MERGE_FLAGS, inputs[0].elf.entrySize] : [0, 0];
  const agree = inputs.every(
    (input) => (input.flags & MERGE_FLAGS) === flags && input.elf.entrySize === entrySize,
  );
  return agree ? { flags, entrySize } : { flags: 0, entrySize: 0 };
}

export const takesMemory = ({ flags }: { flags: number }): boolean => (flags & SHF_ALLOC) !== 0;

export const isLoaded = (output: OutputSection): boolean => takesMemory(output) && output.type !== SHT_NOBITS;

/** `.tbss` is a pattern for each task's copy, and has no memory of its own. */
export function extentOf(output: OutputSection): number {
  return output.type === SHT_NOBITS && output.flags & SHF_TLS ? 0 : output.size;
}
