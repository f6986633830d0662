// The grammar of expressions. It parses an expression's shape, in which every name, number and character
// constant is the one letter TERM and there are no blanks: `(FRAME + 7) & ~7` is `(t+t)&~t`. A source has few
// shapes however long it is, so the grammar, which is built on first use, runs only a few times.
import { createToken, EmbeddedActionsParser, EOF, Lexer, type TokenType } from "chevrotain";
import { MAX_PARENTHESES } from "../limits.js";
import { type BinaryOperator, PRECEDENCE, type UnaryOperator } from "./integer.js";

export const TERM = "t";

/** Every character of a shape but TERM. */
export const PUNCTUATION = "()+-*/%<>=&|^~";

/** `at` is an index into the shape; for a modifier, that of its "%", which its name follows. */
export type Syntax =
  | { kind: "term"; at: number }
  | { kind: "unary"; operator: UnaryOperator; operand: Syntax }
  | { kind: "binary"; operator: BinaryOperator; left: Syntax; right: Syntax }
  | { kind: "modifier"; at: number; operand: Syntax };

/** The longest expression at the start of a shape, or what was expected where. */
type Parsed = { syntax: Syntax; length: number } | { expected: string; at: number };

type Tokens = Record<
  "term" | "sign" | "tilde" | "percent" | "operator" | "open" | "close" | "prefix" | "infix",
  TokenType
>;

function defineTokens(): Tokens {
  const prefix = createToken({ name: "Prefix", pattern: Lexer.NA });
  const infix = createToken({ name: "Infix", pattern: Lexer.NA });
  return {
    term: createToken({ name: "Term", pattern: TERM }),
    sign: createToken({ name: "Sign", pattern: /[-+]/, categories: [prefix, infix] }),
    tilde: createToken({ name: "Tilde", pattern: "~", categories: [prefix] }),
    percent: createToken({ name: "Percent", pattern: "%", categories: [infix] }),
    operator: createToken({
      name: "Operator",
      pattern: /<[<=>]?|>[>=]?|==|&&?|\|\|?|[*/^]/,
      categories: [infix],
    }),
    open: createToken({ name: "Open", pattern: "(" }),
    close: createToken({ name: "Close", pattern: ")" }),
    prefix,
    infix,
  };
}

/** Groups `a op b op c …` by precedence, from the left. */
function group(operands: Syntax[], operators: BinaryOperator[]): Syntax {
  let next = 0;
  const climb = (weakest: number): Syntax => {
    let left = operands[next];
    while (next < operators.length && PRECEDENCE[operators[next]] >= weakest) {
      const operator = operators[next++];
      left = { kind: "binary", operator, left, right: climb(PRECEDENCE[operator] + 1) };
    }
    return left;
  };
  return climb(0);
}

class ExpressionParser extends EmbeddedActionsParser {
  private readonly lexer: Lexer;

  constructor(private readonly tokens = defineTokens()) {
    super(tokens, { maxLookahead: 1, skipValidations: true });
    this.lexer = new Lexer(Object.values(tokens), { positionTracking: "onlyOffset", recoveryEnabled: false });
    this.performSelfAnalysis();
  }

  private readonly expression: () => Syntax = this.RULE("expression", () => {
    const operands = [this.SUBRULE(this.operand)];
    const operators: BinaryOperator[] = [];
    this.MANY(() => {
      operators.push(this.CONSUME(this.tokens.infix).image as BinaryOperator);
      operands.push(this.SUBRULE2(this.operand));
    });
    return this.ACTION(() => group(operands, operators));
  });

  private readonly operand: () => Syntax = this.RULE("operand", () => {
    const prefixes: UnaryOperator[] = [];
    this.MANY(() => prefixes.push(this.CONSUME(this.tokens.prefix).image as UnaryOperator));
    const primary = this.OR<Syntax>([
      { ALT: () => ({ kind: "term", at: this.CONSUME(this.tokens.term).startOffset }) },
      { ALT: () => this.SUBRULE(this.parenthesised) },
      { ALT: () => this.SUBRULE(this.modified) },
    ]);
    return prefixes.reduceRight<Syntax>(
      (operand, operator) => ({ kind: "unary", operator, operand }),
      primary,
    );
  });

  private readonly parenthesised: () => Syntax = this.RULE("parenthesised", () => {
    this.CONSUME(this.tokens.open);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(this.tokens.close);
    return inner;
  });

  private readonly modified: () => Syntax = this.RULE("modified", (): Syntax => {
    const at = this.CONSUME(this.tokens.percent).startOffset;
    this.CONSUME(this.tokens.term);
    return { kind: "modifier", at, operand: this.SUBRULE(this.parenthesised) };
  });

  /** Whatever follows the expression is the statement's business. */
  private readonly leading: () => Parsed = this.RULE("leading", () => {
    const syntax = this.SUBRULE(this.expression);
    return this.ACTION(() => {
      // An expression ends in a term or a parenthesis, of one character.
      const length = this.LA(0).startOffset + 1;
      while (this.LA(1).tokenType !== EOF) this.SKIP_TOKEN();
      return { syntax, length };
    });
  });

  parse(shape: string): Parsed {
    const { tokens, errors } = this.lexer.tokenize(shape);
    let depth = 0;
    for (const { image, startOffset } of tokens) {
      depth += Number(image === "(") - Number(image === ")");
      if (depth > MAX_PARENTHESES)
        return { expected: `parentheses at most ${MAX_PARENTHESES} deep`, at: startOffset };
    }
    this.input = tokens;
    const parsed = this.leading();
    if (this.errors.length === 0) return parsed;
    const [{ token, context }] = this.errors;
    const at = token.tokenType === EOF ? (errors[0]?.offset ?? shape.length) : token.startOffset;
    // "%" and a word with no "(" after them, where an operand should start: a register, most likely.
    if (/(^|[^t)])%t$/.test(shape.slice(0, at))) return { expected: "an expression", at: at - 2 };
    return { expected: context.ruleStack.at(-1) === "parenthesised" ? "')'" : "an expression", at };
  }
}

/** A source with more shapes than this just starts the cache afresh. */
const CACHE_SIZE = 5000;

let parser: ExpressionParser | undefined;
const cache = new Map<string, Parsed>();

export function parseShape(shape: string): Parsed {
  const cached = cache.get(shape);
  if (cached) return cached;
  const parsed = (parser ??= new ExpressionParser()).parse(shape);
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(shape, parsed);
  return parsed;
}
