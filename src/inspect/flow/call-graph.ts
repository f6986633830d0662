import type { CodeImage } from "../code-image.js";
import type { Annotations } from "./annotations.js";
import type { Surroundings, Targets } from "./block.js";
import {
  type Analysis,
  type Arguments,
  type CallRequest,
  type Routine,
  analyseRoutine,
  conventionalExit,
} from "./routine.js";
import { constantsOf } from "./value.js";

/** What the analysis must know of the run time that an image uses. */
export interface KernelFacts {
  /** Words of writable memory that never change, by address. */
  fixedWords: ReadonlyMap<number, number>;
  /** As `Annotations.recursion`. */
  depths: ReadonlyMap<number, number>;
  halts(trap: number): boolean;
  /** Whether this address leads to a protected object. */
  holdsObject(address: number): boolean;
  /** The targets of a call in `caller`, given those that its code shows and its own arguments. */
  targets(caller: number, shown: Targets, callerArguments: Arguments): Targets;
  /** A call that `routine` does not make but can lead to, with the same arguments. */
  impliedCall(routine: number): { target: number; depth: number } | undefined;
}

/**
 * Limits on the contexts of one routine, which keep the time linear in the size of the code. Past
 * the first, only function pointers and protected objects tell contexts apart; past the second, nothing.
 */
const MAX_FULL_CONTEXTS = 32;
const MAX_CONTEXTS = 1024;

interface Context {
  address: number;
  arguments: Arguments;
}

interface Activation {
  /** The context without the arguments that a recursive call may vary. */
  identity: string;
  routine: Routine;
  analysis: Analysis<void>;
  /** The call that the analysis waits for: its targets to come, and those that are done. */
  waiting?: { contexts: Context[]; callees: Routine[] };
}

/** Analyses routines on demand, each once for each set of constant arguments that it is called with. */
export class CallGraph {
  private readonly routines = new Map<string, Routine>();
  private readonly contextCounts = new Map<number, number>();
  /** How many activations of each identity are being analysed. */
  private readonly active = new Map<string, number>();

  constructor(
    readonly code: CodeImage,
    readonly annotations: Annotations,
    private readonly kernel: KernelFacts,
  ) {}

  surroundings(routine: number): Surroundings {
    return {
      code: this.code,
      annotations: this.annotations,
      routine,
      halts: (trap) => this.kernel.halts(trap),
    };
  }

  /** Keeps its own stack, since call chains can be deeper than JavaScript's. */
  routine(address: number, knownArguments: Arguments = []): Routine {
    const stack: Activation[] = [];
    const root = this.enter({ address, arguments: knownArguments }, stack);
    for (let top; (top = stack.at(-1));) {
      const next = top.waiting?.contexts.pop();
      if (next) {
        top.waiting?.callees.push(this.enter(next, stack));
        continue;
      }
      const step = top.analysis.next(top.waiting?.callees);
      if (step.done) {
        stack.pop();
        this.active.set(top.identity, (this.active.get(top.identity) ?? 1) - 1);
      } else {
        const contexts = this.contextsOf(step.value, top.routine);
        top.waiting = contexts && { contexts: contexts.reverse(), callees: [] };
      }
    }
    return root;
  }

  private contextsOf({ targets, arguments: known }: CallRequest, caller: Routine): Context[] | undefined {
    return this.kernel
      .targets(caller.address, targets, caller.arguments)
      ?.filter((address) => this.code.isCode(address))
      .map((address) => ({ address, arguments: known }));
  }

  private *analyse(routine: Routine): Analysis<void> {
    const { address, arguments: known } = routine;
    yield* analyseRoutine(routine, this.surroundings(address));
    const implied = this.kernel.impliedCall(address);
    if (!implied) return;
    const callees = yield { targets: [implied.target], arguments: known };
    routine.calls.push({ address, depth: implied.depth, callees: callees ?? [], arguments: known });
  }

  private essentials(context: Context): Context {
    const matters = (value: number): boolean =>
      this.code.startsFunction(value) || this.kernel.holdsObject(value);
    const kept = context.arguments.map((value) =>
      value !== undefined && (constantsOf(value)?.some(matters) ?? true) ? value : undefined,
    );
    return { ...context, arguments: kept };
  }

  /** The routine for a context. If it is new, it is left on `stack` to be analysed. */
  private enter(wanted: Context, stack: Activation[]): Routine {
    const { address } = wanted;
    const stated = this.annotations.bounds.get(address);
    const count = this.contextCounts.get(address) ?? 0;
    const essential = this.essentials(wanted);
    const identity = keyOf(essential);
    // Recursion must come back to the same context, or it would be unrolled rather than found.
    const recursive = this.annotations.recursion.has(address) || (this.active.get(identity) ?? 0) > 0;
    let context = recursive ? essential : wanted;
    if (count >= MAX_FULL_CONTEXTS && !this.routines.has(keyOf(context))) context = essential;
    if (stated || (count >= MAX_CONTEXTS && !this.routines.has(keyOf(context)))) {
      context = { ...context, arguments: [] };
    }
    const known = this.routines.get(keyOf(context));
    if (known) return known;

    const routine: Routine = {
      address,
      arguments: context.arguments,
      frame: stated?.bytes ?? 0,
      stated: stated !== undefined,
      start: { next: [], returns: stated?.returns ?? true },
      calls: [],
      problems: [],
      exit: conventionalExit(),
    };
    this.routines.set(keyOf(context), routine);
    this.contextCounts.set(address, count + 1);
    if (stated) {
      if (!stated.returns) routine.exit.offsets.clear();
      return routine;
    }
    this.active.set(identity, (this.active.get(identity) ?? 0) + 1);
    stack.push({ identity, routine, analysis: this.analyse(routine) });
    return routine;
  }
}

function keyOf({ address, arguments: known }: Context): string {
  const parts = known.map((value) => (typeof value === "object" ? JSON.stringify(value) : (value ?? "")));
  return `${address} ${parts.join().replace(/,+$/, "")}`;
}
