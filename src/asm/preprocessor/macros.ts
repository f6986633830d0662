import { fail } from "../../base/diagnostics.js";
import { type LogicalLine, spanIn } from "./lines.js";
import { type Token, spell } from "./tokens.js";

export interface Macro {
  name: string;
  /** Absent if it is used without brackets. */
  parameters?: string[];
  /** The last parameter takes all remaining arguments. */
  variadic: boolean;
  body: Token[];
  definedAt: LogicalLine;
  /** Gives the text of a macro such as __LINE__, in place of the body. */
  compute?(use: LogicalLine): string;
}

export type MacroTable = Map<string, Macro>;

/** Reads "(a, b, ...)" and leaves the tokens after it as the body. */
function readParameters(macro: Macro, tokens: Token[]): void {
  const close = tokens.findIndex((token) => token.text === ")");
  const complain = (message: string, token: Token): never =>
    fail(message, { span: spanIn(macro.definedAt, token.offset, token.text.length) });
  if (close < 0) complain(`the parameter list of '${macro.name}' has no ')'`, tokens[0]);
  const parameters = new Set<string>();
  for (let at = 1; close > 1 && at <= close; at += 2) {
    const token = tokens[at];
    if (token.kind !== "name" && token.text !== "...") complain("expected a parameter name", token);
    if (parameters.has(token.text)) complain(`'${token.text}' is already a parameter`, token);
    parameters.add(token.text === "..." ? "__VA_ARGS__" : token.text);
    if (token.kind === "name" && tokens[at + 1].text === "...") at++;
    macro.variadic = tokens[at].text === "...";
    if (at + 1 < close && (macro.variadic || tokens[at + 1].text !== ",")) {
      complain(macro.variadic ? "expected ')' after '...'" : "expected ',' or ')'", tokens[at + 1]);
    }
  }
  macro.parameters = [...parameters];
  macro.body = tokens.slice(close + 1);
}

/** The macro that `#define name rest` describes. */
export function parseDefinition(name: Token, rest: Token[], definedAt: LogicalLine): Macro {
  const macro: Macro = { name: name.text, variadic: false, body: rest, definedAt };
  if (rest[0]?.text === "(" && !rest[0].spaced) readParameters(macro, rest);
  const loose = [macro.body[0], macro.body.at(-1)].find((token) => token?.text === "##");
  if (loose) fail("'##' needs a token on each side", { span: spanIn(definedAt, loose.offset, 2) });
  return macro;
}

export function sameDefinition(a: Macro, b: Macro): boolean {
  return a.parameters?.join() === b.parameters?.join() && spell(a.body) === spell(b.body);
}
