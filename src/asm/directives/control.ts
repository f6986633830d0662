// Including files, stopping, and speaking to the user.
import type { Assembly } from "../assembly.js";
import { QUOTE } from "../source/characters.js";
import { debugLine } from "../source/locate.js";
import { fileSource } from "../source/source.js";
import { type Directive, type Directives, ignore } from "./directive.js";

/** Reads a file's name, and gives its path. */
export function findIncluded({ scanner, strings, includes }: Assembly): string {
  const name = strings.text();
  return includes.find(name, debugLine(scanner.statement()).file);
}

function include(assembly: Assembly): void {
  const { scanner, includes, input } = assembly;
  const { file, isNew } = includes.source(findIncluded(assembly));
  if (isNew) input.earn(file.text.length);
  input.charge(file.text.length);
  input.enterFile(fileSource(file, scanner.statement()));
}

function message(severity: "error" | "warning" | "note", fallback: string): Directive {
  return ({ scanner, strings, reporter }) => {
    const text = scanner.peek() === QUOTE ? strings.text() : fallback;
    reporter[severity](scanner.statement(), text);
  };
}

/** As in GNU as, a code of 500 or more is only a warning. */
function failWithCode({ scanner, expressions, reporter }: Assembly): void {
  const code = expressions.constant(".fail");
  reporter[code >= 500 ? "warning" : "error"](scanner.statement(), `.fail ${code} was reached`);
}

function stabs(assembly: Assembly): void {
  const { scanner, reporter, warned } = assembly;
  if (!warned.has("stabs")) {
    reporter.warning(scanner.statement(), "stabs debug information is left out", {
      help: "compile with -g for DWARF",
    });
  }
  warned.add("stabs");
  ignore(assembly);
}

export const CONTROL_DIRECTIVES: Directives = {
  ".include": include,
  ".end": (assembly) => {
    ignore(assembly);
    assembly.input.stop();
  },
  ".error .err .abort": message("error", "the source asks for an error here"),
  ".warning": message("warning", "the source asks for a warning here"),
  ".print": message("note", ""),
  ".fail": failWithCode,
  ".stabs .stabn .stabd": stabs,
  ".list": ({ listing }) => listing?.show(1),
  ".nolist": ({ listing }) => listing?.show(-1),
  // Every undefined symbol is external anyway.
  ".extern .xref": ignore,
  // Hints for Sun's optimiser and the V9 ABI.
  ".proc .optim .empty .register": ignore,
  ".func .endfunc .line .version .gnu_attribute .title .sbttl .psize .eject": ignore,
};
