import { hasImmediate, rs1, rs2, simm13 } from "../../isa/fields.js";
import type { Form } from "./effects.js";
import type { Environment, Node } from "./graph.js";
import type { Fact, Registers } from "./registers.js";
import { type Code, int } from "./wasm.js";

/**
 * What the translation of one instruction works with. It makes all its checks before it changes
 * anything, so that the interpreter can take over from the start of the instruction.
 */
export interface Site {
  readonly environment: Environment;
  readonly node: Node;
  readonly word: number;
  readonly registers: Registers;
  /** Of the condition codes, before the instruction. */
  readonly form: Form;
  /** Code that leaves the instruction to the interpreter if `condition` holds. */
  readonly giveUpIf: (condition: Code) => Code;
  /** Code that enters a trap if `condition` holds, or else leaves that to the interpreter. */
  readonly trapIf: (condition: Code, type: Code) => Code;
}

export function check({ registers, giveUpIf }: Site, failure: Code): void {
  registers.out.push(giveUpIf(failure));
}

/** Checks a fact, unless it is known. */
export function establish(site: Site, fact: Fact, failure: Code): void {
  if (site.registers.known.facts & fact) return;
  check(site, failure);
  site.registers.known.facts |= fact;
}

/** The two operands of an arithmetic or memory instruction. */
export function operands({ word, registers }: Site): [Code, Code] {
  return [registers.read(rs1(word)), hasImmediate(word) ? int(simm13(word)) : registers.read(rs2(word))];
}
