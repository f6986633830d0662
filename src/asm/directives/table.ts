import { CONDITIONAL_DIRECTIVES } from "./conditionals.js";
import { CONTROL_DIRECTIVES } from "./control.js";
import { DATA_DIRECTIVES } from "./data.js";
import { byName, type Directive } from "./directive.js";
import { FRAME_DIRECTIVES } from "./frames.js";
import { LINE_DIRECTIVES } from "./lines.js";
import { MACRO_DIRECTIVES } from "./macros.js";
import { SECTION_DIRECTIVES } from "./sections.js";
import { SPACE_DIRECTIVES } from "./space.js";
import { SYMBOL_DIRECTIVES } from "./symbols.js";

let table: Map<string, Directive> | undefined;

/** Every directive, by its name in lower case. */
export function directiveTable(): Map<string, Directive> {
  return (table ??= byName(
    DATA_DIRECTIVES,
    SPACE_DIRECTIVES,
    SECTION_DIRECTIVES,
    SYMBOL_DIRECTIVES,
    CONDITIONAL_DIRECTIVES,
    MACRO_DIRECTIVES,
    CONTROL_DIRECTIVES,
    LINE_DIRECTIVES,
    FRAME_DIRECTIVES,
  ));
}
