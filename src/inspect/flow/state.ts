import { FP, G0, O7, SP } from "../../isa/registers.js";
import type { CodeImage } from "../code-image.js";
import type { Comparison } from "./conditions.js";
import { type JoinRules, UNKNOWN, type Value, is, join, same } from "./value.js";

const O0 = 8;
export const ARGUMENT_REGISTERS = [8, 9, 10, 11, 12, 13];
export const L0 = 16;
const I0 = 24;

/** A frame starts with a window's save area and the address of a returned structure, then arguments. */
const ARGUMENTS_OFFSET = 68;
const CALLEE_AREA = ARGUMENTS_OFFSET + 4 * ARGUMENT_REGISTERS.length;

/** The two parts of the stack that a routine keeps variables in, as bits of `State.escaped`. */
const LOCALS = 1;
const ARGUMENTS = 2;
const partOf = (offset: number): number => (offset < ARGUMENTS_OFFSET ? LOCALS : ARGUMENTS);

const isLinkage = (value: Value): boolean => is(value, "return") || is(value, "stack");

const INITIAL = Array.from({ length: 32 }, (_, register): Value => ({ kind: "initial", register }));

/** What is known at one point of a routine. */
export class State {
  comparison?: Comparison;
  /** The targets that an annotation gave for the next indirect call. */
  annotatedTargets?: readonly number[];

  private constructor(
    private readonly code: CodeImage,
    /** The 32 visible registers, then the locals and ins of each window that `save` has left. */
    private registers: Value[],
    /** Words on the stack, by offset. Unoptimised code keeps everything there. */
    private slots = new Map<number, Value>(),
    /** The parts whose address has been taken: anything may write to those. */
    private escaped = 0,
  ) {}

  static atEntry(knownArguments: readonly (Value | undefined)[], code: CodeImage): State {
    const registers = [...INITIAL];
    knownArguments.forEach((value, index) => (registers[O0 + index] = value ?? INITIAL[O0 + index]));
    registers[G0] = 0;
    registers[SP] = { kind: "stack", offset: 0, precision: "exact" };
    registers[O7] = { kind: "return", offset: 0 };
    return new State(code, registers);
  }

  clone(): State {
    const copy = new State(
      this.code,
      this.registers.slice(),
      this.slots.size > 0 ? new Map(this.slots) : new Map(),
      this.escaped,
    );
    copy.comparison = this.comparison;
    copy.annotatedTargets = this.annotatedTargets;
    return copy;
  }

  /** How many windows the routine has opened. */
  get windows(): number {
    return (this.registers.length - 32) / 16;
  }

  get(register: number): Value {
    return this.registers[register];
  }

  set(register: number, value: Value): void {
    if (register === G0) return;
    if (register !== SP && register !== FP) this.escape(value);
    if (this.comparison?.register === register) this.detachComparison();
    this.registers[register] = value;
  }

  private detachComparison(): void {
    this.comparison &&= { ...this.comparison, register: G0 };
  }

  save(): void {
    const { registers } = this;
    for (let register = L0; register < 32; register++) registers.push(registers[register]);
    for (let index = 0; index < 8; index++) {
      registers[I0 + index] = registers[O0 + index];
      registers[O0 + index] = registers[L0 + index] = UNKNOWN;
    }
    this.detachComparison();
  }

  restore(): void {
    const { registers } = this;
    for (let index = 0; index < 8; index++) registers[O0 + index] = registers[I0 + index];
    for (let register = 31; register >= L0; register--) registers[register] = registers.pop() as Value;
    this.detachComparison();
  }

  /** Notes that `value` has gone where the analysis does not follow it. */
  escape(value: Value): void {
    if (is(value, "stack")) this.distrust(partOf(value.offset));
  }

  private distrust(parts: number): void {
    if ((this.escaped & parts) === parts) return;
    this.escaped |= parts;
    this.dropSlots((offset) => (partOf(offset) & parts) !== 0);
  }

  /** Only the compiler has these values, and no correct program changes them through a pointer. */
  private isSpilled(value: Value): boolean {
    return typeof value === "number" ? this.code.isSwitchTable(value) : isLinkage(value);
  }

  private dropSlots(affected: (offset: number) => boolean): void {
    for (const [offset, value] of this.slots) {
      if (affected(offset) && !this.isSpilled(value)) this.slots.delete(offset);
    }
  }

  loadSlot(offset: number): Value {
    return this.slots.get(offset) ?? UNKNOWN;
  }

  storeSlot(offset: number, value: Value): void {
    const trusted = (this.escaped & partOf(offset)) === 0 || this.isSpilled(value);
    if (trusted && value !== UNKNOWN) this.slots.set(offset, value);
    else this.slots.delete(offset);
  }

  /** Forgets what a callee may change besides registers, given how far above %sp it stores. */
  forgetAcrossCall(reach: number): void {
    const sp = this.get(SP);
    this.comparison = undefined;
    if (is(sp, "stack")) this.dropSlots((offset) => offset < sp.offset + Math.max(reach, CALLEE_AREA));
  }

  /** A trap's handler may leave results, as a system call does. */
  forgetAcrossTrap(): void {
    this.comparison = undefined;
    this.forgetRegisters(SP);
  }

  /** For the second return of `setjmp`, by which time any variable may have changed. */
  forgetVariables(): void {
    this.distrust(LOCALS | ARGUMENTS);
    this.forgetRegisters(32);
  }

  private forgetRegisters(end: number): void {
    for (let register = 1; register < end; register++) {
      if (!isLinkage(this.get(register))) this.set(register, UNKNOWN);
    }
  }

  /** Widens this state to cover `other` too, which has as many windows. True if that changed it. */
  absorb(other: State, rules: JoinRules): boolean {
    let changed = (other.escaped & ~this.escaped) !== 0;
    const merge = (old: Value, next: Value): Value => {
      if (old === next) return old;
      const joined = join(old, next, rules);
      changed ||= !same(old, joined);
      return joined;
    };
    this.distrust(other.escaped);
    this.registers = this.registers.map((value, index) => merge(value, other.registers[index]));
    for (const [offset, value] of this.slots) {
      const next = other.slots.get(offset);
      changed ||= next === undefined;
      this.storeSlot(offset, next === undefined ? UNKNOWN : merge(value, next));
    }

    const [mine, theirs] = [this.comparison, other.comparison];
    if (mine && mine.register === theirs?.register && mine.zeroOnly === theirs.zeroOnly) {
      this.comparison = {
        ...mine,
        left: merge(mine.left, theirs.left),
        right: merge(mine.right, theirs.right),
      };
    } else if (mine) {
      [this.comparison, changed] = [undefined, true];
    }

    const known = this.annotatedTargets;
    const targets = known && other.annotatedTargets && [...new Set([...known, ...other.annotatedTargets])];
    this.annotatedTargets = targets;
    return changed || known?.length !== targets?.length;
  }

  /** Equal for states that are the same. */
  fingerprint(): string {
    const registers = this.registers.map((value, index) =>
      value === UNKNOWN ? "?" : value === INITIAL[index] ? "" : JSON.stringify(value),
    );
    return registers.join() + JSON.stringify([[...this.slots], this.escaped, this.comparison]);
  }
}
