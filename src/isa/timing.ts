/**
 * The ERC32's timing rules, as measured on ESA's VHDL model of the chips. The interpreter applies
 * them as it runs, the translator as it compiles, and listings to one instruction at a time.
 *
 * An instruction costs its fetches, its data access, and the time it waits for earlier
 * instructions. `BusTiming` knows the first two, and `Pipeline` the third.
 */
import { decode, isFpop } from "./decode.js";
import { hasImmediate, op, opf, rd, rs1, rs2 } from "./fields.js";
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
const LATE_STATUS = 0xc0;
const LATE_KIND = 0xc0;
const PAIR = 0x20;
const LINK_REGISTER = 15;

/** The last instruction issued the FPop that is under way. */
const JUST_ISSUED = 1;
/** The last instruction ended with the MEC holding the bus. */
const HELD = 2;
const NO_HOLD = -1;
const OPERATION_UNIT = 1 << 18;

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
  if (name === "ldfsr") late = LATE_STATUS;
  else if (category === "load") late = (fpu ? LATE_FLOAT : LATE_INTEGER) | (size === 8 ? PAIR : 0);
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

/** An FPop's cycles inside the FPU, and how many f registers rd, rs1 and rs2 each stand for. */
interface Shape {
  readonly cycles: number;
  readonly result: number;
  readonly left: number;
  readonly right: number;
}

/** By `opf`, and above it the bit of `op3` that tells compares from the rest. */
const SHAPES = new Array<Shape | undefined>(1024).fill(undefined);

function describeFpop(word: number): Shape {
  const instruction = decode(word);
  const operands: readonly string[] = instruction?.operands ?? [];
  const count = (field: string): number =>
    operands.includes(`d${field}`) ? 2 : Number(operands.includes(`s${field}`));
  return {
    cycles: (instruction && FPU_CYCLES[instruction.name]) ?? 0,
    result: count("d"),
    left: count("1"),
    right: count("2"),
  };
}

function shapeOf(fpop: number): Shape {
  return (SHAPES[((fpop >> 10) & 0x200) | opf(fpop)] ??= describeFpop(fpop));
}

/** The cycles that an FPop takes inside the FPU; 0 for any other instruction. */
export function fpuLatency(word: number): number {
  return traitsOf(word).fpu === FPU.operation ? shapeOf(word).cycles : 0;
}

/** None, one or a pair of registers, as a bit mask. */
function registerMask(register: number, count: number): number {
  return count === 2 ? 3 << (register & 30) : count << register;
}

function resultOf(fpop: number): number {
  return registerMask(rd(fpop), shapeOf(fpop).result);
}

function sourcesOf(fpop: number): number {
  const { left, right } = shapeOf(fpop);
  return registerMask(rs1(fpop), left) | registerMask(rs2(fpop), right);
}

/** The f registers that an FP load or store moves. */
function transferredBy(word: number, { access }: Traits): number {
  return registerMask(rd(word), access === ACCESS.loadDouble || access === ACCESS.storeDouble ? 2 : 1);
}

/**
 * If an instruction ends with the MEC holding the bus: how many cycles before that end an FPop may
 * finish and still be caught by the hold. Otherwise `NO_HOLD`.
 */
function holdAtEnd(word: number, { access }: Traits, fetch: number, data: number): number {
  if (access === ACCESS.storePart || access === ACCESS.ldstub) return 2;
  return fetch > 1 || access === ACCESS.storeDouble || data > NO_WAIT_STATES.data(word, AREA.ram)
    ? 0
    : NO_HOLD;
}

/** The integer registers that `word` needs as it issues, as a mask. %g0 is always ready. */
export function integersRead(word: number): number {
  if (!traitsOf(word).readsIntegers) return 0;
  return ((1 << rs1(word)) | (hasImmediate(word) ? 0 : 1 << rs2(word))) & ~1;
}

/** What earlier instructions have left unfinished, and so how long the next one must wait. */
export class Pipeline {
  /** What the last instruction delivers too late for this one. */
  private late = 0;
  /** The FPop that the FPU is working on, or 0; the cycles until it is done; `JUST_ISSUED` and `HELD`. */
  private operation = 0;
  private busy = 0;
  private flags = 0;

  /** The whole state as one number, which is 0 when nothing is unfinished. */
  get state(): number {
    const packed = (this.flags << 16) | (this.busy << 8) | this.late;
    return this.operation === 0 ? packed : (this.operation >>> 0) * OPERATION_UNIT + packed;
  }

  set state(state: number) {
    this.late = state & 0xff;
    this.busy = (state >> 8) & 0xff;
    this.flags = (state >> 16) & 3;
    this.operation = (state / OPERATION_UNIT) | 0;
  }

  get idle(): boolean {
    return (this.late | this.operation) === 0;
  }

  get fpuIsIdle(): boolean {
    return this.operation === 0;
  }

  /** While `fpuIsIdle`: takes on another state of which that is true. It is faster than `state`. */
  moveTo(state: number): void {
    this.late = state;
  }

  /** Whether `word` reads an integer register too early, which costs a fetch. */
  interlocks(word: number): boolean {
    return (this.lateIntegers & integersRead(word)) !== 0;
  }

  /** The integer registers that the next instruction would read too early, as a mask. */
  get lateIntegers(): number {
    return (this.late & LATE_KIND) === LATE_INTEGER ? this.lateRegisters() : 0;
  }

  /** Holds `word` back for as long as the FPU needs, after any interlock. Returns the cycles. */
  waitForFpu(word: number): number {
    if (this.operation === 0 && this.late < LATE_FLOAT) return 0;
    if (this.operation === 0 || !this.needsOperationDone(word)) {
      const cycles = this.loadDelay(word);
      this.elapse(cycles);
      return cycles;
    }
    // When the FPU's hold meets the MEC's, it lasts a cycle longer.
    const cycles = this.busy + (this.flags & HELD ? 1 : 0);
    this.late = this.operation = this.busy = this.flags = 0;
    return cycles;
  }

  /** Notes that `word` has completed. `cycles` is its fetches, of `fetch` each, plus `data`. */
  complete(word: number, cycles: number, fetch: number, data: number): void {
    const traits = traitsOf(word);
    let left = this.busy - cycles;
    if (traits.fpu === FPU.operation) {
      // The FPU starts on time, even if the integer unit had to wait for an operand's load.
      left = fpuLatency(word) + FPU_OVERHEAD - this.loadDelay(word) - cycles;
      this.operation = word;
    } else if (this.flags & JUST_ISSUED) {
      // It starts when the pipeline moves on, which is after the next fetch's wait states.
      left += fetch - 1;
    }

    this.late = traits.late && traits.late | (op(word) === 1 ? LINK_REGISTER : rd(word));
    // Wait states hide the delay of an FP load, and so does an FPop that finishes just then.
    const hidden = fetch > 1 || (left === 0 && this.operation !== 0);
    if (this.late === LATE_INTEGER || (this.late >= LATE_FLOAT && hidden)) this.late = 0;
    if (this.operation === 0) return;

    const issues = traits.fpu === FPU.operation;
    const hold = issues && left > 0 ? NO_HOLD : holdAtEnd(word, traits, fetch, data);
    this.busy = Math.max(left, 0);
    this.flags = (hold === NO_HOLD ? 0 : HELD) | (issues ? JUST_ISSUED : 0);
    if (left + hold < 0) this.operation = this.flags = 0;
  }

  /** Lets time pass with no instruction completing. */
  elapse(cycles: number): void {
    if (this.busy > cycles) this.busy -= cycles;
    else if (cycles > 0) this.operation = this.busy = this.flags = 0;
  }

  /** A trap, or sleep, comes between the last instruction and the next. */
  interrupt(cycles: number): void {
    this.late = this.flags = 0;
    this.elapse(cycles);
  }

  /** Forgets what cannot delay `word`, so that states which behave alike are alike. */
  simplifyFor(word: number): void {
    if (!this.interlocks(word) && this.loadDelay(word) === 0) this.late = 0;
  }

  private needsOperationDone(word: number): boolean {
    const traits = traitsOf(word);
    if (traits.fpu === FPU.operation || traits.fpu === FPU.status) return true;
    if (traits.fpu === FPU.none && !(this.flags & JUST_ISSUED)) return false;
    const result = resultOf(this.operation);
    // Whatever follows a compare waits for it.
    if (result === 0 && this.flags & JUST_ISSUED) return true;
    if (traits.fpu === FPU.none) return false;
    const taken = traits.fpu === FPU.load ? result | sourcesOf(this.operation) : result;
    return (transferredBy(word, traits) & taken) !== 0;
  }

  /** How long `word` waits for what the last instruction loaded into the FPU. */
  private loadDelay(word: number): number {
    if (this.late < LATE_FLOAT) return 0;
    const traits = traitsOf(word);
    if (this.late >= LATE_STATUS) return traits.fpu === FPU.operation || traits.fpu === FPU.status ? 2 : 0;
    if (traits.fpu !== FPU.operation && traits.fpu !== FPU.store) return 0;
    const read = traits.fpu === FPU.store ? transferredBy(word, traits) : sourcesOf(word);
    return read & this.lateRegisters() ? 1 : 0;
  }

  private lateRegisters(): number {
    return registerMask(this.late & 31, this.late & PAIR ? 2 : 1);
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
  if (previous !== undefined) pipeline.complete(previous, 1, 1, 0);
  const fetches = fetchesOf(word) + Number(pipeline.interlocks(word));
  return fetches * timing.fetch(AREA.ram) + timing.data(word, AREA.ram);
}

const RAM_TIMINGS = [NO_WAIT_STATES];
