import { fail } from "../../base/diagnostics.js";
import type { Assembly } from "../assembly.js";
import type { Integer } from "../expressions/integer.js";
import type { Condition } from "../macros/conditions.js";
import { afterQuoted, COMMA, endsStatement } from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import { byName, type Directive, type Directives, readName } from "./directive.js";

type Test = (assembly: Assembly) => boolean;

function branch(assembly: Assembly, condition: Condition, test: Test): void {
  if (!assembly.conditions.branch(condition, () => test(assembly))) assembly.scanner.rest();
}

function opening(test: Test): Directive {
  return (assembly) => branch(assembly, assembly.conditions.push(assembly.scanner.statement()), test);
}

function innermost({ conditions }: Assembly, name: string): Condition {
  return conditions.open.at(-1) ?? fail(`'${name}' has no '.if'`);
}

function alternative(name: string, test?: Test): Directive {
  return (assembly) => {
    const condition = innermost(assembly, name);
    const place = assembly.scanner.statement();
    if (condition.otherwise) {
      failAt(place, `'${name}' comes after '.else'`, {
        related: { message: "the '.else' is here", place: condition.otherwise },
      });
    }
    if (!test) condition.otherwise = place;
    branch(assembly, condition, test ?? (() => true));
  };
}

function compared(holds: (value: Integer) => boolean): Test {
  return ({ scanner, expressions, reporter }) => {
    const value = expressions.constant("the condition");
    const start = scanner.mark();
    if (scanner.text.startsWith("!=", start)) {
      reporter.warning(
        scanner.place(start, start + 2),
        "'!' starts a comment, so the rest of the condition is ignored",
        {
          help: "write <> for 'not equal'",
        },
      );
    }
    return holds(value);
  };
}

function isDefined(assembly: Assembly): boolean {
  const { name } = readName(assembly);
  return assembly.symbols.isDefined(name) || assembly.registers.isAlias(name);
}

const isBlank: Test = ({ scanner }) => scanner.rest() === "";

/** Blanks count only between two words, as in a macro's arguments. */
const squeezed = (text: string): string =>
  text.replace(/"(?:[^"\\]|\\.)*"|(?<=[\w.$])(\s)\s*(?=[\w.$])|\s+/g, (found, kept?: string) =>
    found.startsWith('"') ? found : kept ? " " : "",
  );

function sameText({ scanner }: Assembly): boolean {
  const { text } = scanner;
  const start = scanner.mark();
  for (let code; (code = text.charCodeAt(scanner.at)) !== COMMA && !endsStatement(code);) {
    scanner.at = afterQuoted(text, scanner.at);
  }
  const first = text.slice(start, scanner.at);
  scanner.expect(COMMA);
  return squeezed(first) === squeezed(scanner.rest());
}

function sameStrings({ scanner, strings }: Assembly): boolean {
  const first = strings.bytes().join();
  scanner.expect(COMMA);
  return first === strings.bytes().join();
}

const not =
  (test: Test): Test =>
  (assembly) =>
    !test(assembly);

const isNonZero = compared((value) => value !== 0);

export const CONDITIONAL_DIRECTIVES: Directives = {
  ".if .ifne": opening(isNonZero),
  ".ifeq": opening(not(isNonZero)),
  ".ifgt": opening(compared((value) => value > 0)),
  ".ifge": opening(compared((value) => value >= 0)),
  ".iflt": opening(compared((value) => value < 0)),
  ".ifle": opening(compared((value) => value <= 0)),
  ".ifdef": opening(isDefined),
  ".ifndef .ifnotdef": opening(not(isDefined)),
  ".ifb": opening(isBlank),
  ".ifnb": opening(not(isBlank)),
  ".ifc": opening(sameText),
  ".ifnc": opening(not(sameText)),
  ".ifeqs": opening(sameStrings),
  ".ifnes": opening(not(sameStrings)),
  ".elseif": alternative(".elseif", isNonZero),
  ".else .elsec": alternative(".else"),
  ".endif .endc": (assembly) => {
    innermost(assembly, ".endif");
    assembly.conditions.closeDownTo(assembly.conditions.depth - 1);
  },
};

/** These are heeded even in a branch that is skipped. */
export const CONDITIONALS = byName(CONDITIONAL_DIRECTIVES);
