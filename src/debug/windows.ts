/** Frames that are still in register windows, and so not yet on the stack. */
import { SP, WINDOW_COUNT } from "../isa/registers.js";
import type { Machine } from "../sim/machine.js";

/** %l0. A window's locals and ins follow it, and are saved in that order at its %sp. */
export const FIRST_SAVED_REGISTER = 16;
const SAVED_REGISTERS = 16;

/** The callers' windows that hold live registers, nearest first, each with its %sp. */
function* callerWindows({ processor: { state, memory } }: Machine): Generator<[window: number, sp: number]> {
  for (let depth = 1; depth < WINDOW_COUNT; depth++) {
    const window = (state.cwp + depth) % WINDOW_COUNT;
    const sp = state.register(SP, window) >>> 0;
    if ((state.wim >> window) & 1 || sp % 8 !== 0 || !memory.isMappedRam(sp)) return;
    yield [window, sp];
  }
}

/** Saves the callers' windows on the stack and marks them unused, as `ta 3` would. */
export function flushWindows(machine: Machine): void {
  const { state } = machine.processor;
  const windows = [...callerWindows(machine)];
  for (const [window, sp] of windows) {
    for (let index = 0; index < SAVED_REGISTERS; index++) {
      machine.poke(sp + 4 * index, state.register(FIRST_SAVED_REGISTER + index, window));
    }
  }
  // In a trap window the mark is the handler's business.
  if (windows.length > 0 && !((state.wim >> state.cwp) & 1)) state.wim = 1 << windows[0][0];
}

/** Loads from the stack all the callers' windows that WIM claims to be in use. */
export function fillWindows(machine: Machine): void {
  for (const [window, sp] of callerWindows(machine)) {
    for (let index = 0; index < SAVED_REGISTERS; index++) {
      machine.processor.state.setRegister(
        FIRST_SAVED_REGISTER + index,
        machine.peek(sp + 4 * index) ?? 0,
        window,
      );
    }
  }
}

/**
 * Memory as it would be if the callers' windows had been flushed, which is where a debugger looks
 * for them. It holds until the machine runs on.
 */
export class FlushedMemory {
  private readonly windows: [window: number, sp: number][];

  constructor(private readonly machine: Machine) {
    this.windows = [...callerWindows(machine)];
  }

  /** `address` is aligned. */
  word(address: number): number | undefined {
    const place = this.registerAt(address);
    if (!place) return this.machine.peek(address);
    return this.machine.processor.state.register(place.register, place.window) >>> 0;
  }

  byte(address: number): number | undefined {
    const word = this.word(address - (address & 3));
    return word === undefined ? undefined : (word >>> shiftOf(address)) & 0xff;
  }

  /** False where there is no memory. */
  setByte(address: number, value: number): boolean {
    const { state } = this.machine.processor;
    const place = this.registerAt(address);
    if (place) {
      const others = state.register(place.register, place.window) & ~(0xff << shiftOf(address));
      state.setRegister(place.register, others | (value << shiftOf(address)), place.window);
    }
    return this.machine.poke(address, value, 1);
  }

  setWord(address: number, value: number): void {
    for (let at = address; at < address + 4; at++) this.setByte(at, (value >>> shiftOf(at)) & 0xff);
  }

  private registerAt(address: number): { window: number; register: number } | undefined {
    for (const [window, sp] of this.windows) {
      const offset = (address - sp) >>> 0;
      if (offset < 4 * SAVED_REGISTERS) return { window, register: FIRST_SAVED_REGISTER + (offset >> 2) };
    }
    return undefined;
  }
}

const shiftOf = (address: number): number => 24 - 8 * (address & 3);
