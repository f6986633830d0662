import { STACK_HIGH, STACK_LOW } from "./layout.js";
import { type Memory, PROBED, WATCH_READS, WATCH_WRITES } from "./memory.js";
import type { CpuState } from "./state.js";

export type RemoveHook = () => void;
type Probe = (pc: number) => void;
type AccessObserver = (address: number, size: number, isWrite: boolean) => void;
type TrapObserver = (type: number, pc: number, npc: number) => void;
type InstructionObserver = (pc: number, word: number) => void;
type StackObserver = (pc: number, sp: number) => void;

interface WatchedRange {
  readonly start: number;
  /** The first address past the range. */
  readonly end: number;
  readonly reads: boolean;
  readonly writes: boolean;
}

interface Watch extends WatchedRange {
  readonly observer: AccessObserver;
}

/** Observers of one kind. The array is replaced, never changed, so one may remove itself. */
class Observers<T> {
  all: readonly T[] = [];
  count = 0;

  add(observer: T): RemoveHook {
    this.all = [...this.all, observer];
    this.count = this.all.length;
    return () => {
      this.all = this.all.filter((other) => other !== observer);
      this.count = this.all.length;
    };
  }
}

/**
 * Ways to observe a run. None changes its cycles, and none costs anything until it is used. In a
 * callback all state is exact, hooks may be added and removed, and `Processor.stop` ends the run.
 */
export class Hooks {
  readonly traps = new Observers<TrapObserver>();
  readonly instructions = new Observers<InstructionObserver>();
  private readonly watches = new Observers<Watch>();
  private readonly stacks = new Observers<StackObserver>();
  private readonly probes = new Map<number, Observers<Probe>>();

  constructor(
    private readonly state: CpuState,
    private readonly memory: Memory,
  ) {
    this.setStackRange(0, 0xffffffff);
  }

  /**
   * Calls `probe` before each execution of the instruction at `address`, but not for an annulled
   * one. If the probe stops the run, the instruction is not executed; the next run starts with it,
   * and does not call the probes again. An instruction that traps and is retried executes twice.
   */
  probe(address: number, probe: Probe): RemoveHook {
    const probes = this.probes.get(address) ?? new Observers<Probe>();
    this.probes.set(address, probes);
    this.memory.mark(address, address + 4, PROBED);
    const remove = probes.add(probe);
    return () => {
      remove();
      if (probes.all.length > 0 || this.probes.get(address) !== probes) return;
      this.probes.delete(address);
      this.memory.unmark(address, address + 4, PROBED);
    };
  }

  /** Calls `observer` after each instruction whose load or store overlaps the range. */
  watch(range: WatchedRange, observer: AccessObserver): RemoveHook {
    const remove = this.watches.add({ ...range, observer });
    this.markWatched(range);
    return () => {
      remove();
      this.memory.unmark(range.start, range.end, WATCH_READS | WATCH_WRITES);
      for (const other of this.watches.all) this.markWatched(other);
    };
  }

  /**
   * Calls `observer` after each entry to a trap or interrupt, with the place it was taken from.
   * Traps are then interpreted. The trap that causes error mode is not entered.
   */
  onTrap(observer: TrapObserver): RemoveHook {
    return this.traps.add(observer);
  }

  /**
   * Calls `observer` after each completed instruction, with its cycles and those of a slot that it
   * annuls already charged. Everything is then interpreted.
   */
  onInstruction(observer: InstructionObserver): RemoveHook {
    return this.instructions.add(observer);
  }

  /** Calls `observer` after a `save` or an arithmetic instruction sets %sp outside its range. */
  onStackRangeLeft(observer: StackObserver): RemoveHook {
    return this.stacks.add(observer);
  }

  /** Both ends are inside the range. Changing it is cheap. */
  setStackRange(low: number, high: number): void {
    this.state.words[STACK_LOW >> 2] = low;
    this.state.words[STACK_HIGH >> 2] = high;
  }

  /** Of those that an instruction which leaves %sp alone may concern. */
  get observerCount(): number {
    return this.instructions.count + this.watches.count;
  }

  isProbed(pc: number): boolean {
    return this.probes.has(pc);
  }

  callProbes(pc: number): void {
    for (const probe of this.probes.get(pc)?.all ?? []) probe(pc);
  }

  callWatches(address: number, size: number, reads: boolean, writes: boolean): void {
    for (const watch of this.watches.all) {
      if (address >= watch.end || address + size <= watch.start) continue;
      if (writes && watch.writes) watch.observer(address, size, true);
      else if (reads && watch.reads) watch.observer(address, size, false);
    }
  }

  checkStack(pc: number, sp: number): void {
    const { words } = this.state;
    if (sp >= words[STACK_LOW >> 2] >>> 0 && sp <= words[STACK_HIGH >> 2] >>> 0) return;
    for (const observer of this.stacks.all) observer(pc, sp);
  }

  private markWatched({ start, end, reads, writes }: WatchedRange): void {
    this.memory.mark(start, end, (reads ? WATCH_READS : 0) | (writes ? WATCH_WRITES : 0));
  }
}
