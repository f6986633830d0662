/**
 * The ERC32's timing rules, as measured on ESA's VHDL model of the chips. The interpreter applies
 * them as it runs, the translator as it compiles, and listings to one instruction at a time.
 *
 * An instruction costs its fetches, its data access, and the time it waits for earlier
 * instructions. `BusTiming` knows the first two, and `Pipeline` the third.
 */
import { decode, isFpop } from "./decode.js";
import { hasImmediate, op, rd, rs1, rs2 } from "./fields.js";
import type { Instruction, InstructionName } from "./instructions.js";

/** Address ranges with a speed of their own. I/O area n is `AREA.io + n`. */
export const AREA = { ram: 0, prom: 1, mec: 2, exchange: 3, io: 4 } as const;

/** A trap or an interrupt costs this many fetches, in place of the instruction. */
export const TRAP_FETCHES = 4;

const ACCESS = {
  none: 0,
  load: 1,
  loadDouble: 2,
  store: 3,
  storeDouble: 4,
  storePart: 5,
  ldstub: 6,
  swap: 7,
};
const ACCESS_KINDS = 8;
/** The bus transfers in each kind of access. In an I/O area, nothing else counts. */
const TRANSFERS = [0, 1, 2, 1, 2, 1, 2, 2];

/** The typical cycles of each FPop inside the FPU. The others are not implemented. */
const FPU_CYCLES: Partial<Record<InstructionName, number>> = {
  ...{ fmovs: 2, fnegs: 2, fabss: 2, fstod: 2, fdtos: 3, fitos: 6, fitod: 6, fstoi: 6, fdtoi: 7 },
  ...{ fadds: 4, faddd: 4, fsubs: 4, fsubd: 4, fcmps: 4, fcmpd: 4, fcmpes: 4, fcmped: 4 },
  ...{ fmuls: 5, fmuld: 9, fdivs: 20, fdivd: 35, fsqrts: 37, fsqrtd: 65 },
};
/** From an FPop's issue to the start of its work, and from the end to its result. */
const FPU_OVERHEAD = 2;

/** How an instruction involves the FPU. */
const FPU = { none: 0, operation: 1, load: 2, store: 3, status: 4 };

/** What the rules need to know about an opcode. */
interface Traits {
  readonly fetches: number;
  readonly access: number;
  readonly fpu: number;
  readonly readsIntegers: boolean;
  /** The kind of `Pipeline.late` that it leaves, or 0. */
  readonly late: number;
}

/** A register whose value comes too late for the next instruction: a kind, `PAIR`, and a number. */
const LATE_INTEGER = 0x40;
const LATE_FLOAT = 0x80;
const LATE_COMPARE = 0xc0;
const LATE_KIND = 0xc0;
const PAIR = 0x20;
const LINK_REGISTER = 15;

function accessOf({ category, size }: Instruction): number {
  if (category === "load") return size === 8 ? ACCESS.loadDouble : ACCESS.load;
  if (category === "atomic") return size === 1 ? ACCESS.ldstub : ACCESS.swap;
  if (category !== "store") return ACCESS.none;
  if (size === 8) return ACCESS.storeDouble;
  return size === 4 ? ACCESS.store : ACCESS.storePart;
}

function fpuUseOf({ category, operands }: Instruction): number {
  if (operands.includes("fsr") || operands.includes("fq")) return FPU.status;
  if (!operands.includes("sd") && !operands.includes("dd")) return FPU.none;
  return category === "load" ? FPU.load : FPU.store;
}

function traitsFor(word: number): Traits {
  const instruction = decode(word);
  const plain = { fetches: 1, access: ACCESS.none, fpu: FPU.none, readsIntegers: false, late: 0 };
  if (isFpop(word)) return { ...plain, fpu: FPU.operation };
  if (!instruction) return plain;
  const { name, category, mnemonic, size } = instruction;
  const fpu = fpuUseOf(instruction);
  let late = name === "call" || name === "jmpl" ? LATE_INTEGER : 0;
  if (category === "load" && fpu !== FPU.status)
    late = (fpu ? LATE_FLOAT : LATE_INTEGER) | (size === 8 ? PAIR : 0);
  const readsIntegers = op(word) >= 2 && mnemonic !== "rd" && category !== "cpop";
  return { fetches: category === "jump" ? 2 : 1, access: accessOf(instruction), fpu, readsIntegers, late };
}

/** By the fields `op` and `op3`, whose top bits are `op2`. */
const TRAITS = Array.from({ length: 256 }, (_, key) => traitsFor(((key >> 6) << 30) | ((key & 63) << 19)));

function traitsOf(word: number): Traits {
  return TRAITS[((word >>> 24) & 0xc0) | ((word >>> 19) & 63)];
}

/** Cycles of a data access of each kind, given those of reading and of writing one word. */
function accessCycles(read: number, write: number, writePart: number): number[] {
  return [0, read, 2 * read, 1 + write, 2 + 2 * write, writePart, read + writePart, 1 + read + write];
}

/** What fetches and data accesses cost under one setting of the MEC's wait-state register. */
export class BusTiming {
  private readonly cycles: Int32Array;

  constructor(
    readonly register: number = 0,
    readonly promWidth: 8 | 40 = 8,
  ) {
    const ramRead = register & 3;
    const ramWrite = (register >> 2) & 3;
    const field = (index: number): number => (register >>> (4 * index)) & 15;
    // The fields for PROM and I/O hold one more than their wait states.
    const waits = (index: number): number => Math.max(field(index) - 1, 0);
    const external = (read: number, write: number): number[] => accessCycles(read, write, 1 + write);
    // RAM has check bits for whole words, so the MEC reads a word before it writes part of one.
    const readModifyWrite = 5 + ramRead + (ramWrite > 0 ? Math.max(ramRead, 1) : 0);
    this.cycles = Int32Array.from([
      ...accessCycles(1 + ramRead, 1 + ramWrite, readModifyWrite),
      ...external(promWidth === 8 ? 6 + 4 * waits(1) : 2 + waits(1), 2 + waits(2)),
      ...external(1, 1),
      ...external(3 + field(3), 3 + field(3)),
      ...[4, 5, 6, 7].flatMap((index) => TRANSFERS.map((count) => count * (3 + waits(index)))),
    ]);
  }

  fetch(area: number): number {
    return this.cycles[area * ACCESS_KINDS + ACCESS.load];
  }

  /** The data access of the instruction `word`, if it has one. */
  data(word: number, area: number): number {
    return this.cycles[area * ACCESS_KINDS + traitsOf(word).access];
  }

  /** What a data access that the MEC refuses adds to its trap. `fetch` is the instruction's. */
  refusal(word: number, area: number, fetch: number): number {
    const { access } = traitsOf(word);
    if (access === ACCESS.storeDouble || access === ACCESS.swap) {
      // The first word is refused, while the wait states of a fetch are passing.
      return this.cycles[area * ACCESS_KINDS + ACCESS.store] + 1 - (fetch - 1);
    }
    const loads = access === ACCESS.load || access === ACCESS.loadDouble;
    return this.data(word, area) + (loads && area < AREA.io ? 2 : 1);
  }
}

/** The fastest that memory can be. What an instruction takes beyond this is wait states. */
export const NO_WAIT_STATES = new BusTiming();

/** How many times an instruction pays for a fetch. An interlock or an annulled slot adds one. */
export function fetchesOf(word: number): number {
  return traitsOf(word).fetches;
}

/** The cycles that an FPop takes inside the FPU; 0 for any other instruction. */
export function fpuLatency(word: number): number {
  const name = decode(word)?.name;
  return (name && FPU_CYCLES[name]) ?? 0;
}

/** The f registers, as a bit mask, that the operands with these names stand for in an FPop. */
function floatsOf(word: number, single: string, double: string, register: number): number {
  const operands: readonly string[] = decode(word)?.operands ?? [];
  if (operands.includes(double)) return 3 << (register & 30);
  return operands.includes(single) ? 1 << register : 0;
}

function resultOf(fpop: number): number {
  return floatsOf(fpop, "sd", "dd", rd(fpop));
}

function sourcesOf(fpop: number): number {
  return floatsOf(fpop, "s1", "d1", rs1(fpop)) | floatsOf(fpop, "s2", "d2", rs2(fpop));
}

/** The f registers that an FP load or store moves. */
function transferredBy(word: number, { access }: Traits): number {
  return access === ACCESS.loadDouble || access === ACCESS.storeDouble ? 3 << (rd(word) & 30) : 1 << rd(word);
}

/** What earlier instructions have left unfinished, and so how long the next one must wait. */
export class Pipeline {
  /** What the last instruction delivers too late for this one. */
  private late = 0;
  /** Cycles until the FPU is free. */
  private busy = 0;
  /** The FPop that keeps it busy, or 0. */
  private operation = 0;

  /** The whole state as one number, which is 0 when nothing is unfinished. */
  get state(): number {
    return (this.operation >>> 0) * 0x10000 + (this.busy << 8) + this.late;
  }

  set state(state: number) {
    this.late = state & 0xff;
    this.busy = (state >> 8) & 0xff;
    this.operation = (state / 0x10000) | 0;
  }

  get idle(): boolean {
    return (this.late | this.busy) === 0;
  }

  /** Whether `word` reads an integer register too early, which costs a fetch. */
  interlocks(word: number): boolean {
    if ((this.late & LATE_KIND) !== LATE_INTEGER || !traitsOf(word).readsIntegers) return false;
    const read = (1 << rs1(word)) | (hasImmediate(word) ? 0 : 1 << rs2(word));
    return (read & this.lateRegisters() & ~1) !== 0;
  }

  /** The cycles that the FPU holds `word` back, after any interlock. */
  fpuWait(word: number): number {
    const kind = this.late & LATE_KIND;
    if (kind === LATE_COMPARE) return this.busy;
    const traits = traitsOf(word);
    if (traits.fpu === FPU.none) return 0;
    const moved = transferredBy(word, traits);
    const reloaded = traits.fpu === FPU.store && kind === LATE_FLOAT && moved & this.lateRegisters() ? 1 : 0;
    if (this.busy === 0) return reloaded;
    if (traits.fpu === FPU.store) return moved & resultOf(this.operation) ? this.busy : reloaded;
    if (traits.fpu !== FPU.load) return this.busy;
    return moved & (resultOf(this.operation) | sourcesOf(this.operation)) ? this.busy : 0;
  }

  /** Notes that `word` has completed, `cycles` after its waits ended. */
  complete(word: number, cycles: number): void {
    const traits = traitsOf(word);
    this.late = traits.late && traits.late | (op(word) === 1 ? LINK_REGISTER : rd(word));
    if (this.late === LATE_INTEGER) this.late = 0;
    if (traits.fpu === FPU.operation) {
      this.operation = word;
      this.busy = fpuLatency(word) + FPU_OVERHEAD;
      if (resultOf(word) === 0) this.late = LATE_COMPARE;
    } else if (this.busy > cycles) {
      const { access } = traits;
      if (access === ACCESS.storeDouble || access === ACCESS.storePart || access === ACCESS.ldstub)
        this.busy++;
    }
    this.elapse(cycles);
  }

  /** Lets time pass with no instruction completing. */
  elapse(cycles: number): void {
    if (this.busy > cycles) this.busy -= cycles;
    else this.busy = this.operation = 0;
  }

  /** A trap, or sleep, comes between the last instruction and the next. */
  interrupt(cycles: number): void {
    this.late = 0;
    this.elapse(cycles);
  }

  /** Forgets what cannot delay `word`, so that states which behave alike are alike. */
  simplifyFor(word: number): void {
    const { late } = this;
    if (this.interlocks(word)) return;
    const wait = this.fpuWait(word);
    this.late = 0;
    if (this.fpuWait(word) !== wait) this.late = late;
  }

  private lateRegisters(): number {
    return this.late & PAIR ? 3 << (this.late & 30) : 1 << (this.late & 31);
  }
}

/** An instruction's cycles in RAM, straight after `previous`, leaving out any wait for the FPU. */
export function staticCycles(
  word: number,
  previous?: number,
  waitStates: { readonly ramRead: number; readonly ramWrite: number } = { ramRead: 0, ramWrite: 0 },
): number {
  const register = waitStates.ramRead | (waitStates.ramWrite << 2);
  const timing = (RAM_TIMINGS[register] ??= new BusTiming(register));
  const pipeline = new Pipeline();
  if (previous !== undefined) pipeline.complete(previous, 1);
  const fetches = fetchesOf(word) + Number(pipeline.interlocks(word));
  return fetches * timing.fetch(AREA.ram) + timing.data(word, AREA.ram);
}

const RAM_TIMINGS = [NO_WAIT_STATES];
