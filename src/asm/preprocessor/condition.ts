import { fail } from "../../base/diagnostics.js";
import { MAX_NESTING } from "./limits.js";
import { type LogicalLine, spanIn } from "./lines.js";
import type { Token } from "./tokens.js";

/** C does #if arithmetic in 64 bits, signed unless an operand is unsigned. */
interface Value {
  bits: bigint;
  unsigned: boolean;
}

const valueOf = (bits: bigint, unsigned: boolean): Value => ({
  bits: unsigned ? BigInt.asUintN(64, bits) : BigInt.asIntN(64, bits),
  unsigned,
});
const truth = (holds: boolean): Value => valueOf(holds ? 1n : 0n, false);
const clamp = (count: bigint): bigint => (count > 64n ? 64n : count < -64n ? -64n : count);

/** Each operator's precedence and meaning. A boolean result is a signed 0 or 1. */
const BINARY = new Map<string, [number, (a: bigint, b: bigint) => bigint | boolean]>([
  ["*", [10, (a, b) => a * b]],
  ["/", [10, (a, b) => (b === 0n ? 0n : a / b)]],
  ["%", [10, (a, b) => (b === 0n ? 0n : a % b)]],
  ["+", [9, (a, b) => a + b]],
  ["-", [9, (a, b) => a - b]],
  ["<<", [8, (a, b) => a << clamp(b)]],
  [">>", [8, (a, b) => a >> clamp(b)]],
  ["<", [7, (a, b) => a < b]],
  [">", [7, (a, b) => a > b]],
  ["<=", [7, (a, b) => a <= b]],
  [">=", [7, (a, b) => a >= b]],
  ["==", [6, (a, b) => a === b]],
  ["!=", [6, (a, b) => a !== b]],
  ["&", [5, (a, b) => a & b]],
  ["^", [4, (a, b) => a ^ b]],
  ["|", [3, (a, b) => a | b]],
  ["&&", [2, (a, b) => a !== 0n && b !== 0n]],
  ["||", [1, (a, b) => a !== 0n || b !== 0n]],
]);

const UNARY = new Map<string, (operand: Value) => Value>([
  ["+", (operand) => operand],
  ["-", ({ bits, unsigned }) => valueOf(-bits, unsigned)],
  ["~", ({ bits, unsigned }) => valueOf(~bits, unsigned)],
  ["!", ({ bits }) => truth(bits === 0n)],
]);

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

function characterValue(text: string): Value {
  const [, hexadecimal, octal, escaped, plain] =
    /^'(?:\\x([\da-f]+)|\\([0-7]+)|\\(.)|(.))/is.exec(text) ?? [];
  const code = hexadecimal
    ? parseInt(hexadecimal.slice(-2), 16)
    : octal
      ? parseInt(octal.slice(0, 3), 8)
      : undefined;
  return valueOf(
    BigInt.asIntN(8, BigInt(code ?? ESCAPES[escaped] ?? (escaped ?? plain).charCodeAt(0))),
    false,
  );
}

class ConditionParser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly line: LogicalLine,
  ) {}

  parse(): boolean {
    const { bits } = this.choice(true);
    if (this.at < this.tokens.length) this.expected("an operator");
    return bits !== 0n;
  }

  private complain(message: string): never {
    return fail(message, { span: spanIn(this.line) });
  }

  private expected(what: string): never {
    const found = this.at < this.tokens.length ? `'${this.tokens[this.at].text}'` : "the end of the line";
    return this.complain(`expected ${what} in this condition, but found ${found}`);
  }

  private accept(text: string): boolean {
    if (this.tokens[this.at]?.text !== text) return false;
    this.at++;
    return true;
  }

  private nested(parse: () => Value): Value {
    if (++this.depth > MAX_NESTING) this.complain(`this condition is nested more than ${MAX_NESTING} deep`);
    const value = parse();
    this.depth--;
    return value;
  }

  /** `live` is false on the side of && || or ?: that is not taken, where dividing by zero is no error. */
  private choice(live: boolean): Value {
    const test = this.binary(1, live);
    if (!this.accept("?")) return test;
    const yes = this.nested(() => this.choice(live && test.bits !== 0n));
    if (!this.accept(":")) this.expected("':'");
    const no = this.nested(() => this.choice(live && test.bits === 0n));
    return valueOf((test.bits === 0n ? no : yes).bits, yes.unsigned || no.unsigned);
  }

  private binary(weakest: number, live: boolean): Value {
    let left = this.operand(live);
    for (let entry; (entry = BINARY.get(this.tokens[this.at]?.text)) && entry[0] >= weakest;) {
      const operator = this.tokens[this.at++].text;
      const decided = operator === (left.bits === 0n ? "&&" : "||");
      const right = this.binary(entry[0] + 1, live && !decided);
      if (live && right.bits === 0n && "/%".includes(operator))
        this.complain("this condition divides by zero");
      const shifts = operator === "<<" || operator === ">>";
      const unsigned = left.unsigned || (right.unsigned && !shifts);
      const result = entry[1](
        valueOf(left.bits, unsigned).bits,
        (shifts ? right : valueOf(right.bits, unsigned)).bits,
      );
      left = typeof result === "boolean" ? truth(result) : valueOf(result, unsigned);
    }
    return left;
  }

  private operand(live: boolean): Value {
    const token = this.tokens.at(this.at);
    const unary = UNARY.get(token?.text ?? "");
    if (!token || (!unary && token.text !== "(" && ["string", "other"].includes(token.kind)))
      this.expected("a value");
    this.at++;
    if (unary) return unary(this.nested(() => this.operand(live)));
    if (token.kind === "name") return truth(false);
    if (token.kind === "character") return characterValue(token.text);
    if (token.kind === "number") return this.number(token.text);
    const value = this.nested(() => this.choice(live));
    return this.accept(")") ? value : this.expected("')'");
  }

  private number(text: string): Value {
    const match = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i.exec(text);
    if (!match) this.complain(`'${text}' is not a whole number`);
    const bits = BigInt(match[1].replace(/^0(?=\d)/, "0o"));
    return valueOf(bits, /u/i.test(match[2]) || bits >= 1n << 63n);
  }
}

/** Whether an #if holds, given its tokens with macros and `defined` already replaced. */
export function evaluateCondition(tokens: Token[], line: LogicalLine): boolean {
  return new ConditionParser(tokens, line).parse();
}
