/** Frames that are still in register windows, and so not yet on the stack. */
import { SP, WINDOW_COUNT } from "../isa/registers.js";
import type { Machine } from "../sim/machine.js";

/** %l0. A window's locals and ins follow it, and are saved in that order at its %sp. */
export const FIRST_SAVED_REGISTER = 16;
const SAVE_AREA_BYTES = 64;

/** The callers' windows that hold live registers, nearest first. */
export function callerWindows(machine: Machine): number[] {
  const { state } = machine.processor;
  const windows: number[] = [];
  for (let depth = 1; depth < WINDOW_COUNT; depth++) {
    const window = (state.cwp + depth) % WINDOW_COUNT;
    const sp = state.register(SP, window) >>> 0;
    if ((state.wim >> window) & 1 || sp % 8 !== 0 || !machine.processor.memory.isMappedRam(sp)) break;
    windows.push(window);
  }
  return windows;
}

/**
 * Memory as it would be if the callers' windows had been flushed, which is where a debugger looks
 * for them. It holds until the machine runs on.
 */
export class FlushedMemory {
  private readonly windows: number[];

  constructor(private readonly machine: Machine) {
    this.windows = callerWindows(machine);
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

  /** Really saves the callers' windows and marks them unused, as a debugger expects before it pops a frame. */
  flush(): void {
    const { state } = this.machine.processor;
    for (const window of this.windows) {
      const sp = state.register(SP, window) >>> 0;
      for (let offset = 0; offset < SAVE_AREA_BYTES; offset += 4) {
        this.machine.poke(sp + offset, state.register(FIRST_SAVED_REGISTER + offset / 4, window));
      }
    }
    // In a trap window the mark is the handler's business.
    if (this.windows.length > 0 && !((state.wim >> state.cwp) & 1)) state.wim = 1 << this.windows[0];
    this.windows.length = 0;
  }

  private registerAt(address: number): { window: number; register: number } | undefined {
    const { state } = this.machine.processor;
    for (const window of this.windows) {
      const offset = (address - state.register(SP, window)) >>> 0;
      if (offset < SAVE_AREA_BYTES) return { window, register: FIRST_SAVED_REGISTER + (offset >> 2) };
    }
    return undefined;
  }
}

const shiftOf = (address: number): number => 24 - 8 * (address & 3);
