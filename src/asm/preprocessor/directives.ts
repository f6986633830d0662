import { type Diagnostic, error, fail, warning } from "../../base/diagnostics.js";
import { nearest } from "../../base/suggest.js";
import { evaluateCondition } from "./condition.js";
import type { Expander } from "./expand.js";
import type { HeaderName, IncludeStack } from "./includes.js";
import { type LogicalLine, spanIn } from "./lines.js";
import { type MacroTable, parseDefinition, sameDefinition } from "./macros.js";
import { type Token, spell, tokenise } from "./tokens.js";

interface Conditional {
  opening: LogicalLine;
  /** "waiting" until a branch holds; "done" after it, or from the start inside skipped text. */
  state: "waiting" | "taking" | "done";
  hadElse: boolean;
}

export interface Context {
  macros: MacroTable;
  expander: Expander;
  includes: IncludeStack;
  conditionals: Conditional[];
  report(diagnostic: Diagnostic, line: LogicalLine): void;
}

type Directive<Result = void> = (context: Context, operands: Token[], line: LogicalLine) => Result;

export function isSkipping({ conditionals }: Context): boolean {
  return conditionals.length > 0 && conditionals[conditionals.length - 1].state !== "taking";
}

function macroName(token: Token | undefined, line: LogicalLine): Token {
  if (token?.kind === "name" && token.text !== "defined") return token;
  return fail("expected a macro name", { span: spanIn(line, token?.offset, token?.text.length) });
}

function headerName(context: Context, operands: Token[], line: LogicalLine): HeaderName {
  const literal = operands[0]?.kind === "string" || operands[0]?.text === "<";
  const text = spell(literal ? operands : context.expander.expandLine(operands, { line }));
  const match = /^"([^"]+)"|^<([^>]+)>/.exec(text);
  if (!match) fail('expected "file" or <file>', { span: spanIn(line, operands[0]?.offset) });
  return { name: match[1] ?? match[2], angled: match[1] === undefined };
}

const isDefined: Directive<boolean> = ({ macros }, [name], line) =>
  macros.has(macroName(name, line).text) || name.text === "__has_include";

const isUndefined: Directive<boolean> = (...args) => !isDefined(...args);

const holds: Directive<boolean> = (context, operands, line) => {
  const operator = (name: Token, take: () => Token | undefined): Token | undefined => {
    if (name.text !== "defined" && name.text !== "__has_include") return undefined;
    const operand: Token[] = [];
    const first = take();
    if (first && first.text !== "(") operand.push(first);
    for (let token; first?.text === "(" && (token = take())?.text !== ")";) {
      operand.push(token ?? fail(`'${name.text}(' has no ')'`, { span: spanIn(line) }));
    }
    const yes =
      name.text === "defined"
        ? isDefined(context, operand, line)
        : context.includes.find(headerName(context, operand, line)) !== undefined;
    return { ...name, kind: "number", text: yes ? "1" : "0" };
  };
  return evaluateCondition(context.expander.expandLine(operands, { line, operator }), line);
};

function innermost({ conditionals }: Context, line: LogicalLine): Conditional {
  return conditionals.at(-1) ?? fail("there is no #if for this to belong to", { span: spanIn(line) });
}

function branch(test: Directive<boolean> | "else"): Directive {
  return (context, operands, line) => {
    const conditional = innermost(context, line);
    if (conditional.hadElse) fail("this #if has already had its #else", { span: spanIn(line) });
    conditional.hadElse = test === "else";
    if (conditional.state !== "waiting") conditional.state = "done";
    else if (test === "else" || test(context, operands, line)) conditional.state = "taking";
  };
}

function opening(test: Directive<boolean>): Directive {
  return (context, operands, line) => {
    context.conditionals.push({
      opening: line,
      state: isSkipping(context) ? "done" : "waiting",
      hadElse: false,
    });
    branch(test)(context, operands, line);
  };
}

/** These are obeyed in skipped text too. */
const CONDITIONALS = new Map<string, Directive>([
  ["if", opening(holds)],
  ["ifdef", opening(isDefined)],
  ["ifndef", opening(isUndefined)],
  ["elif", branch(holds)],
  ["elifdef", branch(isDefined)],
  ["elifndef", branch(isUndefined)],
  ["else", branch("else")],
  ["endif", (context, _, line) => innermost(context, line) && context.conditionals.pop()],
]);

const define: Directive = ({ macros, report }, [name, ...rest], line) => {
  const macro = parseDefinition(macroName(name, line), rest, line);
  const earlier = macros.get(macro.name);
  if (earlier && !sameDefinition(earlier, macro)) {
    const notes = [{ message: "the earlier definition is here", span: spanIn(earlier.definedAt) }];
    const span = spanIn(line, name.offset, name.text.length);
    report(warning(`'${macro.name}' is defined again, differently`, { span, notes }), line);
  }
  macros.set(macro.name, macro);
};

const renumber: Directive = ({ expander, includes }, operands, line) => {
  const match = /^(\d{1,9})(?: ?"(.*)")?$/.exec(spell(expander.expandLine(operands, { line })));
  if (!match) fail('expected a line number, and then perhaps a "file"', { span: spanIn(line) });
  const { reader } = includes.current;
  reader.line = Number(match[1]);
  if (match[2]) reader.inclusion = { ...reader.inclusion, file: match[2].replace(/\\(.)/g, "$1") };
};

function including(next: boolean): Directive {
  return (context, operands, line) =>
    context.includes.include({ ...headerName(context, operands, line), next }, line);
}

function saying(make: typeof error): Directive {
  return ({ report }, operands, line) =>
    report(make(spell(operands) || line.text.trim(), { span: spanIn(line) }), line);
}

const OTHERS = new Map<string, Directive>([
  ["define", define],
  ["undef", ({ macros }, [name], line) => macros.delete(macroName(name, line).text)],
  ["include", including(false)],
  ["include_next", including(true)],
  ["line", renumber],
  ["error", saying(error)],
  ["warning", saying(warning)],
  ["pragma", ({ includes }, [name]) => name?.text === "once" && includes.markOnce()],
]);

/** Obeys a line that starts with #. If it names no directive, it is an assembly comment. */
export function runDirective(context: Context, line: LogicalLine): void {
  const [, name, ...operands] = tokenise(line.text);
  if (name?.kind !== "name") return;
  const skipping = isSkipping(context);
  const directive = CONDITIONALS.get(name.text) ?? (skipping ? undefined : OTHERS.get(name.text));
  if (directive) return directive(context, operands, line);
  const meant =
    skipping || name.spaced ? undefined : nearest(name.text, ["define", "include", "ifdef", "ifndef"]);
  if (meant) {
    const span = spanIn(line, name.offset, name.text.length);
    const message = `'#${name.text}' is no directive, so this line is a comment`;
    context.report(warning(message, { span, help: `did you mean '#${meant}'?` }), line);
  }
}
