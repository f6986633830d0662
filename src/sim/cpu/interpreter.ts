import { BusTiming, Pipeline } from "../../isa/timing.js";
import { INTERRUPT_TRAPS, TRAP } from "../../isa/traps.js";
import { areaOf } from "./areas.js";
import { BUS_FAULT, type Bus, INSTRUCTION_FETCH, SUPERVISOR_ACCESS } from "./bus.js";
import { Counters, chargeInstruction, chargeTrap, chargeWaits } from "./counters.js";
import { DecodeCache, type Decoded, UNUSUAL } from "./decoded.js";
import { FloatUnit } from "./float-unit.js";
import type { Hooks } from "./hooks.js";
import { IntegerUnit } from "./integer-unit.js";
import { INTERRUPT_LEVEL, NPC, PC, PSR } from "./layout.js";
import { LoadStoreUnit } from "./load-store.js";
import { DIVERT_READS, INTERPRETED_MARKS, type Memory } from "./memory.js";
import { Kind } from "./opcodes.js";
import { sprint } from "./sprint.js";
import { type CpuState, PSR_ET, PSR_PIL_SHIFT, STACK_POINTER } from "./state.js";
import { NO_TRAP, TrapUnit } from "./traps.js";

export const UNMASKABLE_LEVEL = 15;
/** Cycles. It keeps the counts of a sprint small integers. */
const MAX_SPRINT = 1 << 24;

/** The reference engine: fetches, times and executes one instruction at a time. */
export class Interpreter {
  readonly counters = new Counters();
  readonly pipeline = new Pipeline();
  readonly fpu: FloatUnit;
  readonly traps: TrapUnit;
  readonly unit: IntegerUnit;
  private decoder = new DecodeCache(new BusTiming());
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

  get timing(): BusTiming {
    return this.decoder.timing;
  }

  set timing(timing: BusTiming) {
    this.decoder = new DecodeCache(timing);
  }

  run(): void {
    const { counters, pipeline } = this;
    while (counters.cycles < this.deadline) {
      this.step();
      if (!pipeline.fpuIsIdle || this.hooks.observerCount > 0 || this.interruptDue) continue;
      const budget = Math.min(this.deadline - counters.cycles, MAX_SPRINT);
      if (budget > 0)
        sprint(this.state, this.memory, this.decoder, pipeline, counters, Math.ceil(budget) | 0);
    }
  }

  get interruptDue(): boolean {
    const level = this.words[INTERRUPT_LEVEL >> 2];
    if (level === 0) return false;
    const psr = this.words[PSR >> 2];
    return (psr & PSR_ET) !== 0 && (level > ((psr >> PSR_PIL_SHIFT) & 15) || level === UNMASKABLE_LEVEL);
  }

  /** Executes one instruction, with the slot that it annuls, or enters one trap. */
  step(): void {
    const { memory, words } = this;
    const pc = words[PC >> 2];
    const plain = memory.isMapped(pc) && (memory.marks[pc >> 2] & INTERPRETED_MARKS) === 0;
    if (plain && words[INTERRUPT_LEVEL >> 2] === 0) this.execute(this.decoder.at(pc, memory.words[pc >> 2]));
    else this.stepSlowly(pc >>> 0);
  }

  private stepSlowly(pc: number): void {
    const { memory, hooks, probed } = this;
    const { cycles } = this.counters;
    this.fetchCycles = this.timing.fetch(areaOf(pc));
    if (this.interruptDue) return this.takeInterrupt();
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
    else this.execute(this.decoder.at(pc | 0, word | 0));
  }

  private execute(instruction: Decoded): void {
    const { words, counters, pipeline, unit } = this;
    this.fetchCycles = instruction.fetchCycles;
    if (!pipeline.idle) chargeWaits(counters, pipeline, instruction.word, instruction.fetchCycles);
    const { decoder } = this;
    const trap = unit.execute(instruction);
    if (trap !== NO_TRAP) return this.fail(instruction, trap, decoder.timing);

    const usual =
      instruction.pipeline !== UNUSUAL && pipeline.fpuIsIdle && (unit.annulledSlots | this.busDelay) === 0;
    if (usual && (instruction.size === 0 || this.memory.isMappedRam(unit.address))) {
      counters.cycles += instruction.cycles;
      counters.waitStates += instruction.waitStates;
      counters.instructions++;
      pipeline.moveTo(instruction.pipeline);
    } else this.charge(instruction, decoder.timing);

    const pc = unit.annulledSlots === 0 ? words[NPC >> 2] : unit.nextNpc;
    words[PC >> 2] = pc;
    words[NPC >> 2] = unit.annulledSlots === 0 ? unit.nextNpc : (pc + 4) | 0;
    if (this.hooks.observerCount > 0 || instruction.movesStack === true) this.notify(instruction);
  }

  /** `timing` is that at the start of the instruction, which may itself have changed it. */
  private charge({ word, size, fetchCycles }: Decoded, timing: BusTiming): void {
    const { unit } = this;
    const data = size === 0 ? 0 : timing.data(word, areaOf(unit.address));
    chargeInstruction(this.counters, this.pipeline, word, fetchCycles, data, unit.annulledSlots > 0);
    if (this.busDelay !== 0) this.chargeBusDelay();
  }

  private fail({ word, fetchCycles }: Decoded, trap: number, timing: BusTiming): void {
    if (trap === TRAP.data_access_exception)
      this.busDelay += timing.refusal(word, areaOf(this.unit.address), fetchCycles);
    this.takeTrap(trap);
  }

  private chargeBusDelay(): void {
    this.pipeline.elapse(Math.max(this.busDelay, 0));
    this.counters.cycles += this.busDelay;
    this.counters.waitStates += this.busDelay;
    this.busDelay = 0;
  }

  private notify({ pc: signedPc, word, kind, size, movesStack }: Decoded): void {
    const pc = signedPc >>> 0;
    const { hooks } = this;
    if (movesStack) hooks.checkStack(pc, this.state.register(STACK_POINTER) >>> 0);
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
