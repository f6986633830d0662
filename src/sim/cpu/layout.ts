/**
 * Where the machine lives in its arena, the one buffer that both engines share. The interpreter
 * reaches it through typed arrays, and translated code as its WebAssembly memory. All offsets are
 * in bytes, and words are in the host's order.
 */
import { RAM_BASE } from "../../board/memory-map.js";

export const WINDOW_COUNT = 8;
/** A window owns its outs and locals. Its ins are the outs of the next. */
export const WINDOW_BYTES = 64;
export const WINDOW_SHIFT = 6;

export const GLOBALS = 0;
/** The PSR without its window pointer, and without the condition codes that the next three words describe. */
export const PSR = 32;
export const ICC_LEFT = 36;
/** These two can be stored as one 64-bit value. */
export const ICC_RIGHT = 40;
export const ICC_KIND = 44;
export const Y = 48;
export const WIM = 52;
export const TBR = 56;
export const FSR = 60;
export const PC = 64;
export const NPC = 68;
export const INTERRUPT_LEVEL = 72;
export const STACK_LOW = 76;
export const STACK_HIGH = 80;
export const FPU_MODE = 84;
/** The last trap taken: its type, or 0, then its pc and npc. */
export const LAST_TRAP = 88;
/** The current window pointer, times `WINDOW_BYTES`. */
export const WINDOW = 100;
/** Words that only the translator uses. */
export const TRANSLATOR_STATE = 104;
/** %f0 to %f31, with each pair swapped, so that a double is the host's own. */
export const FLOATS = 256;
export const WINDOWS = 512;
/** A 64-bit float for each trap type. */
export const TRAP_COUNTS = 1024;
/** The translator's table of entry points. */
export const LINKS = 0x1000;
export const LINKS_BYTES = 0x40000;
/** Guest address 0. The gap between PROM and RAM is never touched, so it costs no host memory. */
export const GUEST = 0x50000;

const WASM_PAGE = 0x10000;

/** Where the marks start: a byte for each guest word, up to the end of RAM. */
export function marksOffset(ramSize: number): number {
  return GUEST + RAM_BASE + ramSize;
}

/** Where the translator's profile starts, which is laid out as the marks are. */
export function profileOffset(ramSize: number): number {
  return marksOffset(ramSize) + (RAM_BASE + ramSize) / 4;
}

interface Arena {
  readonly buffer: ArrayBuffer;
  /** Absent when the host has no WebAssembly, or no address space to reserve for it. */
  readonly wasm?: WebAssembly.Memory;
}

export function createArena(ramSize: number, forTranslator: boolean): Arena {
  const pages = Math.ceil((profileOffset(ramSize) + (RAM_BASE + ramSize) / 4) / WASM_PAGE);
  if (forTranslator && typeof WebAssembly === "object") {
    try {
      const wasm = new WebAssembly.Memory({ initial: pages, maximum: pages });
      return { buffer: wasm.buffer, wasm };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return { buffer: new ArrayBuffer(pages * WASM_PAGE) };
}
