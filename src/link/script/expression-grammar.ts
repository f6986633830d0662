/** The lowest layer of the grammar: names, expressions and assignments. */
import {
  EmbeddedActionsParser,
  type IParserErrorMessageProvider,
  type IToken,
  tokenMatcher,
  type TokenType,
} from "chevrotain";
import { fail } from "../../base/diagnostics.js";
import { plural } from "../../base/units.js";
import { MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_TERMS } from "../limits.js";
import {
  type Assertion,
  type Assignment,
  type Call,
  type Expression,
  FUNCTIONS,
  type Named,
  type Query,
} from "./syntax.js";
import { adjacent, spanOf, unquote } from "./tokenize.js";
import * as t from "./tokens.js";

/** As in C, loosest first. */
const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].flatMap((operators, level) =>
    operators.split(" ").map((operator) => [operator, level] as const),
  ),
);

const RADIX_PREFIXES: Record<string, string> = { h: "0x", x: "0x", o: "0o", b: "0b", d: "" };
const SCALES: Record<string, bigint> = { "": 1n, k: 1024n, m: 1024n * 1024n };

function numberOf(token: IToken): Expression {
  const text = token.image.toLowerCase();
  const scaled = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)([km]?)$/.exec(text);
  const suffixed = /^(?:[\da-f]+[hx]|[0-7]+o|[01]+b|\d+d)$/.test(text);
  if ((!scaled && !suffixed) || text.length > 80) {
    fail(`'${token.image}' is not a number`, {
      span: spanOf(token),
      help: "write it like 4096, 0x1000, 4K or 1M",
    });
  }
  const value = scaled
    ? BigInt(scaled[1].replace(/^0(?=\d)/, "0o")) * SCALES[scaled[2]]
    : BigInt(RADIX_PREFIXES[text.slice(-1)] + text.slice(0, -1));
  return { kind: "number", value: BigInt.asUintN(64, value), hexDigits: /^0x([\da-f]+)$/.exec(text)?.[1] };
}

/** Builds the tree of `operands[0] operators[0] operands[1] …`. */
function applyPrecedence(operands: Expression[], operators: IToken[]): Expression {
  let at = 0;
  const climb = (lowest: number): Expression => {
    let left = operands[at];
    while (at < operators.length) {
      const token = operators[at];
      const level = PRECEDENCE.get(token.image) ?? 0;
      if (level < lowest) break;
      at++;
      left = {
        kind: "binary",
        operator: token.image,
        operands: [left, climb(level + 1)],
        span: spanOf(token),
      };
    }
    return left;
  };
  return climb(0);
}

function callOf(token: IToken, operands: Expression[]): Expression {
  const name = token.image as Call["name"];
  const [least, most] = FUNCTIONS[name];
  if (operands.length < least || operands.length > most) {
    fail(`${name} takes ${least < most ? `${least} or ` : ""}${plural(most, "operand")}`, {
      span: spanOf(token),
    });
  }
  // No flag moves a segment, so it always starts at its default.
  return name === "SEGMENT_START" ? operands[1] : { kind: "call", name, operands };
}

/** A message is just what was expected; parse.ts makes the sentence. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
  buildNotAllInputParsedMessage: () => "a command",
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "a name",
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? "a name",
};

export class ExpressionGrammar extends EmbeddedActionsParser {
  private depth = 0;
  private terms = 0;

  constructor() {
    super(t.vocabulary, { maxLookahead: 1, skipValidations: true, errorMessageProvider: EXPECTATIONS });
  }

  override reset(): void {
    super.reset();
    this.depth = 0;
  }

  protected nextIs(distance: number, type: TokenType): boolean {
    return tokenMatcher(this.LA(distance), type);
  }

  protected parenthesized<T>(index: number, inner: () => T): T {
    this.consume(index, t.Open);
    const result = inner();
    this.consume(index, t.Close);
    return result;
  }

  /** Bounds the recursion of a rule, and the height of the tree that evaluation recurses on. */
  protected nested<T>(inner: () => T): T {
    this.ACTION(() => {
      if (this.depth++ === 0) this.terms = 0;
      if (this.depth > MAX_EXPRESSION_DEPTH || ++this.terms > MAX_EXPRESSION_TERMS) {
        const limit = `${MAX_EXPRESSION_DEPTH} levels and ${MAX_EXPRESSION_TERMS} terms`;
        fail(`this expression exceeds the limit of ${limit}`, { span: spanOf(this.LA(0)) });
      }
    });
    const result = inner();
    this.ACTION(() => this.depth--);
    return result;
  }

  private joined(piece: TokenType): Named {
    const first = this.CONSUME(piece);
    let name = unquote(first);
    this.MANY({
      GATE: () => adjacent(this.LA(0), this.LA(1)) && this.LA(0).tokenType !== t.Quoted,
      DEF: () => (name += this.CONSUME2(piece).image),
    });
    return this.ACTION(() => ({ name, span: spanOf(first, name.length) }));
  }

  /** The name of a section or region. */
  protected readonly word = this.RULE("word", (): Named => this.joined(t.NamePiece));

  /** A path or wildcard. */
  protected readonly path = this.RULE("path", (): Named => this.joined(t.PatternPiece));

  readonly expression: () => Expression = this.RULE("expression", (): Expression =>
    this.nested(() => {
      const operands = [this.SUBRULE(this.operand)];
      const operators: IToken[] = [];
      this.MANY(() => {
        operators.push(this.CONSUME(t.BinaryOperator));
        operands.push(this.SUBRULE2(this.operand));
      });
      const value = this.ACTION(() => applyPrecedence(operands, operators));
      const choice = this.OPTION((): Expression => {
        this.CONSUME(t.Question);
        const then = this.SUBRULE(this.expression);
        this.CONSUME(t.Colon);
        return { kind: "conditional", operands: [value, then, this.SUBRULE2(this.expression)] };
      });
      return choice ?? value;
    }),
  );

  /** An expression in parentheses. */
  protected readonly argument = this.RULE("argument", (): Expression =>
    this.parenthesized(0, () => this.SUBRULE(this.expression)),
  );

  private readonly operand: () => Expression = this.RULE("operand", (): Expression =>
    this.nested(() =>
      this.OR<Expression>({
        ERR_MSG: "an expression",
        DEF: [
          { ALT: () => this.SUBRULE(this.argument) },
          { ALT: () => this.SUBRULE(this.call) },
          { ALT: () => this.SUBRULE(this.query) },
          { ALT: () => this.SUBRULE(this.assertion) },
          { ALT: () => this.SUBRULE(this.literal) },
          {
            ALT: () => ({
              kind: "unary",
              operator: this.CONSUME(t.UnaryOperator).image,
              operands: [this.SUBRULE(this.operand)],
            }),
          },
        ],
      }),
    ),
  );

  private readonly literal = this.RULE("literal", (): Expression => {
    const token = this.OR([
      { ALT: () => this.CONSUME(t.Numeral) },
      { ALT: () => this.CONSUME(t.SymbolName) },
      { ALT: () => this.CONSUME(t.HeaderSize) },
    ]);
    return this.ACTION((): Expression => {
      if (token.tokenType === t.Numeral) return numberOf(token);
      if (token.tokenType === t.HeaderSize) return { kind: "header-size" };
      return { kind: "symbol", name: unquote(token), span: spanOf(token) };
    });
  });

  private readonly call = this.RULE("call", (): Expression => {
    const name = this.CONSUME(t.FunctionName);
    const operands: Expression[] = [];
    this.parenthesized(0, () =>
      this.MANY_SEP({ SEP: t.Comma, DEF: () => operands.push(this.SUBRULE(this.expression)) }),
    );
    return this.ACTION(() => callOf(name, operands));
  });

  private readonly query = this.RULE("query", (): Expression => {
    const query = this.CONSUME(t.QueryName).image as Query["query"];
    return { kind: "query", query, ...this.parenthesized(0, () => this.SUBRULE(this.word)) };
  });

  protected readonly assertion = this.RULE("assertion", (): Assertion => {
    const keyword = this.CONSUME(t.Assert);
    return this.parenthesized(0, () => {
      const condition = this.SUBRULE(this.expression);
      this.CONSUME(t.Comma);
      const { name: message } = this.SUBRULE(this.word);
      return this.ACTION(() => ({
        kind: "assertion",
        operands: [condition],
        message,
        span: spanOf(keyword),
      }));
    });
  });

  private readonly equation = this.RULE("equation", (): Assignment => {
    const target = this.CONSUME(t.SymbolName);
    const operator = this.CONSUME(t.AssignOperator).image.slice(0, -1);
    const value = this.SUBRULE(this.expression);
    return this.ACTION((): Assignment => {
      const named = { name: unquote(target), span: spanOf(target) };
      if (operator === "") return { kind: "assignment", ...named, value };
      const update: Expression = {
        kind: "binary",
        operator,
        operands: [{ kind: "symbol", ...named }, value],
        span: named.span,
      };
      return { kind: "assignment", ...named, value: update };
    });
  });

  protected atAssignment(): boolean {
    return this.nextIs(1, t.Provide) || this.nextIs(2, t.AssignOperator);
  }

  protected readonly assignment = this.RULE("assignment", (): Assignment =>
    this.OR([
      {
        ALT: () => {
          const { image } = this.CONSUME(t.Provide);
          const assignment = this.parenthesized(0, () => this.SUBRULE(this.equation));
          return { ...assignment, provide: image.startsWith("PROVIDE"), hidden: image.endsWith("HIDDEN") };
        },
      },
      {
        ALT: () => {
          const assignment = this.SUBRULE2(this.equation);
          this.OR2({
            ERR_MSG: "';'",
            DEF: [{ ALT: () => this.CONSUME(t.Semicolon) }, { ALT: () => this.CONSUME(t.Comma) }],
          });
          return assignment;
        },
      },
    ]),
  );
}
