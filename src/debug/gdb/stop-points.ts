import { MAX_RAM_SIZE } from "../../board/memory-map.js";
import type { RemoveHook } from "../../sim/cpu/hooks.js";
import type { Machine } from "../../sim/machine.js";

/** Far more than a person sets. It bounds what a client can make us keep. */
const MAX_STOP_POINTS = 4096;

/** The largest RAM. Marking a range takes time in proportion to it. */
const MAX_WATCHED_BYTES = MAX_RAM_SIZE;

/** By the type in a `Z` packet. The two kinds of breakpoint are the same here: neither touches memory. */
const KINDS = ["break", "break", "watch", "rwatch", "awatch"] as const;

export interface Hit {
  readonly kind: (typeof KINDS)[number];
  readonly address: number;
}

/** A debugger's breakpoints and watchpoints. */
export class StopPoints {
  private listener: ((hit: Hit) => void) | undefined;
  private readonly removers = new Map<string, RemoveHook>();

  constructor(private readonly machine: Machine) {}

  /** Hits are ignored while nobody listens. */
  listen(listener: (hit: Hit) => void): RemoveHook {
    this.listener = listener;
    return () => (this.listener = undefined);
  }

  add(type: number, address: number, length: number): boolean {
    const { hooks } = this.machine.processor;
    const key = keyOf(type, address, length);
    const kind = KINDS[type];
    if (this.removers.has(key)) return true;
    if (this.removers.size === MAX_STOP_POINTS) return false;
    if (kind === "break") {
      if (address % 4 !== 0) return false;
      const remove = hooks.probe(address, () => this.listener?.({ kind, address }));
      this.removers.set(key, remove);
    } else {
      if (length > MAX_WATCHED_BYTES) return false;
      const range = {
        start: address,
        end: address + length,
        reads: kind !== "watch",
        writes: kind !== "rwatch",
      };
      // GDB finds the watchpoint by an address inside it, and a wide access may start before it.
      const remove = hooks.watch(range, (at) => this.listener?.({ kind, address: Math.max(at, address) }));
      this.removers.set(key, remove);
    }
    return true;
  }

  remove(type: number, address: number, length: number): void {
    this.removers.get(keyOf(type, address, length))?.();
    this.removers.delete(keyOf(type, address, length));
  }

  clear(): void {
    for (const remove of this.removers.values()) remove();
    this.removers.clear();
  }

  breaksAt(address: number): boolean {
    return this.removers.has(keyOf(0, address, 0)) || this.removers.has(keyOf(1, address, 0));
  }
}

function keyOf(type: number, address: number, length: number): string {
  return `${type},${address},${KINDS[type] === "break" ? 0 : length}`;
}
