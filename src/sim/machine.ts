import type { Board } from '../board/board.js';
import type { Program } from '../board/program.js';
import type { Stop } from './stop.js';
import type { Stimulus, UartName } from './world/stimulus.js';

export interface MachineOptions {
  readonly board?: Board;
  readonly engine?: 'translator' | 'interpreter';
}

export interface RunOptions {
  /** Stop at the first instruction boundary at or after this cycle. */
  readonly untilCycle?: number;
  /** Also stop after about this many cycles awake. It bounds host time, as sleep is free. */
  readonly busyCycles?: number;
}

/** The whole machine as plain data: numbers, booleans, arrays, objects and typed arrays. */
export interface Snapshot {
  readonly cycles: number;
}

/** An ERC32 board: processor, memory controller, memory and what is wired to them. */
export declare class Machine {
  constructor(options?: MachineOptions);
  readonly board: Board;
  /** Cycles since power-on. */
  get cycles(): number;
  get instructions(): number;
  /** Whether the processor is powered down. */
  get asleep(): boolean;

  /** A program in RAM starts as a boot monitor would leave it; one in PROM, from true reset. */
  load(program: Program): void;
  run(options?: RunOptions): Stop;
  /** Executes one instruction or takes one trap, after sleeping as long as need be. */
  step(): Stop;
  /** From a callback: makes `run` return at the next instruction boundary. */
  requestStop(): void;

  /** Reads a register of the current window by name: `o0`, `sp`, `f3`, `pc`, `psr`, `y`… */
  register(name: string): number;
  setRegister(name: string, value: number): void;
  /** Reads memory or a MEC register, unsigned, with no side effect. Undefined where none is. */
  peek(address: number, size?: 1 | 2 | 4): number | undefined;
  /** Writes RAM, PROM or exchange memory, past any protection. False where none is. */
  poke(address: number, value: number, size?: 1 | 2 | 4): boolean;

  /** Calls `listener` with each byte that a UART sends. */
  onOutput(uart: UartName, listener: (byte: number) => void): void;
  /** Makes something happen at `cycle`, by default now. */
  schedule(stimulus: Stimulus, cycle?: number): void;
  raiseInterrupt(level: number, cycle?: number): void;
  sendInput(uart: UartName, data: Uint8Array | string, cycle?: number): void;

  snapshot(): Snapshot;
  /**
   * Goes back to a snapshot. What was scheduled since is forgotten; with `replay` it happens
   * again at the same cycles, and output that listeners already had is not repeated.
   */
  restore(snapshot: Snapshot, options?: { readonly replay?: boolean }): void;
  /** Keeps what is scheduled from now on, for `restore` with `replay`. */
  recordStimuli(): void;
}
