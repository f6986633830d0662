import { latin1 } from "../base/text.js";
import { SHF_ALLOC, SHF_EXECINSTR } from "../elf/constants.js";
import { type ElfFile, SECTION_UNDEFINED } from "../elf/model.js";

/** The symbol that brings printf's %e, %f and %g into an image. They are large, so are left out unless wanted. */
export const FLOAT_FORMATS = "printf_float";

const FLOAT_CONVERSION = /%[-+ #\d.*]{0,16}[lL]?[efgEFG]/;

function callsPrintf({ symbols }: ElfFile): boolean {
  return symbols.some(({ name, section }) => section === SECTION_UNDEFINED && name.endsWith("printf"));
}

/** A table of numbers can hold "%f" by chance, but hardly without control characters around it. */
function isFloatFormat(text: string): boolean {
  return FLOAT_CONVERSION.test(text) && ![...text].some((character) => character < "\x07");
}

function hasFloatFormat({ sections }: ElfFile): boolean {
  return sections.some(
    ({ flags, data }) =>
      (flags & (SHF_ALLOC | SHF_EXECINSTR)) === SHF_ALLOC && latin1(data).split("\0").some(isFloatFormat),
  );
}

/** Judged from the objects, so that it holds however they were made. */
export function printsFloats(objects: readonly ElfFile[]): boolean {
  return objects.some(callsPrintf) && objects.some(hasFloatFormat);
}
