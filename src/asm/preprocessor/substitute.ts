import type { Macro } from "./macros.js";
import { type Token, quote, spell, tokenise } from "./tokens.js";

/** One use of a macro. */
interface Invocation {
  macro: Macro;
  /** As written, one for each parameter. A variadic one that was left out altogether is missing. */
  args: Token[][];
  /** Expands an argument's macros. */
  expand(tokens: Token[]): Token[];
  /** Is told of every run of tokens produced, so that it can stop a runaway. */
  charge(tokens: Token[]): void;
}

function stringify(tokens: Token[]): Token[] {
  const escaped = (token: Token): Token =>
    token.kind === "string" || token.kind === "character"
      ? { ...token, text: quote(token.text).slice(1, -1) }
      : token;
  return [{ kind: "string", text: `"${spell(tokens.map(escaped))}"`, spaced: false, offset: 0 }];
}

function closingBracket(body: Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < body.length; at++) {
    if (body[at].text === "(") depth++;
    if (body[at].text === ")" && --depth === 0) return at;
  }
  return body.length;
}

/** A macro's body with its arguments put in, and # and ## applied. */
export function substitute({ macro, args, expand, charge }: Invocation): Token[] {
  const parameters = macro.parameters ?? [];
  const expanded: Token[][] = [];
  const argument = (index: number, asWritten: boolean): Token[] =>
    asWritten ? (args[index] ?? []) : (expanded[index] ??= expand(args[index] ?? []));

  /** The tokens for the item of `body` at `at`, and the index of the item's last token. */
  function item(body: Token[], at: number, pasted: boolean): [Token[], number] {
    const token = body[at];
    // In assembly a # before anything but a parameter is only a character, as in ".section x, #alloc".
    const stringified = token.text === "#" ? parameters.indexOf(body[at + 1]?.text) : -1;
    if (stringified >= 0) return [stringify(argument(stringified, true)), at + 1];
    if (macro.variadic && body === macro.body && token.text === "__VA_OPT__" && body[at + 1]?.text === "(") {
      const close = closingBracket(body, at + 1);
      const given = argument(parameters.length - 1, false).length > 0;
      return [given ? replace(body.slice(at + 2, close)) : [], close];
    }
    const index = parameters.indexOf(token.text);
    return [index < 0 ? [token] : argument(index, pasted || body[at + 1]?.text === "##"), at];
  }

  function replace(body: Token[]): Token[] {
    const result: Token[] = [];
    let leftIsEmpty = true;
    let pendingSpace = false;
    for (let at = 0; at < body.length; at++) {
      const pasted: boolean = body[at].text === "##" && at + 1 < body.length;
      if (pasted) at++;
      const first = body[at];
      const [tokens, last] = item(body, at, pasted);
      let run = tokens;
      pendingSpace ||= first.spaced && !pasted;
      if (pasted && macro.variadic && body[at - 2]?.text === "," && first.text === parameters.at(-1)) {
        // GNU's ", ## __VA_ARGS__" drops the comma when the argument is left out.
        if (args.length < parameters.length) result.pop();
        pendingSpace = tokens[0]?.spaced ?? false;
      } else if (pasted && !leftIsEmpty && tokens.length > 0) {
        // Assembly may paste what is not one C token, such as "%" and "l0"; the parts then stay side by side.
        const [left] = result.splice(-1);
        run = [...tokenise(left.text + tokens[0].text), ...tokens.slice(1)];
        pendingSpace = left.spaced;
      }
      charge(run);
      run.forEach((token, index) => result.push(index === 0 ? { ...token, spaced: pendingSpace } : token));
      pendingSpace &&= run.length === 0;
      leftIsEmpty = run.length === 0 && (!pasted || leftIsEmpty);
      at = last;
    }
    return result;
  }

  return replace(macro.body);
}
