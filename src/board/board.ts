import { fail } from "../base/diagnostics.js";
import { KiB, MiB, formatCount, formatFrequency, formatSize, plural } from "../base/units.js";
import { MAX_PROM_SIZE, MAX_RAM_SIZE, MIN_PROM_SIZE, MIN_RAM_SIZE } from "./memory-map.js";

/** What differs from one ERC32 board to the next. */
export interface Board {
  /** In bytes: a power of two from 256 KiB to 32 MiB. */
  ramSize: number;
  /** In bytes: a power of two from 128 KiB to 16 MiB. */
  promSize: number;
  /** The PROM's data bus: 8 bits, or 32 with 8 check bits. */
  promWidth: 8 | 40;
  clockHz: number;
  /** 0 to 3. */
  ramReadWaitStates: number;
  /** 0 to 3. */
  ramWriteWaitStates: number;
  /** 0 to 14: extra cycles in each PROM access. */
  promWaitStates: number;
}

export const DEFAULT_BOARD: Readonly<Board> = Object.freeze({
  ramSize: 4 * MiB,
  promSize: 512 * KiB,
  promWidth: 8,
  clockHz: 20_000_000,
  ramReadWaitStates: 0,
  ramWriteWaitStates: 0,
  promWaitStates: 0,
});

/** The real-time clock's 8-bit scaler divides down to 1 MHz, which bounds the clock on both sides. */
const MIN_CLOCK_HZ = 1_000_000;
const MAX_CLOCK_HZ = 256_000_000;

function checkSize(what: string, size: number, min: number, max: number): void {
  if (size >= min && size <= max && Number.isInteger(Math.log2(size))) return;
  const range = `a power of two from ${formatSize(min)} to ${formatSize(max)}`;
  const amount = size < KiB ? plural(size, "byte") : formatSize(size);
  fail(`the ERC32 cannot have ${amount} of ${what}: the size must be ${range}`);
}

function checkClock(hertz: number): void {
  if (Number.isInteger(hertz) && hertz >= MIN_CLOCK_HZ && hertz <= MAX_CLOCK_HZ) return;
  const range = `from ${formatFrequency(MIN_CLOCK_HZ)} to ${formatFrequency(MAX_CLOCK_HZ)}`;
  fail(`the clock must be ${range}, not ${formatCount(hertz)} Hz`);
}

function checkRange(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  fail(`${what} must be from ${formatCount(min)} to ${formatCount(max)}, not ${formatCount(value)}`);
}

/** `base` with the given settings changed; fails if the MEC could not drive such a board. */
export function makeBoard(settings: Partial<Board> = {}, base: Board = DEFAULT_BOARD): Board {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const board: Board = { ...base, ...Object.fromEntries(given) };
  checkSize("RAM", board.ramSize, MIN_RAM_SIZE, MAX_RAM_SIZE);
  checkSize("PROM", board.promSize, MIN_PROM_SIZE, MAX_PROM_SIZE);
  checkClock(board.clockHz);
  checkRange("RAM read wait states", board.ramReadWaitStates, 0, 3);
  checkRange("RAM write wait states", board.ramWriteWaitStates, 0, 3);
  checkRange("PROM wait states", board.promWaitStates, 0, 14);
  if (![8, 40].includes(board.promWidth)) fail(`the PROM is 8 or 40 bits wide, not ${board.promWidth}`);
  return board;
}

/** The MEC's wait-state register for this board. A PROM field holds one more than its wait states. */
export function waitStateRegister(board: Board): number {
  const prom = board.promWaitStates === 0 ? 0 : board.promWaitStates + 1;
  return board.ramReadWaitStates | (board.ramWriteWaitStates << 2) | (prom << 4) | (prom << 8);
}

/** The size and width fields of the MEC's memory configuration register for this board. */
export function memorySizeFields(board: Board): number {
  const ram = Math.log2(board.ramSize / MIN_RAM_SIZE);
  const prom = Math.log2(board.promSize / MIN_PROM_SIZE);
  return (ram << 10) | (board.promWidth === 40 ? 1 << 17 : 0) | (prom << 18);
}
