// Picks the form that operands fit, or says why none does.
import { plural } from "../../base/units.js";
import { OPERANDS, type Operand } from "../../isa/operands.js";
import { registersByName } from "../../isa/registers.js";
import type { Assembly } from "../assembly.js";
import { fits, SIMM13 } from "../fields.js";
import { isConstant } from "../expressions/value.js";
import { failAt } from "../source/reporter.js";
import type { Mnemonic, Pattern } from "./mnemonics.js";
import { describeShapes, SHAPE, type Written } from "./operands.js";

/** How many operands fit, from the first. */
function fitting({ shapes }: Pattern, operands: readonly Written[]): number {
  let count = 0;
  while (count < operands.length && count < shapes.length && shapes[count] & operands[count].shape) count++;
  return count;
}

/** As in GNU as, a call to a small fixed address is a `jmpl`, which needs no relocation. */
function prefersJump({ form }: Pattern, [{ value }]: readonly Written[]): boolean {
  return (
    form.operands[0] === OPERANDS.disp30 && value !== undefined && isConstant(value) && fits(SIMM13, value)
  );
}

export function matchPattern(assembly: Assembly, mnemonic: Mnemonic, operands: readonly Written[]): Pattern {
  for (const pattern of mnemonic.patterns) {
    if (pattern.shapes.length !== operands.length || fitting(pattern, operands) < operands.length) continue;
    if (operands.length === 0 || !prefersJump(pattern, operands)) return pattern;
  }
  return refuse(assembly, mnemonic, operands);
}

function placeholder(operand: Operand): string {
  switch (operand.type) {
    case "register":
      return { integer: "reg", float: "freg", coprocessor: "creg" }[operand.file];
    case "special":
      return /^%(y|psr|wim|tbr)$/.test(operand.name) ? "state_reg" : operand.name;
    case "source":
      return "reg_or_value";
    case "address":
      return operand.bracketed ? "[address]" : "address";
    case "alternate":
      return "[reg + reg] asi";
    case "displacement":
      return "label";
    case "ignored":
      return "count";
    case "immediate":
      return "value";
  }
}

function hint(assembly: Assembly, { name }: Mnemonic, operand: Written, wanted: number): string | undefined {
  const text = assembly.scanner.text.slice(operand.start, operand.end).trim();
  if (registersByName().has(`%${text.toLowerCase()}`)) return `did you mean '%${text}'?`;
  if (wanted & SHAPE.memory && operand.shape & (SHAPE.value | SHAPE.sum | SHAPE.integer)) {
    return operand.shape === SHAPE.integer && name.startsWith("ld")
      ? "a load's address comes first"
      : `write [${text}]`;
  }
  if (wanted & SHAPE.memory && operand.shape === SHAPE.alternate)
    return `for another address space, use ${name}a`;
  if (operand.shape === SHAPE.memory && name === "mov") return "memory is read with ld and written with st";
  if (operand.shape === SHAPE.memory && name.startsWith("st")) return "a store's address comes last";
  if (operand.shape === SHAPE.value && name.startsWith("st"))
    return "only a register can be stored; %g0 is zero";
  if (operand.shape === SHAPE.float && name === "mov")
    return "use fmovs; between the two register files, go through memory";
  return undefined;
}

function refuse(assembly: Assembly, mnemonic: Mnemonic, operands: readonly Written[]): never {
  const { scanner } = assembly;
  const { name, patterns } = mnemonic;
  const usages = patterns.map(({ form }) => `${name} ${form.operands.map(placeholder).join(", ")}`.trim());
  const details = [...new Set(usages)].map((usage, index) => `${index === 0 ? "usage:" : "      "} ${usage}`);
  const candidates = patterns.filter(({ shapes }) => shapes.length === operands.length);
  if (candidates.length === 0) {
    const counts = [...new Set(patterns.map(({ shapes }) => shapes.length))].sort();
    const takes = [...counts.slice(0, -1), plural(counts[counts.length - 1], "operand")].join(" or ");
    return failAt(scanner.statement(), `'${name}' takes ${takes}, not ${operands.length}`, { details });
  }
  const index = Math.max(...candidates.map((pattern) => fitting(pattern, operands)));
  const nearest = candidates.filter((pattern) => fitting(pattern, operands) === index);
  const wanted = nearest.reduce((shapes, pattern) => shapes | pattern.shapes[index], 0);
  const operand = operands[index];
  const message = `operand ${index + 1} of '${name}' must be ${describeShapes(wanted)}, not ${describeShapes(operand.shape)}`;
  const help = hint(assembly, mnemonic, operand, wanted);
  return failAt(scanner.place(operand.start, operand.end), message, { details, help });
}
