// Reads expressions. Sums of plain terms, which is nearly all that compilers write, are scanned here;
// anything else goes to the grammar.
import { fail } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import type { Assembly } from "../assembly.js";
import { MAX_EVALUATION_DEPTH, MAX_EXPRESSION_TOKENS } from "../limits.js";
import {
  afterBlanks,
  afterCharacter,
  afterName,
  afterQuoted,
  APOSTROPHE,
  CLOSE_BRACKET,
  CLOSE_PARENTHESIS,
  COMMA,
  DOT,
  endsStatement,
  isDigit,
  isNamePart,
  MINUS,
  OPEN_PARENTHESIS,
  PERCENT,
  PLUS,
  QUOTE,
  ZERO,
} from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import { shortened } from "../source/scanner.js";
import type { Place, Source } from "../source/source.js";
import { explainUnresolved } from "./explain.js";
import { parseShape, PUNCTUATION, type Syntax, TERM } from "./grammar.js";
import { type Integer, parseInteger, showInteger } from "./integer.js";
import { type Modifier, MODIFIERS } from "./modifiers.js";
import { binary, isConstant, modified, unary, type Value, valueOf } from "./value.js";

/** An expression not yet tied to the values of its symbols. */
export interface Formula {
  syntax: Syntax;
  source: Source;
  /** For each character of its shape, where that starts and ends in the source. */
  bounds: number[];
}

/** A longer sum goes to the grammar, which limits its size. */
const LONGEST_SCANNED_SUM = 8;

const STRAY_CHARACTERS: Readonly<Record<string, string | undefined>> = {
  "\\": "no parameter of an enclosing macro has this name",
  "#": "a constant needs no '#', and a comment after a statement starts with '!'",
  "[": "brackets go only around the address of a load or store; group with parentheses",
};

/** Decimal or hexadecimal, short enough to be exact; -1 for any other word. */
function plainNumber(text: string, start: number, end: number): number {
  if (end - start > 14) return -1;
  let value = 0;
  if (text.charCodeAt(start) !== ZERO) {
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (!isDigit(code)) return -1;
      value = value * 10 + code - ZERO;
    }
    return value;
  }
  if (end - start === 1) return 0;
  if (text[start + 1] !== "x" || end - start === 2) return -1;
  for (let at = start + 2; at < end; at++) {
    const code = text.charCodeAt(at);
    const letter = (code | 0x20) - 0x61;
    if (!isDigit(code) && (letter < 0 || letter > 5)) return -1;
    value = value * 16 + (isDigit(code) ? code - ZERO : letter + 10);
  }
  return value;
}

export class ExpressionReader {
  /** Terms that formulas have put into the expression being read. */
  private substituted = 0;

  constructor(private readonly assembly: Assembly) {}

  /** Reads the expression that comes next. It stops before `+ register`, which belongs to an address. */
  read(): Value {
    const { scanner } = this.assembly;
    const start = scanner.mark();
    this.substituted = 0;
    const scanned = this.scanSum(false);
    if (scanned !== undefined) return scanned;
    scanner.at = start;
    return this.bind(this.formula());
  }

  /** Reads an expression whose value `user` needs at once. */
  constant(user: string): Integer {
    const { scanner, resolver } = this.assembly;
    const start = scanner.mark();
    const value = this.read();
    if (isConstant(value)) return value;
    const result = resolver.resolve(value);
    if (isConstant(result)) return result;
    const { message, help } = explainUnresolved(this.assembly, result, user);
    return scanner.fail(message, start, { help });
  }

  /** Reads a constant that must lie in a range. `what` is a noun phrase. */
  bounded(what: string, min: number, max: number): number {
    const { scanner } = this.assembly;
    const start = scanner.mark();
    const value = this.constant(what);
    if (value >= min && value <= max) return Number(value);
    return scanner.fail(`${what} must be from ${min} to ${max}, not ${showInteger(value)}`, start);
  }

  formula(): Formula {
    const { scanner } = this.assembly;
    const bounds: number[] = [];
    const parsed = parseShape(this.scanShape(bounds));
    if ("syntax" in parsed) {
      scanner.at = bounds[2 * parsed.length - 1];
      return { syntax: parsed.syntax, source: scanner.source, bounds };
    }
    scanner.at = bounds[2 * parsed.at] ?? scanner.at;
    if (scanner.peek() === PERCENT) this.assembly.registers.refuseInExpression();
    return scanner.expected(parsed.expected, STRAY_CHARACTERS[scanner.text[scanner.at]]);
  }

  bind(formula: Formula, syntax = formula.syntax, depth = 0): Value {
    const { source, bounds } = formula;
    if (depth > MAX_EVALUATION_DEPTH) fail(`definitions are nested more than ${MAX_EVALUATION_DEPTH} deep`);
    switch (syntax.kind) {
      case "term":
        return this.term(source, bounds[2 * syntax.at], bounds[2 * syntax.at + 1], depth);
      case "unary":
        return unary(syntax.operator, this.bind(formula, syntax.operand, depth + 1));
      case "binary": {
        const left = this.bind(formula, syntax.left, depth + 1);
        return binary(syntax.operator, left, this.bind(formula, syntax.right, depth + 1));
      }
      case "modifier": {
        const modifier = this.modifier({
          source,
          start: bounds[2 * syntax.at],
          end: bounds[2 * syntax.at + 3],
        });
        return modified(modifier, this.bind(formula, syntax.operand, depth + 1));
      }
    }
  }

  /** Takes all that could belong to an expression, and gives its shape. */
  private scanShape(bounds: number[]): string {
    const { scanner, registers } = this.assembly;
    const { text } = scanner;
    let shape = "";
    for (let afterTerm = false; ;) {
      const code = scanner.peek();
      const start = scanner.at;
      const isTerm = isNamePart(code) || code === APOSTROPHE || code === QUOTE;
      if (isTerm ? afterTerm : !PUNCTUATION.includes(text[start])) return shape;
      if (code === PLUS && shape !== "" && registers.startsAt(afterBlanks(text, start + 1))) return shape;
      if (shape.length === MAX_EXPRESSION_TOKENS) {
        scanner.fail(`the expression has more than ${MAX_EXPRESSION_TOKENS} tokens`, bounds[0]);
      }
      scanner.at = isNamePart(code) ? afterName(text, start) : afterQuoted(text, start);
      bounds.push(start, scanner.at);
      shape += isTerm ? TERM : text[start];
      afterTerm = isTerm;
    }
  }

  /** Undefined if the grammar is needed. */
  private scanSum(nested: boolean): Value | undefined {
    const { scanner, registers } = this.assembly;
    let sum = this.scanTerm(nested);
    for (let count = 1; sum !== undefined && count < LONGEST_SCANNED_SUM; count++) {
      const code = scanner.peek();
      if (code !== PLUS && code !== MINUS) {
        const closes = code === COMMA || code === CLOSE_BRACKET || code === CLOSE_PARENTHESIS;
        return closes || endsStatement(code) || isNamePart(code) ? sum : undefined;
      }
      if (code === PLUS && registers.startsAt(afterBlanks(scanner.text, scanner.at + 1))) return sum;
      scanner.at++;
      const term = this.scanTerm(nested);
      sum = term === undefined ? undefined : binary(code === PLUS ? "+" : "-", sum, term);
    }
    return undefined;
  }

  private scanTerm(nested: boolean): Value | undefined {
    const { scanner } = this.assembly;
    const negated = scanner.accept(MINUS);
    const code = scanner.peek();
    const { text, source, at: start } = scanner;
    let value: Value | undefined;
    if (isNamePart(code) || code === APOSTROPHE) {
      scanner.at = code === APOSTROPHE ? afterCharacter(text, start) : afterName(text, start + 1);
      value = this.term(source, start, scanner.at, 0);
    } else if (code === PERCENT && !nested) {
      scanner.at = afterName(text, start + 1);
      const modifier = MODIFIERS.get(text.slice(start, scanner.at));
      if (!modifier || !scanner.accept(OPEN_PARENTHESIS)) return undefined;
      const operand = this.scanSum(true);
      if (operand !== undefined && scanner.accept(CLOSE_PARENTHESIS)) value = modified(modifier, operand);
    }
    return negated && value !== undefined ? unary("-", value) : value;
  }

  private term(source: Source, start: number, end: number, depth: number): Value {
    const { text } = source;
    const code = text.charCodeAt(start);
    if (isDigit(code)) {
      const number = plainNumber(text, start, end);
      return number >= 0 ? number : this.numberOrLabel({ source, start, end });
    }
    const { assembly } = this;
    if (code === APOSTROPHE) return assembly.strings.character({ source, start, end });
    if (code === DOT && end - start === 1) return assembly.here();
    if (code === QUOTE && (end - start < 3 || text.charCodeAt(end - 1) !== QUOTE)) {
      failAt({ source, start, end }, "expected an expression, not a string");
    }
    const name = code === QUOTE ? text.slice(start + 1, end - 1) : text.slice(start, end);
    if (assembly.registers.isAlias(name)) {
      failAt({ source, start, end }, `'${name}' is a register, which cannot be part of an expression`);
    }
    const symbol = assembly.symbols.get(name);
    if (!symbol.formula) return valueOf(symbol);
    if (++this.substituted > MAX_EXPRESSION_TOKENS || depth > MAX_EVALUATION_DEPTH / 2) {
      fail(`'${name}' expands without end, or to more than ${MAX_EXPRESSION_TOKENS} terms`);
    }
    return this.bind(symbol.formula, symbol.formula.syntax, depth + 2);
  }

  private numberOrLabel(place: Place): Value {
    const word = place.source.text.slice(place.start, place.end);
    if (/^\d+[bf]$/i.test(word)) {
      return valueOf(this.assembly.symbols.numbered(parseInt(word, 10), /f$/i.test(word), place));
    }
    const number = parseInteger(word);
    if (number !== undefined) return number;
    let help: string | undefined;
    if (/^0\d+$/.test(word)) help = "a number that starts with 0 is octal";
    else if (/^(0[rfd])?\d+\.\d*/i.test(word)) help = "floating-point numbers go in .single or .double";
    else if (/^[\da-f]+h$/i.test(word)) help = `hexadecimal is written 0x${word.slice(0, -1)}`;
    return failAt(place, `'${shortened(word)}' is not a valid number`, { help });
  }

  private modifier(place: Place): Modifier {
    const name = place.source.text.slice(place.start, place.end).toLowerCase().replace(/\s/g, "");
    const modifier = MODIFIERS.get(name);
    if (modifier) return modifier;
    if (/^%(hh|hm|lm|uhi|ulo|h34|l34|h44|m44|l44|hix|lox)$/.test(name)) {
      failAt(place, `${name} is for SPARC V9's 64-bit addresses, which the ERC32 lacks`, {
        help: "use %hi and %lo, or compile with -m32 -mcpu=v7",
      });
    }
    return failAt(place, `unknown operator '${shortened(name)}'`, {
      help: didYouMean(name, MODIFIERS.keys()),
    });
  }
}
