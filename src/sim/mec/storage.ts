import { EXCHANGE_BASE, RAM_BASE } from "../../board/memory-map.js";
import { DIVERT_READS, DIVERT_WRITES, type Memory } from "../cpu/memory.js";
import { checkByte } from "./edac.js";
import { MAX_EXCHANGE_SIZE } from "./memory-config.js";

export interface StorageSnapshot {
  readonly exchange: Int32Array | null;
  /** Addresses and check bytes, in turn. */
  readonly damaged: readonly number[];
}

/** Where stores to RAM need the MEC's attention. The answer changes only at the boundaries. */
interface StoreGuard {
  readonly boundaries: readonly number[];
  covers(address: number): boolean;
}

const NO_GUARD: StoreGuard = { boundaries: [], covers: () => false };

/**
 * The board's memory chips, forty bits a word: the processor's RAM and PROM, the exchange memory,
 * and check bytes. Only a check byte that disagrees with its word is kept, and only such words, and
 * guarded ones, are diverted from the processor's fast path.
 */
export class Storage {
  private exchange: Int32Array | null = null;
  /** A snapshot holds `exchange` too, so it must be copied before it is written. */
  private exchangeShared = false;
  private readonly damaged = new Map<number, number>();
  /** The guarded ranges of RAM, as starts and ends in turn. */
  private guarded: readonly number[] = [];

  constructor(private readonly memory: Memory) {}

  contains(address: number): boolean {
    return this.memory.contains(address) || isExchange(address);
  }

  /** The word around `address`, unsigned. */
  word(address: number): number {
    if (!isExchange(address)) return this.memory.load(wordAddress(address));
    return (this.exchange?.[(address - EXCHANGE_BASE) >>> 2] ?? 0) >>> 0;
  }

  /** The word's check byte, if it disagrees with the data. */
  badCheckByte(address: number): number | undefined {
    return this.damaged.get(wordAddress(address));
  }

  /** Stores a word with its true check byte, or with the one given. */
  store(address: number, word: number, check?: number): void {
    const aligned = wordAddress(address);
    if (isExchange(aligned)) this.writableExchange()[(aligned - EXCHANGE_BASE) >>> 2] = word;
    else this.memory.store(aligned, 4, word);
    if (check !== undefined && check !== checkByte(word)) this.damage(aligned, check);
    else this.repair(aligned);
  }

  /** Bits 0 to 31 are data, and 32 to 39 the check byte. */
  flip(address: number, bits: readonly number[]): void {
    let word = this.word(address);
    let check = this.badCheckByte(address) ?? checkByte(word);
    for (const bit of bits) {
      if (bit < 32) word ^= 1 << bit;
      else check ^= 1 << (bit - 32);
    }
    this.store(address, word, check);
  }

  /** Takes time in proportion to how much of RAM changes sides. */
  guardStores(guard: StoreGuard = NO_GUARD): void {
    if (guard === NO_GUARD && this.guarded.length === 0) return;
    const end = RAM_BASE + this.memory.ramSize;
    const inside = [...this.guarded, ...guard.boundaries].filter((address) => address < end);
    const points = [...new Set([RAM_BASE, ...inside, end])].sort((a, b) => a - b);
    const guarded: number[] = [];
    for (let index = 1; index < points.length; index++) {
      const [from, to] = [points[index - 1], points[index]];
      const covered = guard.covers(from);
      if (covered && guarded.at(-1) === from) guarded[guarded.length - 1] = to;
      else if (covered) guarded.push(from, to);
      if (covered === this.isGuarded(from)) continue;
      if (covered) this.memory.mark(from, to, DIVERT_WRITES);
      else this.memory.unmark(from, to, DIVERT_WRITES);
    }
    this.guarded = guarded;
    for (const [address, check] of this.damaged) this.damage(address, check);
  }

  snapshot(): StorageSnapshot {
    this.exchangeShared = true;
    return { exchange: this.exchange, damaged: [...this.damaged].flat() };
  }

  restore({ exchange, damaged }: StorageSnapshot): void {
    this.exchange = exchange;
    this.exchangeShared = true;
    for (const address of this.damaged.keys()) this.repair(address);
    for (let index = 0; index < damaged.length; index += 2) this.damage(damaged[index], damaged[index + 1]);
  }

  private damage(address: number, check: number): void {
    this.damaged.set(address, check);
    if (!isExchange(address)) this.memory.mark(address, address + 4, DIVERT_READS | DIVERT_WRITES);
  }

  private repair(address: number): void {
    if (!this.damaged.delete(address)) return;
    this.memory.unmark(address, address + 4, DIVERT_READS | (this.isGuarded(address) ? 0 : DIVERT_WRITES));
  }

  private isGuarded(address: number): boolean {
    return this.guarded.findLastIndex((point) => point <= address) % 2 === 0;
  }

  private writableExchange(): Int32Array {
    if (!this.exchange) this.exchange = new Int32Array(MAX_EXCHANGE_SIZE / 4);
    else if (this.exchangeShared) this.exchange = this.exchange.slice();
    this.exchangeShared = false;
    return this.exchange;
  }
}

export function isExchange(address: number): boolean {
  return address >= EXCHANGE_BASE && address < EXCHANGE_BASE + MAX_EXCHANGE_SIZE;
}

function wordAddress(address: number): number {
  return (address & ~3) >>> 0;
}

/** The byte, half or word at `address`, out of the word around it. */
export function extract(word: number, address: number, size: number): number {
  return (word << ((address & 3) << 3)) >>> (32 - (size << 3));
}

/** `word` with the byte, half or word at `address` replaced. */
export function insert(word: number, address: number, size: number, value: number): number {
  const shift = (4 - size - (address & 3)) << 3;
  const mask = (-1 >>> (32 - (size << 3))) << shift;
  return (word & ~mask) | ((value << shift) & mask);
}
