// Numbers, strings and files as data.
import { SHF_MERGE, SHF_STRINGS } from "../../elf/constants.js";
import type { Assembly } from "../assembly.js";
import { DOUBLE, type FloatFormat, readFloat, SINGLE } from "../expressions/float.js";
import { isConstant } from "../expressions/value.js";
import { DATA, type Field, UNALIGNED_DATA } from "../fields.js";
import { encodeLeb } from "../sections/layout.js";
import { QUOTE } from "../source/characters.js";
import { findIncluded } from "./control.js";
import { type Directive, type Directives, hasNext, listOf } from "./directive.js";

function integers(field: Field): Directive {
  return listOf((assembly) => {
    const { scanner, expressions } = assembly;
    const start = scanner.mark();
    const value = expressions.read();
    if (!isConstant(value) && value.kind === "reference" && scanner.text[start] === '"' && field.size === 1) {
      scanner.fail("a string cannot go in .byte", start, { help: "use .ascii or .asciz" });
    }
    assembly.emitData(field, value, start, scanner.at);
  });
}

function floats(format: FloatFormat): Directive {
  return listOf(({ scanner, sections }) => sections.current.integer(readFloat(scanner, format), format.size));
}

/** Strings with only blanks between them are one string. */
function strings(terminated: boolean, characterSize = 1): Directive {
  return listOf(({ scanner, sections, strings }) => {
    do {
      const bytes = strings.bytes();
      if (characterSize === 1) sections.current.bytes(bytes);
      else for (const byte of bytes) sections.current.integer(byte, characterSize);
    } while (scanner.peek() === QUOTE);
    if (terminated) sections.current.integer(0, characterSize);
  });
}

function leb128(kind: "uleb128" | "sleb128"): Directive {
  return listOf(({ scanner, expressions, sections: { current } }) => {
    const start = scanner.mark();
    const value = expressions.read();
    if (!isConstant(value)) current.endFragment({ kind, value, place: scanner.place(start) });
    else if (value >= 0 && value < 0x40) current.integer(value, 1);
    else current.bytes(encodeLeb(kind, value));
  });
}

function incbin(assembly: Assembly): void {
  const { expressions, sections, includes } = assembly;
  const bytes = includes.bytes(findIncluded(assembly));
  const skip = hasNext(assembly) ? expressions.bounded("the offset into the file", 0, bytes.length) : 0;
  const count = hasNext(assembly) ? expressions.bounded("the count of bytes", 0, bytes.length - skip) : 0;
  sections.current.bytes(bytes.subarray(skip, count === 0 ? undefined : skip + count));
}

function ident(assembly: Assembly): void {
  const isFirst = !assembly.sections.find(".comment");
  const comment = assembly.sections
    .standard(".comment", { flags: SHF_MERGE | SHF_STRINGS, entrySize: 1 })
    .subsection(0);
  if (isFirst) comment.integer(0, 1);
  listOf(({ strings }) => comment.bytes([...strings.bytes(), 0]))(assembly);
}

export const DATA_DIRECTIVES: Directives = {
  ".byte .dc.b": integers(DATA[1]),
  ".half .short .hword .dc .dc.w": integers(DATA[2]),
  ".word .long .int .nword .dc.l .dc.a": integers(DATA[4]),
  ".xword .quad": integers(DATA[8]),
  ".octa": integers(DATA[16]),
  ".uahalf .2byte": integers(UNALIGNED_DATA[2]),
  ".uaword .4byte": integers(UNALIGNED_DATA[4]),
  ".uaxword .8byte": integers(UNALIGNED_DATA[8]),
  ".single .float .dc.s": floats(SINGLE),
  ".double .dc.d": floats(DOUBLE),
  ".ascii": strings(false),
  ".asciz .string .string8": strings(true),
  ".string16": strings(true, 2),
  ".string32": strings(true, 4),
  ".string64": strings(true, 8),
  ".uleb128": leb128("uleb128"),
  ".sleb128": leb128("sleb128"),
  ".incbin": incbin,
  ".ident": ident,
};
