/** Where a thread's registers are: in the processor, in its descriptor, or on a stack. */
import { FP, O7, SP, WINDOW_COUNT, registerName } from "../../isa/registers.js";
import type { SavedFloats, SavedRegisters } from "../../rts/live-state.js";
import type { Stack, System } from "../../rts/system.js";
import { PSR_CWP, PSR_ET } from "../../sim/cpu/state.js";
import { SAVED_NPC, SAVED_PC } from "../../sim/cpu/traps.js";
import type { Machine } from "../../sim/machine.js";
import { FIRST_SAVED_REGISTER, type FlushedMemory, fillWindows, flushWindows } from "../windows.js";

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

const CONTROL = ["y", "psr", "wim", "tbr", "pc", "npc"] as const;

/** In GDB's order for 32-bit SPARC. */
export const REGISTER_NAMES = [
  ...times(32, (index) => registerName(index).slice(1)),
  ...times(32, (index) => `f${index}`),
  ...CONTROL,
  "fsr",
  "csr",
];

export interface Cell {
  /** Unsigned; undefined if the value is not known. */
  get(): number | undefined;
  /** Absent if it cannot be changed. */
  set?(value: number): void;
}

export type Registers = { readonly integers: readonly Cell[] } & Record<(typeof CONTROL)[number], Cell>;

interface Floats {
  readonly registers: readonly Cell[];
  readonly fsr: Cell;
}

const fixed = (value: number | undefined): Cell => ({ get: () => value });
const UNKNOWN = fixed(undefined);

/** The ERC32 has no coprocessor, so its status register reads as 0. */
export function cellsOf(registers: Registers, floats: Floats): Cell[] {
  return [
    ...registers.integers,
    ...floats.registers,
    ...CONTROL.map((name) => registers[name]),
    floats.fsr,
    fixed(0),
  ];
}

function liveCell(machine: Machine, name: string): Cell {
  return { get: () => machine.register(name), set: (value) => machine.setRegister(name, value) };
}

/** GDB believes that callers' frames are all on the stack, so two of its writes need that made true. */
function liveRegisters(machine: Machine): Registers {
  const [y, psr, wim, tbr, pc, npc] = CONTROL.map((name) => liveCell(machine, name));
  const integers = times(32, (index) => liveCell(machine, REGISTER_NAMES[index]));
  // It pops a frame by loading the caller's registers into the current window.
  integers[FP] = {
    ...integers[FP],
    set(value): void {
      flushWindows(machine);
      machine.setRegister("fp", value);
    },
  };
  // After calling a function it puts the old WIM back, though the call has reused those windows.
  const set = (value: number): void => {
    flushWindows(machine);
    machine.setRegister("wim", value);
    fillWindows(machine);
  };
  return { integers, y, psr, wim: { ...wim, set }, tbr, pc, npc };
}

/** Whether the processor has halted in the window of a trap, as run times do for one that they did not expect. */
export function haltedInTrap({ processor: { errorTrap, lastTrap, state } }: Machine): boolean {
  return errorTrap !== undefined && state.register(SAVED_PC) >>> 0 === lastTrap?.pc;
}

/** After such a halt, the registers of interest are those of the instruction that trapped. */
export function runningRegisters(machine: Machine): Registers {
  const live = liveRegisters(machine);
  if (!haltedInTrap(machine)) return live;
  const { state } = machine.processor;
  const psr = psrBeforeTrap(state.psr);
  const [pc, npc] = [SAVED_PC, SAVED_NPC].map((index) => fixed(state.register(index) >>> 0));
  const integers = times(32, (index) => fixed(state.register(index, psr & PSR_CWP) >>> 0));
  return { ...live, integers, psr: fixed(psr), pc, npc };
}

function psrBeforeTrap(psr: number): number {
  return ((psr & ~PSR_CWP) | (((psr & PSR_CWP) + 1) % WINDOW_COUNT) | PSR_ET) >>> 0;
}

export function liveFloats(machine: Machine): Floats {
  return { registers: times(32, (index) => liveCell(machine, `f${index}`)), fsr: liveCell(machine, "fsr") };
}

export function savedFloats({ registers, fsr }: SavedFloats): Floats {
  return { registers: registers.map(fixed), fsr: fixed(fsr) };
}

function wordsAt(memory: FlushedMemory, address: number | undefined, count: number): Cell[] {
  if (address === undefined || address % 4 !== 0) return times(count, () => UNKNOWN);
  return times(count, (index) => ({
    get: () => memory.word(address + 4 * index),
    set: (value) => memory.setWord(address + 4 * index, value),
  }));
}

export function savedRegisters(saved: SavedRegisters, memory: FlushedMemory): Registers {
  const [y, psr, wim, pc, npc] = [saved.y, saved.psr, saved.wim, saved.pc, saved.npc].map(fixed);
  const integers = [...saved.registers.map(fixed), ...wordsAt(memory, saved.registers[SP], 16)];
  return { integers, y, psr, wim, tbr: UNKNOWN, pc, npc };
}

/** For a task that has not begun or has ended, and so has no frames. */
export function standingAt(pc: number, caller: number): Registers {
  const zero = fixed(0);
  const integers = times(32, (index) => (index === O7 ? fixed(caller) : zero));
  return { integers, y: zero, psr: zero, wim: zero, tbr: UNKNOWN, pc: fixed(pc), npc: fixed(pc + 4) };
}

/**
 * From a handler's registers to those of what it interrupted, and that context's descriptor. The
 * kernel keeps them in and above the trap window, which is the first frame on the handler's stack.
 */
export function interruptedRegisters(
  handler: Registers,
  stack: Stack,
  { layout }: System,
  memory: FlushedMemory,
): { registers: Registers; context: number } {
  const reserved = ["INTERRUPT_SIZE", "FPU_SIZE", "INTERRUPT_FRAME"].map((name) => layout.constant(name));
  const frame = reserved.reduce((top, size) => top - size, stack.base + stack.size);
  const sp = handler.integers[SP].get() ?? 0;
  const isSaved = sp < frame && sp >= stack.base - layout.constant("STACK_GUARD");
  const window = isSaved ? wordsAt(memory, frame, 16) : handler.integers.slice(FIRST_SAVED_REGISTER);
  const [trapPsr, pc, npc, , , context, y, g1, ...outs] = window;
  const globals = wordsAt(memory, frame + layout.constant("INTERRUPT_GLOBALS"), 6);
  const integers = [fixed(0), g1, ...globals, ...outs, ...wordsAt(memory, outs[SP - 8].get(), 16)];
  const psr = fixed(psrBeforeTrap(trapPsr.get() ?? 0));
  return {
    registers: { integers, y, psr, wim: handler.wim, tbr: handler.tbr, pc, npc },
    context: context.get() ?? 0,
  };
}
