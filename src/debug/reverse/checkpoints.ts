import { MiB } from "../../base/units.js";
import type { Snapshot } from "../../sim/machine.js";

/** With spacing that grows with distance, this many reach back over days of simulated time. */
export const MAX_CHECKPOINTS = 64;
/** For all the memory pages that they hold. The first and the newest checkpoint are kept whatever they take. */
export const MAX_CHECKPOINT_BYTES = 96 * MiB;

/** The typed arrays in a snapshot. Snapshots share the pages that did not change between them. */
function arraysIn(value: unknown, found: ArrayBufferView[] = []): ArrayBufferView[] {
  if (ArrayBuffer.isView(value)) found.push(value);
  else if (typeof value === "object" && value !== null) {
    for (const part of Object.values(value)) arraysIn(part, found);
  }
  return found;
}

/** Snapshots of one run in bounded memory: dense around the newest, ever sparser away from it. */
export class Checkpoints {
  bytes = 0;
  /** In order of time. */
  private readonly snapshots: Snapshot[] = [];
  private readonly users = new Map<ArrayBufferView, number>();

  constructor(readonly first: Snapshot) {
    this.add(first);
  }

  get count(): number {
    return this.snapshots.length;
  }

  add(snapshot: Snapshot): void {
    const position = this.positionAfter(snapshot.cycles);
    if (this.snapshots[position - 1]?.cycles === snapshot.cycles) return;
    this.snapshots.splice(position, 0, snapshot);
    this.account(snapshot, 1);
    while (this.count > MAX_CHECKPOINTS || (this.bytes > MAX_CHECKPOINT_BYTES && this.count > 2)) {
      this.remove(this.leastUseful(snapshot));
    }
  }

  /** The latest one at or before `cycle`, or else the first. */
  before(cycle: number): Snapshot {
    return this.snapshots[Math.max(this.positionAfter(cycle) - 1, 0)];
  }

  forgetAfter(cycle: number): void {
    const kept = Math.max(this.positionAfter(cycle), 1);
    while (this.count > kept) this.remove(this.count - 1);
  }

  private positionAfter(cycle: number): number {
    const position = this.snapshots.findIndex(({ cycles }) => cycles > cycle);
    return position < 0 ? this.count : position;
  }

  /** The one that leaves the smallest gap for its distance from the newest. */
  private leastUseful(newest: Snapshot): number {
    const worth = this.snapshots.map(({ cycles }, position, all) => {
      if (position === 0 || cycles === newest.cycles) return Infinity;
      const gap = (all[position + 1]?.cycles ?? cycles) - all[position - 1].cycles;
      return gap / Math.abs(cycles - newest.cycles);
    });
    return worth.indexOf(Math.min(...worth));
  }

  private remove(position: number): void {
    this.account(this.snapshots.splice(position, 1)[0], -1);
  }

  private account(snapshot: Snapshot, change: 1 | -1): void {
    for (const array of arraysIn(snapshot)) {
      const before = this.users.get(array) ?? 0;
      if (before + change === 0) this.users.delete(array);
      else this.users.set(array, before + change);
      if (before === 0 || before + change === 0) this.bytes += change * array.byteLength;
    }
  }
}
