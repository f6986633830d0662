import type { LogicalLine } from "./lines.js";
import type { Inclusion } from "./options.js";
import { quote } from "./tokens.js";

/** What GCC 12 defines for a bare-metal SPARC V7 assembly source, and one name of our own. */
export const PREDEFINED = [
  "__erc32__",
  "__ASSEMBLER__",
  "__ELF__",
  "__sparc__",
  "__sparc",
  "sparc",
  "__STDC__",
  "__STDC_HOSTED__=0",
  "__GNUC__=12",
  "__GNUC_MINOR__=2",
  "__GNUC_PATCHLEVEL__=0",
  "__USER_LABEL_PREFIX__=",
  "__REGISTER_PREFIX__=",
  "__ORDER_LITTLE_ENDIAN__=1234",
  "__ORDER_BIG_ENDIAN__=4321",
  "__ORDER_PDP_ENDIAN__=3412",
  "__BYTE_ORDER__=__ORDER_BIG_ENDIAN__",
  "__FLOAT_WORD_ORDER__=__ORDER_BIG_ENDIAN__",
  "__BIGGEST_ALIGNMENT__=8",
  "__CHAR_BIT__=8",
  "__SCHAR_MAX__=0x7f",
  "__SHRT_MAX__=0x7fff",
  "__INT_MAX__=0x7fffffff",
  "__LONG_MAX__=0x7fffffffL",
  "__SIZEOF_SHORT__=2",
  "__SIZEOF_INT__=4",
  "__SIZEOF_LONG__=4",
  "__SIZEOF_LONG_LONG__=8",
  "__SIZEOF_POINTER__=4",
  "__SIZEOF_SIZE_T__=4",
  "__SIZEOF_FLOAT__=4",
  "__SIZEOF_DOUBLE__=8",
  // Fixed, so that the same source always gives the same bytes.
  '__DATE__="Jan  1 1970"',
  '__TIME__="00:00:00"',
];

function depthOf(inclusion: Inclusion): number {
  return inclusion.includedAt ? depthOf(inclusion.includedAt.inclusion) + 1 : 0;
}

/** The macros whose text depends on where they are used. */
export function computedMacros(source: string): Record<string, (use: LogicalLine) => string> {
  let counter = 0;
  return {
    __FILE__: (use) => quote(use.inclusion.file),
    __LINE__: (use) => String(use.line),
    __BASE_FILE__: () => quote(source),
    __INCLUDE_LEVEL__: (use) => String(depthOf(use.inclusion)),
    __COUNTER__: () => String(counter++),
  };
}
