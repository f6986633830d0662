import { KiB } from "../../base/units.js";
import { MIN_PROM_SIZE, MIN_RAM_SIZE } from "../../board/memory-map.js";

const RAM_PARITY = 1 << 13;
const RAM_EDAC = 1 << 14;
const PROM_WRITE = 1 << 16;
const WIDE_PROM = 1 << 17;
const EXCHANGE_PARITY = 1 << 27;
const EXCHANGE_EDAC = 1 << 28;
const EXCHANGE_EXISTS = 1 << 29;
const IO_ENABLED = 0x10;
const IO_SIZE = 0x0f;

const MIN_EXCHANGE_SIZE = 4 * KiB;
export const MAX_EXCHANGE_SIZE = 512 * KiB;
const MIN_IO_SIZE = 512;

/** What the MEC checks when it reads a word. */
export type Checking = "none" | "parity" | "edac";

/** The memory configuration, I/O configuration and wait-state registers. */
export class MemoryConfig {
  readonly state = { memory: 0, io: 0, waitStates: 0 };

  constructor(readonly promWidth: 8 | 40) {}

  reset(): void {
    this.setMemory(PROM_WRITE);
    this.state.io = 0;
    this.state.waitStates = 0xffffffff;
  }

  /** The PROM's width comes from a pin. */
  setMemory(value: number): void {
    this.state.memory = (value & ~WIDE_PROM) | (this.promWidth === 40 ? WIDE_PROM : 0);
  }

  /** Enables an I/O area at its full size. */
  enableIo(area: number): void {
    this.state.io |= (IO_ENABLED | IO_SIZE) << (8 * area);
  }

  get ramSize(): number {
    return MIN_RAM_SIZE << ((this.state.memory >> 10) & 7);
  }

  get promSize(): number {
    return MIN_PROM_SIZE << ((this.state.memory >> 18) & 7);
  }

  get exchangeSize(): number {
    const { memory } = this.state;
    return memory & EXCHANGE_EXISTS ? MIN_EXCHANGE_SIZE << ((memory >> 24) & 7) : 0;
  }

  ioSize(area: number): number {
    const field = this.state.io >> (8 * area);
    return field & IO_ENABLED ? MIN_IO_SIZE << (field & IO_SIZE) : 0;
  }

  get promWritable(): boolean {
    return (this.state.memory & PROM_WRITE) !== 0;
  }

  get ramChecking(): Checking {
    return this.checking(RAM_EDAC, RAM_PARITY);
  }

  get exchangeChecking(): Checking {
    return this.checking(EXCHANGE_EDAC, EXCHANGE_PARITY);
  }

  get promChecking(): Checking {
    return this.promWidth === 40 ? "edac" : "none";
  }

  private checking(edac: number, parity: number): Checking {
    if (this.state.memory & edac) return "edac";
    return this.state.memory & parity ? "parity" : "none";
  }
}
