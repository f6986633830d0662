// Works a value out as far as the assembler can: to a number, or to a symbol for the linker.
import { fail } from "../../base/diagnostics.js";
import { MAX_EVALUATION_DEPTH } from "../limits.js";
import type { AsmSymbol } from "../symbols.js";
import { applyBinary, type BinaryOperator, type Integer, PRECEDENCE } from "./integer.js";
import { foldModifier } from "./modifiers.js";
import { fixedDistance, isConstant, type Value } from "./value.js";

/** `plus - minus + addend`, with at least one of the symbols. */
export interface Sum {
  kind: "sum";
  plus: AsmSymbol | undefined;
  minus: AsmSymbol | undefined;
  addend: Integer;
}

/** An operator that needs numbers met a symbol that is not one. */
export interface Stuck {
  kind: "stuck";
  operator: string;
  symbol: AsmSymbol;
}

export type Resolved = Integer | Sum | Stuck;

/** The symbol that keeps a result from being a number: an undefined one if there is any. */
export function culprit(result: Sum | Stuck): AsmSymbol {
  if (result.kind === "stuck") return result.symbol;
  const symbols = [result.plus, result.minus].filter((symbol) => symbol !== undefined);
  return symbols.find((symbol) => symbol.kind === "undefined") ?? symbols[0];
}

function asSum(result: Integer | Sum): Sum {
  return isConstant(result) ? { kind: "sum", plus: undefined, minus: undefined, addend: result } : result;
}

export class Resolver {
  /** Whether fragments have addresses, so that any two labels of a section have a distance. */
  placed = false;
  /** Results for the equates met in one call; null while one is being worked out. */
  private known: Map<AsmSymbol, Resolved | null> | undefined;

  resolve(value: Value): Resolved {
    this.known = undefined;
    return this.evaluate(value, 0);
  }

  private evaluate(value: Value, depth: number): Resolved {
    if (isConstant(value)) return value;
    if (depth > MAX_EVALUATION_DEPTH) fail(`definitions are nested more than ${MAX_EVALUATION_DEPTH} deep`);
    if (value.kind === "binary") {
      return this.combine(
        value.operator,
        this.evaluate(value.left, depth + 1),
        this.evaluate(value.right, depth + 1),
      );
    }
    if (value.kind === "modified") {
      const operand = this.evaluate(value.operand, depth + 1);
      if (isConstant(operand)) return foldModifier(value.modifier, operand);
      return { kind: "stuck", operator: value.modifier.name, symbol: culprit(operand) };
    }
    const { symbol, addend } = value;
    if (symbol.kind === "equate") return this.combine("+", this.follow(symbol, depth + 2), addend);
    if (symbol.kind === "view" && this.placed) return symbol.offset + addend;
    return { kind: "sum", plus: symbol, minus: undefined, addend };
  }

  private follow(symbol: AsmSymbol, depth: number): Resolved {
    if (isConstant(symbol.value)) return symbol.value;
    const known = (this.known ??= new Map<AsmSymbol, Resolved | null>());
    let result = known.get(symbol);
    if (result === null) fail(`'${symbol.name}' is defined in terms of itself`);
    if (result !== undefined) return result;
    known.set(symbol, null);
    known.set(symbol, (result = this.evaluate(symbol.value, depth)));
    return result;
  }

  private combine(operator: BinaryOperator, left: Resolved, right: Resolved): Resolved {
    if (!isConstant(left) && left.kind === "stuck") return left;
    if (!isConstant(right) && right.kind === "stuck") return right;
    if (isConstant(left) && isConstant(right)) return applyBinary(operator, left, right);
    const [a, b] = [asSum(left), asSum(right)];
    if (operator === "+" || operator === "-") return this.add(operator, a, b);
    if (PRECEDENCE[operator] === PRECEDENCE["=="]) {
      const difference = this.add("-", a, b);
      if (isConstant(difference)) return applyBinary(operator, difference, 0);
    }
    return { kind: "stuck", operator, symbol: culprit(isConstant(left) ? b : a) };
  }

  /** Pairs of symbols at a known distance cancel; one of each sign may be left. */
  private add(operator: "+" | "-", a: Sum, b: Sum): Resolved {
    const added = [a.plus, operator === "+" ? b.plus : b.minus];
    const taken = [a.minus, operator === "+" ? b.minus : b.plus];
    let addend = applyBinary(operator, a.addend, b.addend);
    for (let i = 0; i < 2; i++) {
      const distance = this.distance(added[i], taken[1 - i]);
      if (distance === undefined) continue;
      addend = applyBinary("+", addend, distance);
      added[i] = taken[1 - i] = undefined;
    }
    if ((added[0] && added[1]) || (taken[0] && taken[1]))
      return { kind: "stuck", operator, symbol: culprit(b) };
    const [plus, minus] = [added[0] ?? added[1], taken[0] ?? taken[1]];
    return plus || minus ? { kind: "sum", plus, minus, addend } : addend;
  }

  private distance(to: AsmSymbol | undefined, from: AsmSymbol | undefined): number | undefined {
    if (to === undefined || from === undefined) return undefined;
    if (to === from) return 0;
    if (!this.placed) return fixedDistance(to, from);
    return to.section !== undefined && to.section === from.section ? to.address - from.address : undefined;
  }
}
