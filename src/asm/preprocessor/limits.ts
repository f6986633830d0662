import { MiB } from "../../base/units.js";

/** As in GCC. A header that includes itself gets here at once. */
export const MAX_INCLUDE_DEPTH = 200;
/** Headers that each include the next twice stay shallow, but double the count at every level. */
export const MAX_INCLUDES = 100_000;
/** Of text read, and of text produced. */
export const MAX_TEXT_SIZE = 128 * MiB;
/** Arguments and #if expressions are handled by recursion, which must stay inside the host's stack. */
export const MAX_NESTING = 256;
/** Tokens that macros may produce: this many, and a few more for each character read, so work stays linear. */
export const BASE_TOKEN_BUDGET = 2_000_000;
export const TOKENS_PER_CHARACTER = 32;
/** A token made by # or ## can double in length at every step. */
export const MAX_TOKEN_LENGTH = 65_536;
