import type { Place } from "../source/source.js";

export interface Condition {
  place: Place;
  /** No later branch may be assembled: one already was, or the whole conditional is being skipped. */
  settled: boolean;
  /** Where its `.else` is. */
  otherwise?: Place;
}

/** The open conditionals, outermost first. */
export class Conditions {
  readonly open: Condition[] = [];
  skipping = false;
  /** How many were open, with the one responsible, when skipping began. */
  private skipDepth = 0;

  get depth(): number {
    return this.open.length;
  }

  /** Opens one whose test is yet to be made; if that fails with an error, all of it is skipped. */
  push(place: Place): Condition {
    const condition = { place, settled: this.skipping };
    this.open.push(condition);
    return condition;
  }

  /** Starts a branch of the innermost conditional. `test` runs only if the branch could be taken. */
  branch(condition: Condition, test: () => boolean): boolean {
    if (!this.skipping) this.skipDepth = this.depth;
    this.skipping = true;
    if (condition.settled) return false;
    condition.settled = true;
    condition.settled = test();
    this.skipping = !condition.settled;
    return true;
  }

  closeDownTo(depth: number): void {
    this.open.length = Math.min(depth, this.open.length);
    if (this.depth < this.skipDepth) this.skipping = false;
  }
}
