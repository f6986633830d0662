// What keeps a runaway source from taking all time or memory. docs/assembler.md lists these.
import { MiB } from "../base/units.js";

/** Macros and repeats inside one another. GNU as stops at 100. */
export const MAX_MACRO_DEPTH = 1000;

/** Deeper than this, a file is including itself. */
export const MAX_INCLUDE_DEPTH = 200;

/** Characters that macros, repeats and repeated includes may make: a second or two of work. */
export const EXPANSION_ALLOWANCE = 64 * MiB;

/** A long source may call more macros, so each of its characters adds this to the allowance. */
export const EXPANSION_PER_CHARACTER = 32;

/** Starting an expansion takes about as long as reading this many characters, and counts as such. */
export const EXPANSION_OVERHEAD = 64;

/** Bytes in the object's sections. The ERC32 has at most 32 MiB of RAM and 16 MiB of PROM. */
export const MAX_STORED_SIZE = 64 * MiB;

/** Bytes in a section such as .bss. They cost nothing here, and the linker explains what does not fit. */
export const MAX_RESERVED_SIZE = 1024 * MiB;

/** Fields and paddings whose value is known only later; each holds about 150 bytes until then. */
export const MAX_DEFERRED = 3_000_000;

/** These three keep the parser and the evaluator, which recurse, within the stack. */
export const MAX_EXPRESSION_TOKENS = 4000;
export const MAX_PARENTHESES = 200;
export const MAX_EVALUATION_DEPTH = 2500;

/** Sizes that depend on one another settle in a few passes, or never. */
export const MAX_LAYOUT_PASSES = 50;

/** The line table has a slot for every file number up to the highest. */
export const MAX_FILE_NUMBER = 100_000;

/** Of errors, and of warnings. Past this, the input is unlikely to be SPARC assembly at all. */
export const MAX_DIAGNOSTICS = 2000;

/** Looking for a near miss among more names than this would make a file full of errors slow. */
export const MAX_CANDIDATES = 1000;

/** Statements in a listing, which is built in memory. */
export const MAX_LISTED = 2_000_000;
