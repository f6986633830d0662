// The grammar of expressions. It is built on first use, and sees only what the scanner in reader.ts passes up.
import { createToken, EmbeddedActionsParser, EOF, type IToken, Lexer, type TokenType } from "chevrotain";
import { MAX_EXPRESSION_TOKENS, MAX_PARENTHESES } from "../limits.js";
import { type BinaryOperator, PRECEDENCE, type UnaryOperator } from "./integer.js";

/** Offsets count from the start of the expression, so that one tree serves every line with the same text. */
export type Syntax =
  | { kind: "term"; start: number; end: number }
  | { kind: "unary"; operator: UnaryOperator; operand: Syntax }
  | { kind: "binary"; operator: BinaryOperator; left: Syntax; right: Syntax }
  | { kind: "modifier"; start: number; end: number; operand: Syntax };

/** The longest expression at the start of a text, or what was expected where. */
export type Parsed =
  { syntax: Syntax; length: number } | { expected: string; at: number } | { tooLarge: string };

function defineTokens(): Record<"term" | "prefix" | "infix" | "percent" | "open" | "close", TokenType> & {
  all: TokenType[];
} {
  const prefix = createToken({ name: "Prefix", pattern: Lexer.NA });
  const infix = createToken({ name: "Infix", pattern: Lexer.NA });
  const blank = createToken({ name: "Blank", pattern: /[ \t\v\f\r]+/, group: Lexer.SKIPPED });
  // A name, a number, a character constant or a quoted name: reader.ts tells them apart.
  const term = createToken({ name: "Term", pattern: /[\w.$\u0080-\uffff]+|'\\?.'?|"(?:[^"\\]|\\.)*"/ });
  const sign = createToken({ name: "Sign", pattern: /[-+]/, categories: [prefix, infix] });
  const tilde = createToken({ name: "Tilde", pattern: /~/, categories: [prefix] });
  const percent = createToken({ name: "Percent", pattern: /%/, categories: [infix] });
  const other = createToken({
    name: "Operator",
    pattern: /<[<=>]?|>[>=]?|==|&&?|\|\|?|[*/^]/,
    categories: [infix],
  });
  const open = createToken({ name: "Open", pattern: /\(/ });
  const close = createToken({ name: "Close", pattern: /\)/ });
  const all = [blank, term, sign, tilde, percent, other, open, close, prefix, infix];
  return { term, prefix, infix, percent, open, close, all };
}

const endOf = (token: IToken): number => token.startOffset + token.image.length;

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
    super(tokens.all, { maxLookahead: 1, skipValidations: true });
    this.lexer = new Lexer(tokens.all, { positionTracking: "onlyOffset", recoveryEnabled: false });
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
    const primary = this.OR(this.primaries);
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

  private readonly primaries = [
    {
      ALT: (): Syntax => {
        const token = this.CONSUME(this.tokens.term);
        return { kind: "term", start: token.startOffset, end: endOf(token) };
      },
    },
    { ALT: (): Syntax => this.SUBRULE(this.parenthesised) },
    {
      ALT: (): Syntax => {
        const start = this.CONSUME(this.tokens.percent).startOffset;
        const end = endOf(this.CONSUME2(this.tokens.term));
        return { kind: "modifier", start, end, operand: this.SUBRULE2(this.parenthesised) };
      },
    },
  ];

  /** Whatever follows the expression is the statement's business. */
  private readonly leading: () => Parsed = this.RULE("leading", () => {
    const syntax = this.SUBRULE(this.expression);
    return this.ACTION(() => {
      const length = endOf(this.LA(0));
      while (this.LA(1).tokenType !== EOF) this.SKIP_TOKEN();
      return { syntax, length };
    });
  });

  parse(text: string): Parsed {
    const { tokens } = this.lexer.tokenize(text);
    if (tokens.length > MAX_EXPRESSION_TOKENS)
      return { tooLarge: `more than ${MAX_EXPRESSION_TOKENS} tokens` };
    let depth = 0;
    for (const { tokenType } of tokens) {
      depth += tokenType === this.tokens.open ? 1 : tokenType === this.tokens.close ? -1 : 0;
      if (depth > MAX_PARENTHESES) return { tooLarge: `parentheses more than ${MAX_PARENTHESES} deep` };
    }
    this.input = tokens;
    const parsed = this.leading();
    if (this.errors.length === 0) return parsed;
    const [{ name, token, context }] = this.errors;
    const last = tokens.at(-1);
    const index = token.tokenType === EOF ? tokens.length : tokens.indexOf(token);
    const at = index < tokens.length ? token.startOffset : last ? endOf(last) : 0;
    const inParentheses = name === "MismatchedTokenException" && context.ruleStack.at(-1) === "parenthesised";
    if (!inParentheses) return { expected: "an expression", at };
    // "%" and a word with no "(" after them, where an operand should start.
    const percent = tokens[index - 2];
    const isModifier = percent?.tokenType === this.tokens.percent && !this.endsOperand(tokens[index - 3]);
    return isModifier ? { expected: "an expression", at: percent.startOffset } : { expected: "')'", at };
  }

  private endsOperand(token: IToken | undefined): boolean {
    return token?.tokenType === this.tokens.term || token?.tokenType === this.tokens.close;
  }
}

/** Macros repeat the same few expressions; a source with more than this many just starts the cache afresh. */
const CACHE_SIZE = 20_000;

let parser: ExpressionParser | undefined;
const cache = new Map<string, Parsed>();

export function parseExpression(text: string): Parsed {
  const cached = cache.get(text);
  if (cached) return cached;
  const parsed = (parser ??= new ExpressionParser()).parse(text);
  if (cache.size >= CACHE_SIZE) cache.clear();
  // A slice would keep its whole source alive; concatenation and slicing again makes a copy.
  cache.set(` ${text}`.slice(1), parsed);
  return parsed;
}
