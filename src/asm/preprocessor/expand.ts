import { DiagnosticError, error, fail } from "../../base/diagnostics.js";
import { formatCount, plural } from "../../base/units.js";
import { BASE_TOKEN_BUDGET, MAX_NESTING, MAX_TOKEN_LENGTH } from "./limits.js";
import { type LogicalLine, spanIn } from "./lines.js";
import type { Macro, MacroTable } from "./macros.js";
import { substitute } from "./substitute.js";
import { type Token, tokenise } from "./tokens.js";

/** A limit was passed, or a file is missing. Nothing useful can follow. */
export class FatalError extends DiagnosticError {}

/** Lets a macro's arguments run on past the end of its line. */
export interface FollowingLines {
  peek(): LogicalLine | undefined;
  take(): LogicalLine | undefined;
}

/** Unread input, last first. A macro among the tokens marks the end of its expansion. */
type Pending = (Token | Macro)[];

interface LineUse {
  line: LogicalLine;
  following?: FollowingLines;
  /** Handles an operator such as `defined`, taking its operand unexpanded; undefined if `name` is none. */
  operator?(name: Token, take: () => Token | undefined): Token | undefined;
  /** Receives the macros that the line itself names. */
  used?: Set<Macro>;
}

export class Expander {
  tokenBudget = BASE_TOKEN_BUDGET;
  /** The macros being expanded, which may not be expanded again inside themselves. */
  private readonly active = new Set<Macro>();

  constructor(private readonly macros: MacroTable) {}

  expandLine(tokens: Token[], use: LineUse): Token[] {
    // A directive can be expanded while a line waits for its arguments.
    const outer = [...this.active];
    this.active.clear();
    try {
      return this.expand(tokens, use, 0);
    } finally {
      this.active.clear();
      for (const macro of outer) this.active.add(macro);
    }
  }

  private take(pending: Pending): Token | undefined {
    for (let next; (next = pending.pop());) {
      if ("body" in next) {
        this.active.delete(next);
        continue;
      }
      const macro = this.macros.get(next.text);
      return macro && this.active.has(macro) ? { ...next, painted: true } : next;
    }
    return undefined;
  }

  private expand(tokens: Token[], use: LineUse, depth: number): Token[] {
    if (depth > MAX_NESTING) this.refuse(`macro arguments are nested more than ${MAX_NESTING} deep`, use);
    const pending: Pending = tokens.toReversed();
    const result: Token[] = [];
    let spaced = false;
    for (let token; (token = this.take(pending));) {
      token = use.operator?.(token, () => this.take(pending)) ?? token;
      const macro = token.painted ? undefined : this.macros.get(token.text);
      const outermost = depth === 0 && this.active.size === 0;
      const args = macro?.parameters ? this.readArguments(macro, pending, use, depth) : [];
      spaced ||= token.spaced;
      if (!macro || !args) {
        result.push(spaced === token.spaced ? token : { ...token, spaced });
        spaced = false;
        continue;
      }
      if (outermost) use.used?.add(macro);
      const body = this.replacement(macro, args, use, depth);
      this.active.add(macro);
      pending.push(macro);
      for (let at = body.length - 1; at >= 0; at--)
        pending.push(at === 0 ? { ...body[0], spaced: false } : body[at]);
    }
    return result;
  }

  private replacement(macro: Macro, args: Token[][], use: LineUse, depth: number): Token[] {
    if (macro.compute) return tokenise(macro.compute(use.line));
    const expand = (tokens: Token[]): Token[] => this.expand(tokens, use, depth + 1);
    const charge = (tokens: Token[]): void => {
      this.tokenBudget--;
      for (const { text } of tokens) {
        this.tokenBudget -= 1 + (text.length >> 4);
        if (text.length > MAX_TOKEN_LENGTH) {
          this.refuse(
            `'${macro.name}' makes a token of over ${formatCount(MAX_TOKEN_LENGTH)} characters`,
            use,
          );
        }
      }
      if (this.tokenBudget < 0)
        this.refuse("macro expansion has grown past its limit; is it running away?", use);
    };
    return substitute({ macro, args, expand, charge });
  }

  /** Undefined if no bracket follows, so that the name stands for itself. */
  private readArguments(macro: Macro, pending: Pending, use: LineUse, depth: number): Token[][] | undefined {
    const following = depth === 0 ? use.following : undefined;
    const next = pending.findLast((each): each is Token => !("body" in each));
    if (next ? next.text !== "(" : !following?.peek()?.text.trimStart().startsWith("(")) return undefined;
    const args: Token[][] = [];
    const count = macro.parameters?.length ?? 0;
    for (let brackets = 0; ;) {
      const token = this.take(pending);
      if (!token) {
        const line =
          following?.take() ?? this.misuse(macro, `the arguments of '${macro.name}' have no ')'`, use);
        for (const each of tokenise(` ${line.text}`).reverse()) pending.push(each);
        continue;
      }
      if (token.text === ")" && --brackets === 0) break;
      const separates = brackets === 1 && token.text === "," && !(macro.variadic && args.length === count);
      if (brackets === 0 || separates) args.push([]);
      else args[args.length - 1].push(token);
      if (token.text === "(") brackets++;
    }
    const optional = macro.variadic ? 1 : 0;
    if (count === optional && args.length === 1 && args[0].length === 0) return [];
    if (args.length > count || args.length < count - optional) {
      const wanted = `${macro.variadic ? "at least " : ""}${plural(count - optional, "argument")}`;
      this.misuse(macro, `'${macro.name}' takes ${wanted}, not ${args.length}`, use);
    }
    return args;
  }

  private misuse(macro: Macro, message: string, { line }: LineUse): never {
    const offset = line.text.indexOf(macro.name);
    const span = offset < 0 ? spanIn(line) : spanIn(line, offset, macro.name.length);
    return fail(message, { span, notes: [{ message: "it is defined here", span: spanIn(macro.definedAt) }] });
  }

  private refuse(message: string, { line }: LineUse): never {
    throw new FatalError([error(message, { span: spanIn(line) })]);
  }
}
