// Runs straight-line code on a State, up to and including the next transfer of control.
//
// A transfer takes effect after the instruction that follows it, the delay slot. A call is known by
// its effect, not its opcode: it comes back to wherever %o7 points once the slot has run. That one
// rule covers `call f; restore` and a leaf's `call f; mov %g1, %o7`, which are tail calls.
import { decode } from "../../isa/decode.js";
import {
  CONDITION_ALWAYS,
  CONDITION_NEVER,
  annuls,
  condition,
  hasImmediate,
  op,
  rd,
  rs1,
  rs2,
  transferTarget,
} from "../../isa/fields.js";
import { G0, O7, SP } from "../../isa/registers.js";
import { isTransfer } from "../../isa/transfers.js";
import type { CodeImage } from "../code-image.js";
import type { Annotations } from "./annotations.js";
import { type Comparison, NEGATED, assume } from "./conditions.js";
import { type StoreObserver, execute, sumOfOperands } from "./execute.js";
import { type Exit, stateAfterCall } from "./exit.js";
import type { State } from "./state.js";
import { resolveTargets } from "./tables.js";
import { type StackAddress, constantsOf, is } from "./value.js";

/** Why the analysis could not follow the code. */
export type Obstacle =
  "indirect-call" | "indirect-jump" | "stack-pointer" | "window" | "not-code" | "delay-slot";

/** Undefined if they are not known. */
export type Targets = readonly number[] | undefined;

export type Outcome =
  | { kind: "jump"; to: number; state: State }
  | { kind: "call"; site: number; targets: Targets; state: State }
  | { kind: "return"; offset: number; state: State }
  /** The program ends here. */
  | { kind: "halt" }
  | { kind: "lost"; site: number; obstacle: Obstacle };

export type Call = Extract<Outcome, { kind: "call" }>;

export interface Surroundings {
  code: CodeImage;
  annotations: Annotations;
  /** The start of the routine being analysed. */
  routine: number;
  /** Whether the software trap with this number ends the program. */
  halts(trap: number): boolean;
}

/** Flushing takes a `save` for each window. Code that opens twice as many is doing so in a loop. */
export const MAX_WINDOWS = 16;

/** One run of a block, and what it showed about the routine's frame. */
export class BlockRun implements StoreObserver {
  readonly outcomes: Outcome[] = [];
  /** The most bytes below the routine's first %sp, without and with a variable part. */
  readonly depth = { fixed: 0, variable: -Infinity };
  /** As `Exit.reach`. */
  reach = 0;
  /** The instructions that move %sp to an unknown place, and those of them that allocate an unknown amount. */
  readonly variableSites: number[] = [];
  readonly allocations: number[] = [];
  /** The addresses of the `stack_variable` annotations that were passed. */
  readonly allowances: number[] = [];
  /** The registers whose values from the caller were read. */
  readonly consulted = new Set<number>();
  capturesReturn = false;
  /** What its conditional branch depends on. */
  tested?: Comparison;

  constructor(private readonly around: Surroundings) {}

  storedOnStack({ offset, precision }: StackAddress): void {
    const part = precision === "variable" ? "variable" : "fixed";
    this.depth[part] = Math.max(this.depth[part], -offset);
    this.reach = Math.max(this.reach, offset + 4);
  }

  storedReturnAddress(): void {
    this.capturesReturn = true;
  }

  /** Takes `state` over. `startsBlock` tells where to stop so that no code is run twice. */
  run(start: number, state: State, startsBlock: (address: number, state: State) => boolean): this {
    const { code } = this.around;
    this.storedOnStack(state.get(SP) as StackAddress);
    for (let pc = start; ; pc += 4) {
      const word = code.instruction(pc);
      if (word === undefined) return pc > start ? this : this.lose(start, "not-code");
      const instruction = decode(word);
      if (instruction?.name === "unimp") return this;
      // Later architectures put their branches here.
      if (!instruction && op(word) === 0) return this.lose(pc, "not-code");
      this.readAnnotations(pc, state);
      if (isTransfer(word)) return this.transfer(pc, word, state);
      if (instruction?.category === "trap" && this.stopsAtTrap(pc, word, state)) return this;
      if (!this.step(pc, word, state)) return this;
      if (startsBlock(pc + 4, state) || this.startsRoutine(pc + 4)) return this.runOn(pc, pc + 4, state);
    }
  }

  private startsRoutine(address: number): boolean {
    return this.around.code.startsFunction(address) || this.around.annotations.bounds.has(address);
  }

  private lose(site: number, obstacle: Obstacle): this {
    this.outcomes.push({ kind: "lost", site, obstacle });
    return this;
  }

  private readAnnotations(pc: number, state: State): void {
    const { calls, variable } = this.around.annotations;
    const targets = calls.get(pc);
    if (targets) state.annotatedTargets = [...new Set([...targets, ...(state.annotatedTargets ?? [])])];
    if (variable.has(pc)) this.allowances.push(pc);
  }

  private consult(word: number, state: State): void {
    if (op(word) < 2) return;
    const stored = decode(word)?.category === "store" ? [rd(word), rd(word) | 1] : [];
    for (const register of [rs1(word), hasImmediate(word) ? G0 : rs2(word), ...stored]) {
      const value = state.get(register);
      if (is(value, "initial")) this.consulted.add(value.register);
    }
  }

  /** False if the path cannot be followed further. */
  private step(pc: number, word: number, state: State): boolean {
    const instruction = decode(word);
    if (
      instruction?.category === "window" &&
      state.windows === (instruction.name === "save" ? MAX_WINDOWS : 0)
    ) {
      return !this.lose(pc, "window");
    }
    const before = state.get(SP) as StackAddress;
    this.consult(word, state);
    execute(state, word, instruction, this.around.code, this);
    const sp = state.get(SP);
    if (sp === before) return true;
    if (!is(sp, "stack")) return !this.lose(pc, "stack-pointer");
    this.storedOnStack(sp);
    if (sp.precision !== "variable" || instruction?.name === "restore") return true;
    this.variableSites.push(pc);
    const byRegister = rs1(word) === SP && !hasImmediate(word) && sp.offset === before.offset;
    if (byRegister || before.precision !== "variable") this.allocations.push(pc);
    return true;
  }

  private stopsAtTrap(pc: number, word: number, state: State): boolean {
    if (condition(word) !== CONDITION_ALWAYS) return false;
    const number = sumOfOperands(state, word);
    const stops = typeof number === "number" && this.around.halts(number);
    if (stops) this.outcomes.push({ kind: "halt" });
    return stops || this.endsFunction(pc);
  }

  private endsFunction(pc: number): boolean {
    const extent = this.around.code.extentAt(pc);
    return extent ? pc + 4 === extent.value + extent.size : !this.around.code.isCode(pc + 4);
  }

  /**
   * A compiler puts nothing after a call that it knows will not come back, so a path can seem to run
   * on into the next function. In assembly it may really do so, to share a frame.
   */
  private runOn(site: number, next: number, state: State): this {
    const { code } = this.around;
    const leaves =
      state.windows > 0 && code.startsFunction(next) && code.extentAt(site) !== code.extentAt(next);
    return leaves && standsAlone(next, code) ? this : this.goTo(site, next, state);
  }

  private delaySlot(pc: number, state: State): boolean {
    const word = this.around.code.instruction(pc + 4);
    if (word === undefined) return !this.lose(pc, "not-code");
    if (isTransfer(word)) return !this.lose(pc, "delay-slot");
    return this.step(pc + 4, word, state);
  }

  private transfer(pc: number, word: number, state: State): this {
    switch (decode(word)?.name) {
      case "call": {
        const target = transferTarget(word, pc);
        state.set(O7, pc);
        if (!this.delaySlot(pc, state)) return this;
        // `call .+8` only reads the program counter.
        if (target === pc + 8 && !this.startsRoutine(target)) return this.goTo(pc, target, state);
        // The compiler has turned the annotated call into a direct one.
        if (state.annotatedTargets?.includes(target)) state.annotatedTargets = undefined;
        this.outcomes.push({ kind: "call", site: pc, targets: [target], state });
        return this;
      }
      case "jmpl":
        return this.jump(pc, word, state);
      case "rett":
        return this.lose(pc, "window");
      default:
        return this.branch(pc, word, state);
    }
  }

  private branch(pc: number, word: number, state: State): this {
    const test = condition(word);
    const comparison = decode(word)?.name === "bicc" ? state.comparison : undefined;
    if (test !== CONDITION_ALWAYS) this.tested = comparison;
    for (const taken of [true, false]) {
      if (test === (taken ? CONDITION_NEVER : CONDITION_ALWAYS)) continue;
      const left = comparison && assume(comparison, taken ? test : test ^ NEGATED);
      if (comparison && left === undefined) continue;
      const next = taken ? state.clone() : state;
      if (comparison && left !== undefined && left !== comparison.left) {
        next.set(comparison.register, left);
        next.comparison = { ...comparison, left };
      }
      const annulled = annuls(word) && (!taken || test === CONDITION_ALWAYS);
      if (!annulled && !this.delaySlot(pc, next)) continue;
      if (taken) this.goTo(pc, transferTarget(word, pc), next);
      else this.runOn(pc, pc + 8, next);
    }
    return this;
  }

  private jump(pc: number, word: number, state: State): this {
    this.consult(word, state);
    const target = sumOfOperands(state, word);
    const site = { address: pc, isCall: rd(word) === O7, inWindow: state.windows > 0 };
    state.set(rd(word), pc);
    if (!this.delaySlot(pc, state)) return this;
    if (is(target, "return")) return this.leave(pc, target.offset, state);
    const targets = resolveTargets(target, site, this.around.code) ?? state.annotatedTargets;
    // A `switch` between an annotation and its call does not use the annotation up.
    if (
      targets === state.annotatedTargets ||
      site.isCall ||
      targets?.some((each) => this.startsRoutine(each))
    ) {
      state.annotatedTargets = undefined;
    }
    if (site.isCall || (!targets && this.isTailCall(state))) {
      this.outcomes.push({ kind: "call", site: pc, targets, state });
      return this;
    }
    if (!targets) return this.lose(pc, "indirect-jump");
    for (const each of targets) this.goTo(pc, each, state.clone());
    return this;
  }

  private leave(site: number, offset: number, state: State): this {
    if (state.windows > 0) return this.lose(site, "window");
    this.outcomes.push({ kind: "return", offset, state });
    return this;
  }

  /** Whether the stack and the return address are as the routine found them. */
  private isTailCall(state: State): boolean {
    const [sp, link] = [state.get(SP), state.get(O7)];
    const unwound = is(sp, "stack") && sp.precision === "exact" && sp.offset === 0;
    return unwound && state.windows === 0 && is(link, "return");
  }

  private goTo(site: number, target: number, state: State): this {
    const { code, annotations, routine } = this.around;
    const entersRoutine = target !== routine && code.startsFunction(target) && this.isTailCall(state);
    if (entersRoutine || annotations.bounds.has(target)) {
      this.outcomes.push({ kind: "call", site, targets: [target], state });
    } else if (code.isCode(target)) {
      this.outcomes.push({ kind: "jump", to: target, state });
    } else {
      this.lose(site, "not-code");
    }
    return this;
  }

  /** Adds the outcomes of a callee's return. */
  resume({ site, state: before }: Call, exit: Exit): void {
    const link = before.get(O7);
    this.reach = Math.max(this.reach, (before.get(SP) as StackAddress).offset + exit.reach);
    for (const offset of exit.offsets) {
      const state = stateAfterCall(before, exit);
      if (is(link, "return")) {
        this.capturesReturn ||= exit.returnsTwice;
        this.leave(site, link.offset + offset, state);
        continue;
      }
      if (exit.returnsTwice) state.forgetVariables();
      const callers = constantsOf(link);
      if (!callers) this.lose(site, "indirect-jump");
      if (!is(state.get(SP), "stack")) this.lose(site, "stack-pointer");
      else for (const caller of callers ?? []) this.returnTo(site, caller + offset, state.clone());
    }
  }

  private returnTo(site: number, address: number, state: State): void {
    const { code } = this.around;
    // A caller that expects a structure marks that with `unimp`, which the callee skips.
    const word = code.instruction(address);
    const marked =
      address === site + 8 &&
      word !== undefined &&
      decode(word)?.name === "unimp" &&
      !this.endsFunction(site + 4);
    const next = marked ? address + 4 : address;
    if (code.isCode(next)) this.runOn(site, next, state);
  }
}

/** Whether the function at `start` opens a window or uses its return address before it closes a window. */
function standsAlone(start: number, code: CodeImage): boolean {
  const end = start + (code.extentAt(start)?.size ?? 0);
  for (let pc = start; pc < end; pc += 4) {
    const word = code.instruction(pc) ?? 0;
    const name = decode(word)?.name;
    if (name === "save" || name === "restore") return name === "save";
    if (op(word) === 2 && (rs1(word) === O7 || (!hasImmediate(word) && rs2(word) === O7))) return true;
  }
  return false;
}
