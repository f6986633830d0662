import { condition, hasImmediate, rd, rs1, rs2, simm13, transferTarget } from "../../isa/fields.js";
import { AREA, type BusTiming, Pipeline, integersRead } from "../../isa/timing.js";
import { areaOf } from "./areas.js";
import { integerTruthTable } from "./condition-codes.js";
import { Counters, chargeInstruction } from "./counters.js";
import { Kind, type Opcode, annulsSlot, movesStack, opcodeOf } from "./opcodes.js";

/** Instructions that are kept decoded, by the low bits of their address. */
const CACHE_SIZE = 8192;

/** An instruction at an address, taken apart once for all its executions. */
export interface Decoded {
  readonly pc: number;
  readonly word: number;
  readonly opcode: Opcode;
  readonly kind: Kind;
  readonly size: number;
  /** It may be refused, for the mode or the state of the FPU. */
  readonly guarded: boolean;
  readonly movesStack: boolean;
  readonly rd: number;
  readonly rs1: number;
  /** The second operand is this register plus this constant, one of which is zero. */
  readonly rs2: number;
  readonly immediate: number;
  readonly fetchCycles: number;
  /** What it costs, and the pipeline state that it leaves, in the usual case: with the FPU idle, its data in RAM, and no slot annulled. */
  readonly cycles: number;
  readonly waitStates: number;
  readonly pipeline: number;
  /** Masks of the integer registers that it needs as it issues, and that it delivers late. */
  readonly reads: number;
  readonly late: number;
  /** Its kind if `sprint` may execute it, else `Illegal`. */
  readonly sprintKind: Kind;
  /** For a branch or call: where it goes; and, as bit k for condition codes k, when it does and when it annuls. */
  readonly target: number;
  readonly takenWhen: number;
  readonly annulsWhen: number;
}

function decodeAt(pc: number, word: number, timing: BusTiming): Decoded {
  const opcode = opcodeOf(word);
  const fetchCycles = timing.fetch(areaOf(pc));
  const [cost, pipeline] = [new Counters(), new Pipeline()];
  chargeInstruction(cost, pipeline, word, fetchCycles, timing.data(word, AREA.ram), false);
  const guarded = opcode.privileged || opcode.usesFpu;
  const takenWhen = integerTruthTable(condition(word));
  return {
    pc,
    word,
    opcode,
    kind: opcode.kind,
    size: opcode.size,
    guarded,
    movesStack: movesStack(word),
    rd: rd(word),
    rs1: rs1(word),
    rs2: hasImmediate(word) ? 0 : rs2(word),
    immediate: hasImmediate(word) ? simm13(word) : 0,
    fetchCycles,
    cycles: cost.cycles | 0,
    waitStates: cost.waitStates | 0,
    pipeline: pipeline.fpuIsIdle ? pipeline.state : UNUSUAL,
    reads: integersRead(word),
    late: pipeline.lateIntegers,
    sprintKind: guarded || movesStack(word) || opcode.size === 8 ? Kind.Illegal : opcode.kind,
    target: transferTarget(word, pc) | 0,
    takenWhen,
    annulsWhen: (annulsSlot(word, 1) ? takenWhen : 0) | (annulsSlot(word, 0) ? ~takenWhen : 0),
  };
}

/** In place of a pipeline state, for an instruction that has no usual case. */
export const UNUSUAL = -1;

/** It compares the word on each use, so nothing needs to tell it when code changes. */
export class DecodeCache {
  /** By the low bits of the address in words. */
  readonly entries: Decoded[];

  constructor(readonly timing: BusTiming) {
    this.entries = new Array<Decoded>(CACHE_SIZE).fill(decodeAt(0, 0, timing));
  }

  at(pc: number, word: number): Decoded {
    const index = (pc >> 2) & (CACHE_SIZE - 1);
    const entry = this.entries[index];
    return entry.word === word && entry.pc === pc
      ? entry
      : (this.entries[index] = decodeAt(pc, word, this.timing));
  }
}
