/**
 * Guest registers in translated code. Memory always has the true values wherever the region can
 * stop, so stopping needs no write-back. Locals are a cache in front of it, tracked while emitting.
 */
import { SUBTRACTION } from "../cpu/condition-codes.js";
import * as at from "../cpu/layout.js";
import { CODES, EVERYTHING, GLOBALS_AND_CODES, OUTS, OUTS_TO_INS } from "./effects.js";
import {
  type Code,
  F32,
  F64,
  I32,
  type Local,
  type Locals,
  type Operand,
  type ValueType,
  f32,
  f64,
  i32,
  i64,
  int,
  long,
} from "./wasm.js";

/** What is known at one point of the code. Each field is a mask. */
export interface Known {
  /** The registers whose locals are valid, as effects.ts numbers them. */
  integers: number;
  singles: number;
  /** By the number of the even register. */
  doubles: number;
  /** Bits of `Fact`. */
  facts: number;
}

export const enum Fact {
  CachedY = 1,
  CachedNpc = 2,
  Supervisor = 4,
  FpuReady = 8,
  /** It rounds to nearest, and no trap that a plain result could raise is enabled. */
  FpuPlain = 16,
  InexactAccrued = 32,
}

export const nothingKnown = (): Known => ({ integers: 0, singles: 0, doubles: 0, facts: 0 });

const WINDOW_MASK = at.WINDOW_BYTES * (at.WINDOW_COUNT - 1);

const CODE_WORDS = [at.ICC_KIND, at.ICC_LEFT, at.ICC_RIGHT];
const singleOffset = (register: number): number => at.FLOATS + 4 * (register ^ 1);

export class Registers {
  known = nothingKnown();
  /** The registers that the current instruction must store if it writes them. */
  visible = EVERYTHING;
  /** Statements go here. */
  out: Code[] = [];
  /** The offsets, among the windows, of the current outs and locals, and of the ins. Always valid. */
  private readonly window: Local;
  private readonly insWindow: Local;
  private readonly named = new Map<string | number, Local>();

  constructor(private readonly locals: Locals) {
    this.window = locals.add(I32);
    this.insWindow = locals.add(I32);
  }

  local(name: string | number, type: ValueType = I32): Local {
    let local = this.named.get(name);
    if (!local) this.named.set(name, (local = this.locals.add(type)));
    return local;
  }

  /** Computes `value` now, into a local that holds until the name is used again. */
  hold(name: string, value: Operand, type: ValueType = I32): Code {
    const local = this.local(`${name} ${type}`, type);
    this.out.push(local.set(value));
    return local.get;
  }

  read(register: number): Code {
    if (register === 0) return int(0);
    if (!(this.known.integers & (1 << register))) this.out.push(this.load(1 << register));
    this.known.integers |= 1 << register;
    return this.local(register).get;
  }

  write(register: number, value: Operand): void {
    if (register === 0) return;
    const local = this.local(register);
    this.out.push(local.set(value));
    this.known.integers |= 1 << register;
    if (this.visible & (1 << register)) this.store(1 << register);
  }

  /** Code that fills the locals of a set of registers from memory. */
  load(registers: number): Code {
    return this.homesOf(registers).map(({ local, offset, base }) => local.set(i32.load(offset, base)));
  }

  /** Makes the locals of a set of registers valid, and returns them. */
  cache(registers: number): Local[] {
    this.out.push(this.load(registers & ~this.known.integers));
    this.known.integers |= registers;
    return this.homesOf(registers).map(({ local }) => local);
  }

  /** Brings memory up to date with the locals of a set of registers. */
  store(registers: number): void {
    this.out.push(
      this.homesOf(registers).map(({ local, offset, base }) => i32.store(offset, local.get, base)),
    );
  }

  /** The three words that describe the condition codes. */
  readCodes(): { kind: Code; left: Code; right: Code } {
    if (!(this.known.integers & CODES)) this.out.push(this.load(CODES));
    this.known.integers |= CODES;
    return {
      kind: this.local(at.ICC_KIND).get,
      left: this.local(at.ICC_LEFT).get,
      right: this.local(at.ICC_RIGHT).get,
    };
  }

  writeCodes(kind: Operand, left: Operand, right: Operand): void {
    [kind, left, right].forEach((value, index) => this.out.push(this.local(CODE_WORDS[index]).set(value)));
    this.known.integers |= CODES;
    if (!(this.visible & CODES)) return;
    if (kind !== SUBTRACTION) return this.store(CODES);
    // This kind is 0, so widening the right operand stores it too.
    const [leftLocal, rightLocal] = [this.local(at.ICC_LEFT), this.local(at.ICC_RIGHT)];
    this.out.push(i32.store(at.ICC_LEFT, leftLocal.get), i64.store(at.ICC_RIGHT, i64.extend(rightLocal.get)));
  }

  /** Y, or the computed npc. */
  readWord(offset: typeof at.Y | typeof at.NPC): Code {
    const fact = offset === at.Y ? Fact.CachedY : Fact.CachedNpc;
    if (!(this.known.facts & fact)) this.out.push(this.local(offset).set(i32.load(offset)));
    this.known.facts |= fact;
    return this.local(offset).get;
  }

  writeWord(offset: typeof at.Y | typeof at.NPC, value: Operand): void {
    this.out.push(this.local(offset).set(value), i32.store(offset, this.local(offset).get));
    this.known.facts |= offset === at.Y ? Fact.CachedY : Fact.CachedNpc;
  }

  /** The number of the window that is `direction` away from the current one. */
  windowNumber(direction: 1 | 0 | -1): Code {
    if (direction === 0) return i32.shr(this.window.get, at.WINDOW_SHIFT);
    const offset =
      direction > 0 ? this.insWindow.get : i32.and(i32.sub(this.window.get, at.WINDOW_BYTES), WINDOW_MASK);
    return i32.shr(offset, at.WINDOW_SHIFT);
  }

  /** Code that finds the current window in memory. */
  findWindow(): Code {
    return [this.window.set(i32.load(at.WINDOW)), this.findIns()];
  }

  /** Changes to the window whose number is in the low bits of `psr`. */
  setWindow(psr: Code): void {
    this.out.push(
      i32.store(at.WINDOW, i32.and(i32.shl(psr, at.WINDOW_SHIFT), WINDOW_MASK)),
      this.findWindow(),
    );
    this.known.integers &= GLOBALS_AND_CODES;
  }

  /** Changes to a neighbouring window. The eight shared registers stay cached. */
  turnWindow(direction: 1 | -1): void {
    const { known, window, insWindow } = this;
    const outs = direction < 0 ? known.integers & OUTS : (known.integers >>> OUTS_TO_INS) & OUTS;
    for (let register = 8; register < 16; register++) {
      if (!(outs & (1 << register))) continue;
      const [outer, inner] = [this.local(register), this.local(register + OUTS_TO_INS)];
      this.out.push(direction < 0 ? inner.set(outer.get) : outer.set(inner.get));
    }
    known.integers = (known.integers & GLOBALS_AND_CODES) | (direction < 0 ? outs << OUTS_TO_INS : outs);
    if (direction > 0) this.out.push(window.set(insWindow.get), this.findIns());
    else
      this.out.push(
        insWindow.set(window.get),
        window.set(i32.and(i32.sub(window.get, at.WINDOW_BYTES), WINDOW_MASK)),
      );
    this.out.push(i32.store(at.WINDOW, window.get));
  }

  readSingle(register: number): Code {
    const local = this.local(`f${register}`, F32);
    if (!(this.known.singles & (1 << register))) this.out.push(local.set(f32.load(singleOffset(register))));
    this.known.singles |= 1 << register;
    return local.get;
  }

  writeSingle(register: number, value: Code): void {
    const local = this.local(`f${register}`, F32);
    this.out.push(local.set(value), f32.store(singleOffset(register), local.get));
    this.known.singles |= 1 << register;
    this.known.doubles &= ~(1 << (register & 30));
  }

  readDouble(register: number): Code {
    const even = register & 30;
    const local = this.local(`d${even}`, F64);
    if (this.known.doubles & (1 << even)) return local.get;
    // The host stalls on a load that spans two recent stores, as after a pair of `fmovs`.
    const half = (index: number): Code => i64.extend(i32.bitsOf(this.readSingle(index)));
    const value =
      this.known.singles & (3 << even)
        ? f64.fromBits(i64.or(i64.shl(half(even), long(32n)), half(even + 1)))
        : f64.load(at.FLOATS + 4 * even);
    this.out.push(local.set(value));
    this.known.doubles |= 1 << even;
    return local.get;
  }

  writeDouble(register: number, value: Code): void {
    const even = register & 30;
    const local = this.local(`d${even}`, F64);
    this.out.push(local.set(value), f64.store(at.FLOATS + 4 * even, local.get));
    this.known.doubles |= 1 << even;
    this.known.singles &= ~(3 << even);
  }

  private findIns(): Code {
    return this.insWindow.set(i32.and(i32.add(this.window.get, at.WINDOW_BYTES), WINDOW_MASK));
  }

  /** Each word of a set of registers: its local, and its place in memory. */
  private homesOf(registers: number): { local: Local; offset: number; base: Operand }[] {
    const homes = (registers & CODES ? CODE_WORDS : []).map((offset) => ({
      local: this.local(offset),
      offset,
      base: 0 as Operand,
    }));
    for (let rest = registers & ~CODES; rest !== 0; rest &= rest - 1) {
      const register = 31 - Math.clz32(rest & -rest);
      const local = this.local(register);
      if (register < 8) homes.push({ local, offset: at.GLOBALS + 4 * register, base: 0 });
      else
        homes.push({
          local,
          offset: at.WINDOWS + 4 * ((register - 8) & 15),
          base: (register < 24 ? this.window : this.insWindow).get,
        });
    }
    return homes;
  }
}
