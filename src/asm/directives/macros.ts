// Macros and repeats.
import { fail } from "../../base/diagnostics.js";
import type { Assembly } from "../assembly.js";
import { readArgument } from "../macros/arguments.js";
import { type BlockKind, MACRO_BLOCK, readBlock, REPEAT_BLOCK } from "../macros/blocks.js";
import type { Parameter } from "../macros/macros.js";
import { makeTemplate } from "../macros/template.js";
import { COLON, COMMA, EQUALS, QUOTE } from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import type { Place } from "../source/source.js";
import { type Directive, type Directives, listOf, readName } from "./directive.js";
import { directiveTable } from "./table.js";

function readParameter(assembly: Assembly, earlier: Map<string, Parameter>): void {
  const { scanner } = assembly;
  const start = scanner.mark();
  const name = scanner.expectName("a parameter's name");
  if (earlier.has(name)) scanner.fail(`there is already a parameter '${name}'`, start);
  const qualifier = scanner.accept(COLON) ? scanner.name() : undefined;
  if (qualifier !== undefined && qualifier !== "req" && qualifier !== "vararg") {
    scanner.fail("a parameter can be ':req' or ':vararg'", start);
  }
  const fallback = scanner.accept(EQUALS) ? readArgument(assembly) : "";
  earlier.set(name, { name, fallback, required: qualifier === "req", variadic: qualifier === "vararg" });
  scanner.accept(COMMA);
  if (qualifier === "vararg" && !scanner.atEnd())
    scanner.fail("a ':vararg' parameter must be the last", start);
}

function withBlock(kind: BlockKind, readHeader: (assembly: Assembly, body: Place) => void): Directive {
  return (assembly) =>
    readBlock(assembly.scanner, assembly.input.limit, kind, (body) => readHeader(assembly, body));
}

function defineMacro(assembly: Assembly, body: Place): void {
  const { scanner, macros, reporter } = assembly;
  const { name, place } = readName(assembly);
  const key = name.toLowerCase();
  const parameters = new Map<string, Parameter>();
  scanner.accept(COMMA);
  while (!scanner.atEnd()) readParameter(assembly, parameters);
  const earlier = macros.defined.get(key);
  if (earlier) {
    failAt(place, `macro '${name}' is already defined`, {
      related: { message: "first defined here", place: earlier.place },
      help: "remove it with .purgem first, or guard a file that is included twice with .ifndef",
    });
  }
  if (directiveTable().has(key))
    reporter.warning(place, `'${name}' is a directive, so this macro is ignored`);
  else macros.defined.set(key, { name, place, parameters: [...parameters.values()], body, templates: [] });
}

function purgeMacro(assembly: Assembly): void {
  const { name, place } = readName(assembly);
  if (!assembly.macros.defined.delete(name.toLowerCase()))
    assembly.reporter.warning(place, `there is no macro '${name}'`);
}

function repeat({ expressions, input }: Assembly, body: Place): void {
  const count = expressions.constant("the count");
  if (count < 0) fail(`the count is negative: ${count}`);
  input.enterCounted(body, Number(count));
}

function readItems(assembly: Assembly): string[] {
  const items: string[] = [];
  for (; !assembly.scanner.atEnd(); assembly.scanner.accept(COMMA)) items.push(readArgument(assembly));
  return items;
}

function readCharacters({ scanner }: Assembly): string[] {
  const quoted = scanner.peek() === QUOTE;
  const text = scanner.rest();
  return [...(quoted ? text.replace(/^"|"$/g, "") : text.replace(/\s/g, ""))];
}

function forEach(name: string, readValues: (assembly: Assembly) => string[]): Directive {
  return withBlock(REPEAT_BLOCK, (assembly, body) => {
    const { scanner, macros, input } = assembly;
    const template = makeTemplate(body, [scanner.expectName("a parameter's name")], macros.alternate);
    scanner.accept(COMMA);
    const values = readValues(assembly);
    const origin = { kind: "repeat", name, calledAt: scanner.statement(), body: body.source } as const;
    // With no values, the body is assembled once.
    const sources = (values.length > 0 ? values : [""])
      .map((value) => macros.expand(origin, template, [value]))
      .values();
    input.enterRepeat(() => {
      const source = sources.next().value;
      return source && { source, start: 0, end: source.text.length };
    });
  });
}

export const MACRO_DIRECTIVES: Directives = {
  ".macro": withBlock(MACRO_BLOCK, defineMacro),
  ".endm": () => fail("'.endm' has no '.macro'"),
  ".exitm": ({ input, conditions }) => conditions.closeDownTo(input.exitMacro()),
  ".purgem": listOf(purgeMacro),
  ".altmacro": ({ macros }) => void (macros.alternate = true),
  ".noaltmacro": ({ macros }) => void (macros.alternate = false),
  ".rept .rep": withBlock(REPEAT_BLOCK, repeat),
  ".irp .irep": forEach(".irp", readItems),
  ".irpc .irepc": forEach(".irpc", readCharacters),
  ".endr": () => fail("'.endr' has no '.rept', '.irp' or '.irpc'"),
};
