// Says why a value is not the number that was needed.
import type { Assembly } from "../assembly.js";
import { culprit, type Stuck, type Sum } from "./resolve.js";

interface Explanation {
  message: string;
  help?: string;
}

/** `user` names what needs the number, such as ".if" or "the alignment". */
export function explainUnresolved(
  { symbols, resolver }: Assembly,
  result: Sum | Stuck,
  user: string,
): Explanation {
  const symbol = culprit(result);
  const needs = `${user} needs a constant`;
  if (symbol.kind === "undefined") {
    const message = `${needs}, but '${symbol.name}' is not defined${resolver.placed ? "" : " before this line"}`;
    return { message, help: symbols.suggest(symbol.name) };
  }
  if (result.kind === "sum" && result.plus && result.minus) {
    const { plus, minus } = result;
    const pair = `'${plus.name}' and '${minus.name}'`;
    if (plus.section !== minus.section) return { message: `${needs}, but ${pair} are in different sections` };
    return {
      message: `${needs}, but the distance between ${pair} is not known yet`,
      help: "an alignment, an .org or a change of subsection lies between them",
    };
  }
  return {
    message: `${needs}, but '${symbol.name}' is an address, which only the linker knows`,
    help: "the difference of two labels in one section is a constant",
  };
}

/** For a value that may be left to the linker, but not in this shape. */
export function explainUnlinkable({ symbols }: Assembly, result: Sum | Stuck): Explanation {
  const symbol = culprit(result);
  const help = symbol.kind === "undefined" ? symbols.suggest(symbol.name) : undefined;
  const state = symbol.kind === "undefined" ? "which is not defined in this file" : "an address";
  if (result.kind === "sum") {
    const { plus, minus } = result;
    if (!plus) return { message: `cannot negate '${symbol.name}', ${state}`, help };
    const reason =
      symbol.kind === "undefined" ? `'${symbol.name}' is not defined in this file` : "their sections differ";
    return { message: `cannot subtract '${minus?.name}' from '${plus.name}': ${reason}`, help };
  }
  if (result.operator.length > 1 && result.operator.startsWith("%")) {
    return {
      message: `cannot compute with ${result.operator} of '${symbol.name}', ${state}`,
      help: help ?? `put the arithmetic inside: ${result.operator}(${symbol.name} + 4)`,
    };
  }
  return {
    message: `cannot apply '${result.operator}' to '${symbol.name}', ${state}`,
    help: help ?? "the linker can only add a constant to an address",
  };
}
