// `%hi(x)` and its kin: each picks the relocation for its operand.
import { fail } from "../../base/diagnostics.js";
import {
  R_SPARC_DISP16,
  R_SPARC_DISP32,
  R_SPARC_DISP8,
  R_SPARC_HI22,
  R_SPARC_LO10,
  R_SPARC_PC10,
  R_SPARC_PC22,
  R_SPARC_PLT32,
  R_SPARC_TLS_DTPOFF32,
} from "../../elf/relocations.js";
import { type Integer, low32 } from "./integer.js";

export interface Modifier {
  name: string;
  relocation: number;
  /** Bytes of the field that it goes in. */
  size: number;
  /** What it makes of a constant; absent if only the linker can work it out. */
  fold?: (value: number) => number;
  /** Its relocation needs the symbol itself, not a section and an offset. */
  threadLocal?: boolean;
  /** It follows an instruction's operands and marks the instruction, instead of filling a field. */
  marks?: boolean;
}

export function foldModifier({ name, fold }: Modifier, value: Integer): number {
  return fold ? fold(low32(value)) : fail(`${name} needs a symbol, not a number`);
}

export const HI: Modifier = { name: "%hi", relocation: R_SPARC_HI22, size: 4, fold: (value) => value >>> 10 };
export const LO: Modifier = {
  name: "%lo",
  relocation: R_SPARC_LO10,
  size: 4,
  fold: (value) => value & 0x3ff,
};

/** The ABI numbers each of these families in a row. */
function family(first: number, names: string, threadLocal: boolean): Modifier[] {
  return names.split(" ").map((name, index) => ({
    name: `%${name}`,
    relocation: first + index,
    size: 4,
    threadLocal,
    marks: /_(add|call|ldx?)$|^gdop$/.test(name),
  }));
}

const THREAD_LOCAL =
  "tgd_hi22 tgd_lo10 tgd_add tgd_call tldm_hi22 tldm_lo10 tldm_add tldm_call tldo_hix22 tldo_lox10 tldo_add " +
  "tie_hi22 tie_lo10 tie_ld tie_ldx tie_add tle_hix22 tle_lox10";

export const MODIFIERS = new Map(
  [
    HI,
    LO,
    { name: "%pc22", relocation: R_SPARC_PC22, size: 4 },
    { name: "%pc10", relocation: R_SPARC_PC10, size: 4 },
    { name: "%r_disp8", relocation: R_SPARC_DISP8, size: 1 },
    { name: "%r_disp16", relocation: R_SPARC_DISP16, size: 2 },
    { name: "%r_disp32", relocation: R_SPARC_DISP32, size: 4 },
    ...family(R_SPARC_PLT32, "r_plt32", false),
    ...family(R_SPARC_TLS_DTPOFF32, "r_tls_dtpoff32", true),
    ...family(56, THREAD_LOCAL, true),
    ...family(82, "gdop_hix22 gdop_lox10 gdop", false),
  ].map((modifier: Modifier) => [modifier.name, modifier]),
);
