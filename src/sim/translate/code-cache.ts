import { ENTRY_POINT, TRANSLATED } from "../cpu/memory.js";
import { analyse } from "./analysis.js";
import { keyOf } from "./conventions.js";
import { discover } from "./discover.js";
import type { Dispatcher } from "./dispatcher.js";
import { type EntryPoint, type Exit, emitRegion } from "./emit-region.js";
import { type Environment, type Node, type Position, Role, Route, isDelayed } from "./graph.js";

/** Beyond these the cache is emptied. They keep the host's code and records within about 80 MB. */
export const MAX_REGIONS = 1024;
const MAX_CACHED_NODES = 40_000;
const MAX_VARIANTS = 20_000;

export interface Region {
  readonly slot: number;
  readonly root: Position;
  /** It only leads back into other regions, and leaves out what they have. */
  readonly isBridge: boolean;
  readonly size: number;
  /** The addresses of the instructions that it depends on. */
  readonly addresses: ReadonlySet<number>;
  readonly entries: ReadonlyMap<Node, Entry>;
  readonly exits: readonly Exit[];
  /** How often each exit that a new translation could avoid has been taken, and all of them. */
  readonly avoidable: Map<Node, number>;
  avoidableTotal: number;
}

export interface Entry extends EntryPoint {
  readonly slot: number;
}

/** The regions translated under one environment. */
export class CodeCache {
  readonly regions: (Region | undefined)[] = [];
  private readonly entries = new Map<number, Entry>();
  private readonly regionsByAddress = new Map<number, Region[]>();
  nodeCount = 0;

  constructor(
    readonly environment: Environment,
    readonly dispatcher: Dispatcher,
  ) {}

  get isFull(): boolean {
    return (
      this.freeSlot() === MAX_REGIONS ||
      this.nodeCount > MAX_CACHED_NODES ||
      this.environment.variants.count > MAX_VARIANTS
    );
  }

  find(pc: number, variant: number): Entry | undefined {
    return this.entries.get(keyOf(pc, variant));
  }

  /** Translates from `root`. Its entries take the place of any that older regions have there. */
  add(root: Position, isBridge: boolean): void {
    const nodes = discover(this.environment, root, (at) => isBridge && this.entries.has(this.keyAt(at)));
    if (nodes[0].role === Role.Untranslatable || nodes[0].role === Role.Unexplored) return;
    const slot = this.freeSlot();
    const { module, entries, exits } = emitRegion(this.environment, analyse(nodes[0]), slot);
    this.dispatcher.install(slot, module);
    const region: Region = {
      ...{ slot, root, isBridge, exits, size: nodes.length, avoidable: new Map(), avoidableTotal: 0 },
      addresses: new Set(nodes.filter(({ role }) => role <= Role.Interpreted).map(({ at }) => at.pc)),
      entries: new Map(entries.map((entry) => [entry.node, { ...entry, slot }])),
    };
    this.regions[slot] = region;
    this.nodeCount += region.size;

    const { marks } = this.environment.memory;
    for (const address of region.addresses) {
      this.regionsByAddress.set(address, [...(this.regionsByAddress.get(address) ?? []), region]);
      marks[address >>> 2] |= TRANSLATED;
    }
    for (const entry of region.entries.values()) {
      const { at } = entry.node;
      // A key says nothing of inlined calls or of a transfer under way.
      if (at !== root && (at.frame || isDelayed(at) || at.route !== Route.Stay)) continue;
      if (this.entries.has(this.keyAt(at))) this.dispatcher.unlinkAll();
      this.entries.set(this.keyAt(at), entry);
      marks[at.pc >>> 2] |= ENTRY_POINT;
    }
  }

  drop(region: Region): void {
    this.dispatcher.remove(region.slot);
    this.regions[region.slot] = undefined;
    this.nodeCount -= region.size;
    for (const entry of region.entries.values()) {
      const key = this.keyAt(entry.node.at);
      if (this.entries.get(key) === entry) this.entries.delete(key);
    }
    for (const address of region.addresses) {
      const others = this.regionsAt(address).filter((other) => other !== region);
      this.regionsByAddress.set(address, others);
      if (others.length > 0) continue;
      this.regionsByAddress.delete(address);
      this.environment.memory.marks[address >>> 2] &= ~(TRANSLATED | ENTRY_POINT);
    }
  }

  regionsAt(address: number): readonly Region[] {
    return this.regionsByAddress.get(address) ?? [];
  }

  clear(): void {
    for (const region of this.regions) if (region) this.drop(region);
  }

  private freeSlot(): number {
    const hole = this.regions.indexOf(undefined);
    return hole < 0 ? this.regions.length : hole;
  }

  private keyAt(at: Position): number {
    return keyOf(at.pc, this.environment.variants.of(at.pipeline, isDelayed(at)));
  }
}
