import { alignUp } from "../../base/bytes.js";
import { SHF_TLS } from "../../elf/constants.js";
import { type Link, type OutputSection, outputsOf } from "../state.js";

/** The pattern for thread-local storage. On SPARC, `%g7` points at the end of each copy. */
export function threadLocalBlock(link: Link): { outputs: OutputSection[]; start: number; end: number } {
  const outputs = outputsOf(link).filter(({ flags, size }) => flags & SHF_TLS && size > 0);
  const start = outputs.at(0)?.address ?? 0;
  const size = outputs.reduce((most, output) => Math.max(most, output.address + output.size - start), 0);
  const alignment = outputs.reduce((most, output) => Math.max(most, output.alignment), 1);
  return { outputs, start, end: start + alignUp(size, alignment) };
}
