/**
 * Script expressions, by GNU ld's rules. Arithmetic is unsigned and 64 bits wide. A value is a number, an
 * address, or an offset into an output section; inside a section, a plain number counts as an offset.
 */
import { type Diagnostic, error, type SourceSpan } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import { FILE_HEADER_SIZE, SEGMENT_HEADER_SIZE } from "../../elf/constants.js";
import { isDefined } from "../input/symbol-table.js";
import { type Binary, type Call, DOT, type Expression, type Named, type Query } from "../script/syntax.js";
import {
  absoluteOf,
  addressOfDefinition,
  type Link,
  type OutputSection,
  outputsOf,
  type Region,
  type Value,
} from "../state.js";

/** GNU's values for 32-bit SPARC. */
const PAGE_SIZES = new Map([
  ["MAXPAGESIZE", 0x10000],
  ["COMMONPAGESIZE", 0x2000],
]);
const USUAL_SEGMENTS = 2;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const signed = (value: bigint): bigint => BigInt.asIntN(64, value);
const roundUp = (value: bigint, step: bigint): bigint =>
  step > 1n ? wrap(((value + step - 1n) / step) * step) : value;
const number = (value: bigint | number | boolean): Value => ({ value: BigInt(value), base: "number" });
const absolute = (value: bigint | number): Value => ({ value: BigInt(value), base: "absolute" });

const OPERATORS: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => signed(a) / signed(b),
  "%": (a, b) => signed(a) % signed(b),
  "<<": (a, b) => a << (b & 63n),
  ">>": (a, b) => a >> (b & 63n),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "||": (a, b) => a !== 0n || b !== 0n,
};

/** Brings two values to one base: values in different sections become addresses, and a number takes the other's. */
function unify(left: Value, right: Value): [bigint, bigint, Value["base"]] {
  if (left.base === right.base || right.base === "number") return [left.value, right.value, left.base];
  if (left.base === "number") return [left.value, right.value, right.base];
  return [absoluteOf(left), absoluteOf(right), "absolute"];
}

/** The state of one pass over the script. What is not yet placed has its value from the pass before. */
export class Evaluator {
  readonly problems: Diagnostic[] = [];
  /** By name and by alias. */
  readonly regions = new Map<string, Region>();
  /** The output section being laid out. */
  section: OutputSection | undefined;
  /** The location counter, as an address. */
  dot = 0;
  /** While MEMORY is evaluated, before any statement: DEFINED then sees every assignment of the script. */
  early = false;
  private readonly outputs = new Map<string, OutputSection>();

  constructor(
    private readonly link: Link,
    private readonly pass: number,
  ) {
    for (const output of outputsOf(link).reverse()) this.outputs.set(output.name, output);
  }

  /** Undefined if there is a problem, which is then in `problems`; a later pass may not have it. */
  evaluate(expression: Expression): Value | undefined {
    const before = this.problems.length;
    const result = this.valueOf(expression);
    return this.problems.length === before ? result : undefined;
  }

  /** As an address or a plain number. */
  absolute(expression: Expression | undefined): number | undefined {
    const result = expression && this.evaluate(expression);
    return result && Number(absoluteOf(result));
  }

  findRegion({ name, span }: Named): Region | undefined {
    const region = this.regions.get(name);
    if (!region)
      this.problem(`there is no memory region '${name}'`, span, () => didYouMean(name, this.regions.keys()));
    return region;
  }

  /** A search for a near miss is slow, so only the first problem of a pass gets one. */
  private problem(message: string, span: SourceSpan | undefined, suggest?: () => string | undefined): Value {
    this.problems.push(error(message, { span, help: this.problems.length === 0 ? suggest?.() : undefined }));
    return number(0);
  }

  /** Outside sections, a number is an address. */
  private plain(value: bigint): Value {
    return this.section || this.link.script.plainNumbers ? number(value) : absolute(value);
  }

  private relative(address: bigint): Value {
    return this.section
      ? { value: wrap(address - BigInt(this.section.address)), base: this.section }
      : absolute(address);
  }

  private valueOf(expression: Expression): Value {
    switch (expression.kind) {
      case "number":
        return this.plain(wrap(expression.value));
      case "symbol":
        return expression.name === DOT ? this.relative(BigInt(this.dot)) : this.symbol(expression);
      case "header-size":
        return number(
          FILE_HEADER_SIZE + SEGMENT_HEADER_SIZE * (this.link.script.programHeaders.length || USUAL_SEGMENTS),
        );
      case "unary": {
        const { value, base } = this.valueOf(expression.operands[0]);
        const results: Record<string, bigint> = {
          "+": value,
          "-": -value,
          "~": ~value,
          "!": BigInt(value === 0n),
        };
        return { value: wrap(results[expression.operator]), base };
      }
      case "conditional":
        return this.valueOf(expression.operands[this.valueOf(expression.operands[0]).value !== 0n ? 1 : 2]);
      case "binary":
        return this.binary(expression);
      case "call":
        return this.call(expression);
      case "query":
        return this.query(expression);
      case "assertion": {
        const condition = this.evaluate(expression.operands[0]);
        if (condition?.value === 0n) this.problem(expression.message, expression.span);
        return condition ?? number(0);
      }
    }
  }

  private symbol({ name, span }: Named): Value {
    const { byName } = this.link.symbols;
    const { assigned, definition, scripted } = byName.get(name) ?? {};
    if (assigned && (assigned.pass === this.pass || !definition)) {
      return typeof assigned.base === "string"
        ? this.plain(assigned.value)
        : { value: assigned.value, base: assigned.base };
    }
    if (!definition) {
      if (scripted) return this.problem(`'${name}' has no value here; it may depend on itself`, span);
      const known = (): string[] => [...byName.values()].filter(isDefined).map((symbol) => symbol.name);
      return this.problem(`undefined symbol '${name}' in the script`, span, () => didYouMean(name, known()));
    }
    const section = definition.section;
    if (!section) return this.plain(BigInt(definition.elf.value));
    if (section.fate !== "live" || !section.output)
      return this.problem(`'${name}' is in '${section.name}', which is discarded`, span);
    return {
      value: wrap(BigInt(addressOfDefinition(definition) - section.output.address)),
      base: section.output,
    };
  }

  private binary({ operator, operands, span }: Binary): Value {
    const before = this.problems.length;
    const [left, right] = operands.map((operand) => this.valueOf(operand));
    const [a, b, base] = unify(left, right);
    if (this.problems.length > before) return number(0);
    if (b === 0n && (operator === "/" || operator === "%")) return this.problem("division by zero", span);
    const result = OPERATORS[operator](a, b);
    if (typeof result === "boolean") return number(result);
    const oneIsNumber = (left.base === "number") !== (right.base === "number");
    return oneIsNumber ? { value: wrap(result), base } : this.plain(wrap(result));
  }

  private call({ name, operands }: Call): Value {
    const [first, second] = operands.map((operand) => this.valueOf(operand));
    const [a, b, base] = unify(first, operands.length > 1 ? second : first);
    const dot = BigInt(this.dot);
    switch (name) {
      case "ABSOLUTE":
        return absolute(absoluteOf(first));
      case "ALIGN":
      case "BLOCK":
        return operands.length > 1 ? { value: roundUp(a, b), base } : this.relative(roundUp(dot, a));
      case "NEXT":
        return absolute(roundUp(dot, absoluteOf(first)));
      case "LOG2CEIL":
        return number(a > 1n ? (a - 1n).toString(2).length : 0);
      case "MAX":
        return { value: a > b ? a : b, base };
      case "MIN":
        return { value: a < b ? a : b, base };
      case "DATA_SEGMENT_ALIGN":
        return absolute(roundUp(dot, a) + (dot & (a - 1n)));
      case "DATA_SEGMENT_END":
        return first;
      case "DATA_SEGMENT_RELRO_END":
      case "SEGMENT_START":
        return second;
    }
  }

  private query({ query, name, span }: Query): Value {
    if (query === "DEFINED") {
      const symbol = this.link.symbols.byName.get(name);
      return number(
        !!symbol &&
          (symbol.definition !== undefined ||
            (this.early ? symbol.scripted : symbol.assigned?.pass === this.pass)),
      );
    }
    if (query === "CONSTANT") {
      const size = PAGE_SIZES.get(name);
      return size
        ? number(size)
        : this.problem(`there is no constant '${name}'`, span, () => didYouMean(name, PAGE_SIZES.keys()));
    }
    if (query === "ORIGIN" || query === "LENGTH") {
      const region = this.findRegion({ name, span });
      return query === "ORIGIN" ? this.relative(BigInt(region?.origin ?? 0)) : number(region?.length ?? 0);
    }
    const output = this.outputs.get(name);
    if (!output)
      return this.problem(`there is no output section '${name}'`, span, () =>
        didYouMean(name, this.outputs.keys()),
      );
    if (query === "ADDR") return { value: 0n, base: output };
    return query === "LOADADDR"
      ? absolute(output.loadAddress)
      : number(query === "SIZEOF" ? output.size : output.alignment);
  }
}
