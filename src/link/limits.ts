/** The linker's limits; docs/linker.md lists them. */
import { MiB } from "../base/units.js";

/** As in GNU ld. It also ends a script that includes itself, or names itself as an input. */
export const MAX_INCLUDE_DEPTH = 10;

/** With every inclusion counted, so that files which include each other many times cannot explode. */
export const MAX_SCRIPT_BYTES = 4 * MiB;

/** Parsing and evaluation recurse, and must stay well inside the JavaScript stack. */
export const MAX_EXPRESSION_DEPTH = 200;
export const MAX_EXPRESSION_TERMS = 1000;

/** Each pass settles at least one link of a chain of forward references; real scripts need three or four. */
export const MAX_LAYOUT_PASSES = 32;

/** Section contents, debug data included. The image is built in memory, and the largest board has 48 MiB. */
export const MAX_IMAGE_BYTES = 256 * MiB;

/** Errors of one kind that are shown in full; a missing library would otherwise fill the screen. */
export const MAX_ERRORS_SHOWN = 20;

export const ADDRESS_SPACE = 2 ** 32;
