import { BusTiming, TRAP_FETCHES } from "../../isa/timing.js";
import { Translator } from "../translate/translator.js";
import type { Bus } from "./bus.js";
import type { Counters, Statistics } from "./counters.js";
import { Hooks } from "./hooks.js";
import { Interpreter } from "./interpreter.js";
import * as at from "./layout.js";
import { Memory, type MemorySnapshot } from "./memory.js";
import { CpuState, PSR_ET, PSR_S } from "./state.js";
import type { TakenTrap } from "./traps.js";

export type EngineName = "translator" | "interpreter";

export interface ProcessorOptions {
  readonly ramSize: number;
  readonly promSize: number;
  readonly engine?: EngineName;
  /** How often code runs before it is translated. It changes speed only; tests make it small. */
  readonly heat?: number;
}

/** The processor and its memory as plain data. It is the same whichever engine ran. */
export interface ProcessorSnapshot {
  /** PSR, Y, WIM, TBR, FSR, pc, npc, interrupt level, FPU mode, and the FP queue's two words. */
  readonly control: readonly number[];
  readonly globals: Int32Array;
  /** The f registers and the windows, as layout.ts has them. */
  readonly registers: Int32Array;
  readonly pipeline: number;
  readonly waitStates: number;
  readonly promWidth: 8 | 40;
  readonly counters: Readonly<Counters>;
  readonly trapCounts: Float64Array;
  readonly lastTrap: TakenTrap | null;
  readonly errorTrap: TakenTrap | null;
  readonly memory: MemorySnapshot;
}

const CONTROL_WORDS = [at.Y, at.WIM, at.TBR, at.FSR, at.PC, at.NPC, at.INTERRUPT_LEVEL, at.FPU_MODE];

/** The integer unit and the FPU, with the RAM and PROM that they reach without the bus. */
export class Processor {
  readonly state: CpuState;
  readonly memory: Memory;
  readonly hooks: Hooks;
  private readonly interpreter: Interpreter;
  private readonly engine: { run(): void };

  constructor({ ramSize, promSize, engine = "translator", heat }: ProcessorOptions, bus: Bus) {
    const arena = at.createArena(ramSize, engine === "translator");
    this.state = new CpuState(arena.buffer);
    this.memory = new Memory(arena.buffer, ramSize, promSize);
    this.hooks = new Hooks(this.state, this.memory);
    this.interpreter = new Interpreter(this.state, this.memory, this.hooks, bus);
    this.engine = arena.wasm ? new Translator(this.interpreter, arena.wasm, heat) : this.interpreter;
  }

  get cycles(): number {
    return this.interpreter.counters.cycles;
  }

  get instructions(): number {
    return this.interpreter.counters.instructions;
  }

  /** Of `cycles`, those spent in power-down. */
  get idleCycles(): number {
    return this.interpreter.counters.idle;
  }

  /** What fetching the current instruction cost. */
  get fetchCycles(): number {
    return this.interpreter.fetchCycles;
  }

  /** For an instruction observer: whether the instruction annulled its delay slot. */
  get annulledSlot(): boolean {
    return this.interpreter.unit.annulledSlots > 0;
  }

  /** The highest interrupt that the MEC requests, or 0. */
  get interruptLevel(): number {
    return this.state.words[at.INTERRUPT_LEVEL >> 2];
  }

  set interruptLevel(level: number) {
    this.state.words[at.INTERRUPT_LEVEL >> 2] = level;
  }

  /** The last trap or interrupt that was entered. */
  get lastTrap(): TakenTrap | undefined {
    return this.interpreter.traps.last;
  }

  /** In error mode, the trap that caused it. Only `reset` ends error mode. */
  get errorTrap(): TakenTrap | undefined {
    return this.interpreter.traps.fatal;
  }

  /** Runs to the first instruction boundary at or after `untilCycle`, a stop, or error mode. */
  run(untilCycle: number): void {
    if (this.errorTrap) return;
    this.interpreter.deadline = untilCycle;
    this.engine.run();
  }

  /** Executes one instruction or enters one trap, unless a probe stops it first. */
  step(): void {
    if (this.errorTrap) return;
    this.interpreter.deadline = Infinity;
    this.interpreter.step();
  }

  /** From the bus or a hook: brings the end of the current run forward. */
  stopAt(cycle: number): void {
    this.interpreter.deadline = Math.min(this.interpreter.deadline, cycle);
  }

  stop(): void {
    this.stopAt(0);
  }

  /** From the bus: makes the current instruction, or the trap that replaces it, take longer. */
  stall(cycles: number): void {
    this.interpreter.busDelay += cycles;
  }

  /** Between runs: lets time pass in power-down. */
  idle(untilCycle: number): void {
    const { counters, pipeline } = this.interpreter;
    const cycles = untilCycle - counters.cycles;
    if (cycles <= 0) return;
    pipeline.interrupt(cycles);
    counters.cycles = untilCycle;
    counters.idle += cycles;
  }

  /** Takes the value of the MEC's wait-state register. It applies from the next instruction. */
  setWaitStates(register: number, promWidth: 8 | 40): void {
    const { timing } = this.interpreter;
    if (timing.register === register >>> 0 && timing.promWidth === promWidth) return;
    this.interpreter.timing = new BusTiming(register >>> 0, promWidth);
  }

  /** Between runs: restarts at address 0. Other registers, and the counters, keep their values. */
  reset(): void {
    const { state, interpreter } = this;
    state.psr = (state.psr & ~PSR_ET) | PSR_S;
    state.pc = 0;
    state.npc = 4;
    interpreter.fpu.reset();
    interpreter.pipeline.state = 0;
    interpreter.traps.fatal = interpreter.traps.last = undefined;
  }

  statistics(): Statistics {
    const { cycles, instructions, ...counted } = this.interpreter.counters;
    const traps = new Map([...this.interpreter.traps.counts.entries()].filter(([, count]) => count > 0));
    const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);
    const known = { ...counted, traps: TRAP_FETCHES * sum(traps.values()) };
    const multicycle = cycles - instructions - sum(Object.values(known));
    return { instructions, cycles, stalls: { multicycle, ...known }, traps };
  }

  snapshot(): ProcessorSnapshot {
    const { state, memory } = this;
    const { fpu, pipeline, timing, counters, traps } = this.interpreter;
    if (memory.isMapped(state.pc)) pipeline.simplifyFor(memory.load(state.pc));
    return {
      control: [state.psr, ...CONTROL_WORDS.map((offset) => state.words[offset >> 2]), ...fpu.queue],
      globals: state.words.slice(at.GLOBALS >> 2, (at.GLOBALS >> 2) + 8),
      registers: state.words.slice(at.FLOATS >> 2),
      pipeline: pipeline.state,
      waitStates: timing.register,
      promWidth: timing.promWidth,
      counters: { ...counters },
      trapCounts: traps.counts.slice(),
      lastTrap: traps.last ?? null,
      errorTrap: traps.fatal ?? null,
      memory: memory.snapshot(),
    };
  }

  /** Hooks and marks stay as they are, and so do the translations of code that is unchanged. */
  restore(snapshot: ProcessorSnapshot): void {
    const { state, interpreter } = this;
    const [psr, ...control] = snapshot.control;
    state.psr = psr;
    CONTROL_WORDS.forEach((offset, index) => (state.words[offset >> 2] = control[index]));
    interpreter.fpu.queue.set(control.slice(CONTROL_WORDS.length));
    state.words.set(snapshot.globals, at.GLOBALS >> 2);
    state.words.set(snapshot.registers, at.FLOATS >> 2);
    interpreter.pipeline.state = snapshot.pipeline;
    this.setWaitStates(snapshot.waitStates, snapshot.promWidth);
    Object.assign(interpreter.counters, snapshot.counters);
    interpreter.traps.counts.set(snapshot.trapCounts);
    interpreter.traps.last = snapshot.lastTrap ?? undefined;
    interpreter.traps.fatal = snapshot.errorTrap ?? undefined;
    interpreter.probed = { pc: -1, cycle: -1 };
    this.memory.restore(snapshot.memory);
  }
}
