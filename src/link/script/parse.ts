import { EOF, type IToken } from "chevrotain";
import { fail } from "../../base/diagnostics.js";
import type { NamedBytes } from "../../base/files.js";
import { nearest } from "../../base/suggest.js";
import { encodeUtf8 } from "../../base/text.js";
import { ScriptGrammar } from "./script-grammar.js";
import type { Expression, Script } from "./syntax.js";
import { type IncludeReader, spanOf, tokenize } from "./tokenize.js";
import { keywords, Name } from "./tokens.js";

/** How many tokens before a syntax error may hold its cause, a mistyped keyword. */
const LOOK_BACK = 4;

let grammar: ScriptGrammar | undefined;

function mistypedKeyword(tokens: IToken[]): string | undefined {
  const known = [...keywords.keys(), "NOLOAD"];
  for (const { tokenType, image } of tokens) {
    const keyword =
      tokenType === Name && /^[a-z_]{3,}$/i.test(image) && !known.includes(image) && nearest(image, known);
    if (keyword) return `did you mean ${keyword}, for '${image}'?`;
  }
  return undefined;
}

function parse<T>(tokens: IToken[], file: string, rule: (grammar: ScriptGrammar) => T): T {
  grammar ??= new ScriptGrammar();
  grammar.input = tokens;
  const result = rule(grammar);
  for (const { message: expected, token } of grammar.errors) {
    const at = token.tokenType === EOF ? tokens.length : tokens.indexOf(token);
    const found = at === tokens.length ? "the end" : `'${token.image}'`;
    // What is missing at the end of a line is shown there, not at the start of the next.
    const place = at === tokens.length || expected === "';'" ? tokens.at(at - 1) : token;
    const help = mistypedKeyword(tokens.slice(Math.max(0, at - LOOK_BACK), at + 1));
    fail(`expected ${expected}, but found ${found}`, { span: place ? spanOf(place) : { file }, help });
  }
  return result;
}

/** Throws a DiagnosticError at the first syntax error. */
export function parseScript(script: NamedBytes, readInclude: IncludeReader): Script {
  return parse(tokenize(script, readInclude), script.name, (rules) => rules.script());
}

/** An expression that stands by itself, as in --defsym; `origin` names it in errors. */
export function parseExpression(text: string, origin: string): Expression {
  const tokens = tokenize({ name: origin, bytes: encodeUtf8(text) }, ({ span }) =>
    fail("an expression cannot include a file", { span }),
  );
  return parse(tokens, origin, (rules) => rules.expression());
}
