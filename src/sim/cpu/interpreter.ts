import { rd } from "../../isa/fields.js";
import { BusTiming, Pipeline } from "../../isa/timing.js";
import { INTERRUPT_TRAPS, TRAP } from "../../isa/traps.js";
import { areaOf } from "./areas.js";
import { BUS_FAULT, type Bus, INSTRUCTION_FETCH, SUPERVISOR_ACCESS } from "./bus.js";
import { Counters, chargeInstruction, chargeTrap, chargeWaits } from "./counters.js";
import { FloatUnit } from "./float-unit.js";
import type { Hooks } from "./hooks.js";
import { IntegerUnit } from "./integer-unit.js";
import { INTERRUPT_LEVEL, NPC, PC, PSR } from "./layout.js";
import { LoadStoreUnit } from "./load-store.js";
import { DIVERT_READS, INTERPRETED_MARKS, type Memory } from "./memory.js";
import { Kind, type Opcode, movesStack, opcodeOf } from "./opcodes.js";
import { type CpuState, PSR_ET, PSR_PIL_SHIFT, STACK_POINTER } from "./state.js";
import { TrapUnit } from "./traps.js";

export const UNMASKABLE_LEVEL = 15;

/** The reference engine: fetches, times and executes one instruction at a time. */
export class Interpreter {
  readonly counters = new Counters();
  readonly pipeline = new Pipeline();
  readonly fpu: FloatUnit;
  readonly traps: TrapUnit;
  readonly unit: IntegerUnit;
  timing = new BusTiming();
  /** The run ends at the first instruction boundary at or after this cycle. */
  deadline = 0;
  /** What fetching the current instruction cost. */
  fetchCycles = 1;
  /** Cycles that the bus has added to the current instruction. */
  busDelay = 0;
  /** The last execution whose probes were called, so that resuming there does not repeat them. */
  probed = { pc: -1, cycle: -1 };
  private readonly words: Int32Array;

  constructor(
    readonly state: CpuState,
    readonly memory: Memory,
    readonly hooks: Hooks,
    private readonly bus: Bus,
  ) {
    this.words = state.words;
    this.fpu = new FloatUnit(state);
    this.traps = new TrapUnit(state);
    this.unit = new IntegerUnit(state, this.fpu, new LoadStoreUnit(state, memory, this.fpu, bus));
  }

  run(): void {
    while (this.counters.cycles < this.deadline) this.step();
  }

  get interruptDue(): boolean {
    const level = this.words[INTERRUPT_LEVEL >> 2];
    if (level === 0) return false;
    const psr = this.words[PSR >> 2];
    return (psr & PSR_ET) !== 0 && (level > ((psr >> PSR_PIL_SHIFT) & 15) || level === UNMASKABLE_LEVEL);
  }

  /** Executes one instruction, with the slot that it annuls, or enters one trap. */
  step(): void {
    const { memory } = this;
    const pc = this.words[PC >> 2];
    this.fetchCycles = this.timing.fetch(areaOf(pc));
    if (this.interruptDue) return this.takeInterrupt();
    if (!memory.isMapped(pc) || memory.marks[pc >>> 2] & INTERPRETED_MARKS) return this.stepSlowly(pc >>> 0);
    this.execute(pc, memory.words[pc >>> 2]);
  }

  private stepSlowly(pc: number): void {
    const { memory, hooks, probed } = this;
    const { cycles } = this.counters;
    if (hooks.isProbed(pc) && (probed.pc !== pc || probed.cycle !== cycles)) {
      this.probed = { pc, cycle: cycles };
      hooks.callProbes(pc);
      // A probe may have changed anything.
      if (cycles < this.deadline) this.step();
      return;
    }
    const mode = INSTRUCTION_FETCH | (this.state.supervisor ? SUPERVISOR_ACCESS : 0);
    const direct = memory.isMapped(pc) && !(memory.marks[pc >>> 2] & DIVERT_READS);
    const word = direct ? memory.load(pc) : this.bus.read(pc, 4, mode);
    if (word === BUS_FAULT) this.takeTrap(TRAP.instruction_access_exception);
    else this.execute(pc | 0, word | 0);
  }

  private execute(pc: number, word: number): void {
    const { words, counters, pipeline, unit, timing, fetchCycles } = this;
    const opcode = opcodeOf(word);
    if (!pipeline.idle) chargeWaits(counters, pipeline, word, fetchCycles);
    const trap = unit.execute(word, opcode);
    if (trap) {
      if (trap === TRAP.data_access_exception)
        this.busDelay += timing.refusal(word, areaOf(unit.address), fetchCycles);
      return this.takeTrap(trap);
    }

    words[PC >> 2] = unit.annulsSlot ? unit.nextNpc : words[NPC >> 2];
    words[NPC >> 2] = unit.annulsSlot ? unit.nextNpc + 4 : unit.nextNpc;
    const data = opcode.size === 0 ? 0 : timing.data(word, areaOf(unit.address));
    chargeInstruction(counters, pipeline, word, fetchCycles, data, unit.annulsSlot);
    if (this.busDelay !== 0) this.chargeBusDelay();
    if (this.hooks.observesInstructions || rd(word) === STACK_POINTER) this.notify(pc >>> 0, word, opcode);
  }

  private chargeBusDelay(): void {
    this.pipeline.elapse(Math.max(this.busDelay, 0));
    this.counters.cycles += this.busDelay;
    this.counters.waitStates += this.busDelay;
    this.busDelay = 0;
  }

  private notify(pc: number, word: number, { kind, size }: Opcode): void {
    const { hooks } = this;
    if (movesStack(word)) hooks.checkStack(pc, this.state.register(STACK_POINTER) >>> 0);
    if (size !== 0) {
      const loads = kind === Kind.Load || kind === Kind.FloatLoad || kind === Kind.LoadFsr;
      hooks.callWatches(this.unit.address >>> 0, size, loads || kind === Kind.Atomic, !loads);
    }
    for (const observer of hooks.instructions.all) observer(pc, word >>> 0);
  }

  private takeInterrupt(): void {
    const level = this.words[INTERRUPT_LEVEL >> 2];
    this.bus.acknowledge(level);
    this.takeTrap(INTERRUPT_TRAPS + level);
  }

  private takeTrap(type: number): void {
    const { pc, npc } = this.state;
    if (!this.traps.take(type)) {
      this.deadline = this.busDelay = 0;
      return;
    }
    chargeTrap(this.counters, this.pipeline, this.fetchCycles);
    this.chargeBusDelay();
    for (const observer of this.hooks.traps.all) observer(type, pc, npc);
  }
}
