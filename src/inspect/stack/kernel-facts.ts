// What the code of the run time does not show: the analysis reads the kernel like any other code,
// but cannot see what the descriptors hold or where an exception goes. Services, traps and context
// switches need no facts, as they put nothing on a stack.
import type { SymbolIndex } from "../../elf/symbol-index.js";
import {
  ENTRY_RUNNERS,
  HALTING_TRAPS,
  LOCK,
  OPERATIONS,
  type Operation,
  TRY,
  UNLOCK,
} from "../../rts/routines.js";
import type { ProtectedObject, System } from "../../rts/system.js";
import type { LockingRules } from "../ceilings/violations.js";
import type { Targets } from "../flow/block.js";
import type { KernelFacts } from "../flow/call-graph.js";
import type { Arguments } from "../flow/routine.js";

export const NO_KERNEL: KernelFacts = {
  fixedWords: new Map(),
  depths: new Map(),
  halts: () => false,
  holdsObject: () => false,
  operates: () => false,
  targets: (_, shown) => shown,
  impliedCall: () => undefined,
};

/** The run time of a language fills in its objects as it starts, and the build may not have seen how. */
function entryIsUnknown({ ceiling, barrier, entry }: ProtectedObject): boolean {
  return entry === undefined && (barrier !== undefined || ceiling === undefined);
}

export class RunTimeKernel implements KernelFacts, LockingRules {
  readonly fixedWords = new Map<number, number>();
  readonly depths = new Map<number, number>();
  readonly objects: Map<number, ProtectedObject>;
  readonly operations = new Map<number, Operation>();
  private readonly proxies: Set<number | undefined>;
  /** The start of each variable that a descriptor is a part of. */
  private readonly holders = new Set<number>();

  constructor(
    private readonly system: System,
    private readonly symbols: SymbolIndex,
  ) {
    this.objects = new Map(system.objects.map((object) => [object.descriptor, object]));
    this.proxies = new Set(ENTRY_RUNNERS.map((name) => symbols.addressOf(name)));
    for (const [operation, names] of Object.entries(OPERATIONS)) {
      for (const address of names.flatMap((name) => symbols.addressOf(name) || [])) {
        this.operations.set(address, operation as Operation);
      }
    }
    for (const object of system.objects) {
      this.holders.add(symbols.at(object.descriptor)?.symbol.value ?? object.descriptor);
      if (object.entry !== undefined || entryIsUnknown(object)) continue;
      this.fixedWords.set(object.descriptor + system.layout.constant("OBJECT_WAITER"), 0);
    }
    // Each call of rts_unlock but the innermost is serving an object of its own, which is locked.
    const unlock = symbols.addressOf(UNLOCK);
    if (unlock) this.depths.set(unlock, system.objects.filter(({ entry }) => entry !== undefined).length + 1);
  }

  operates(routine: number): boolean {
    return this.proxies.has(routine) || (this.operations.get(routine) ?? "fail") !== "fail";
  }

  halts(trap: number): boolean {
    return HALTING_TRAPS.includes(trap);
  }

  holdsObject(address: number): boolean {
    return this.holders.has(this.symbols.at(address)?.symbol.value ?? address);
  }

  targets(caller: number, shown: Targets, [object]: Arguments): Targets {
    // See `impliedCall`.
    if (caller === this.symbols.addressOf(TRY)) return [];
    if (shown || !this.proxies.has(caller)) return shown;
    const served = typeof object === "number" ? [this.objects.get(object)] : this.system.objects;
    const known = served.every((each) => each !== undefined && !entryIsUnknown(each));
    return known ? [...new Set(served.flatMap((each) => each?.entry ?? []))] : undefined;
  }

  /**
   * An exception is caught in rts_try, which unlocks the objects that were locked since. Which
   * those are is known where they are locked, and the stack is at least as deep there.
   */
  impliedCall(routine: number): ReturnType<KernelFacts["impliedCall"]> {
    const target = this.symbols.addressOf(UNLOCK);
    const catches = routine === this.symbols.addressOf(LOCK) && this.symbols.find(TRY);
    return catches && target ? { target, depth: this.system.layout.constant("FRAME") } : undefined;
  }
}
