import type { CodeImage } from "../code-image.js";
import type { Annotations } from "./annotations.js";
import type { Surroundings, Targets } from "./block.js";
import { conventionalExit } from "./exit.js";
import { type Arguments, type CallRequest, type Routine, analyseRoutine } from "./routine.js";
import { ARGUMENT_REGISTERS } from "./state.js";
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
  /** Whether this routine locks, unlocks or blocks. */
  operates(routine: number): boolean;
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

/** Work that hands on the analysis of each routine that it needs, and is resumed when that is done. */
type Task<Result> = Generator<Task<void>, Result, void>;

function keyOf(address: number, known: Arguments): string {
  if (known.every((value) => value === undefined)) return String(address);
  const parts = known.map((value) => (typeof value === "object" ? JSON.stringify(value) : (value ?? "")));
  return `${address} ${parts.join().replace(/,+$/, "")}`;
}

/** Analyses routines on demand: once for any arguments, and again for constant ones that could matter. */
export class CallGraph {
  private readonly routines = new Map<string, Routine>();
  private readonly contextCounts = new Map<number, number>();
  /** The routines being analysed, without the arguments that a recursive call may vary. */
  private readonly active = new Set<string>();
  /** Routines that take no stack and hold no surprise, so that it does not matter whether they are called. */
  private readonly trivial = new Set<Routine>();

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

  /** Keeps its own stack of tasks, since call chains can be deeper than JavaScript's. */
  routine(address: number, known: Arguments = []): Routine {
    const root = this.find(address, known);
    for (let step = root.next(); ; step = root.next()) {
      if (step.done) return step.value;
      for (let stack = [step.value], top; (top = stack.at(-1));) {
        const next = top.next();
        if (next.done) stack.pop();
        else stack.push(next.value);
      }
    }
  }

  private essentials(known: Arguments): Arguments {
    const matters = (value: number): boolean =>
      this.code.startsFunction(value) || this.kernel.holdsObject(value);
    return known.map((value) =>
      value !== undefined && (constantsOf(value)?.some(matters) ?? true) ? value : undefined,
    );
  }

  private *find(address: number, given: Arguments): Task<Routine> {
    const general = yield* this.inContext(address, []);
    const wanted = given.map((value, index) => (general.sensitive[index] ? value : undefined));
    if (wanted.every((value) => value === undefined)) return general;
    const essential = this.essentials(wanted);
    // Recursion must come back to the same context, or it would be unrolled rather than found.
    const recursive = this.annotations.recursion.has(address) || this.active.has(keyOf(address, essential));
    const count = this.contextCounts.get(address) ?? 0;
    const admits = (known: Arguments, limit: number): boolean =>
      count < limit || this.routines.has(keyOf(address, known));
    if (!recursive && admits(wanted, MAX_FULL_CONTEXTS)) return yield* this.inContext(address, wanted);
    return admits(essential, MAX_CONTEXTS) ? yield* this.inContext(address, essential) : general;
  }

  private *inContext(address: number, known: Arguments): Task<Routine> {
    const existing = this.routines.get(keyOf(address, known));
    if (existing) return existing;
    const stated = this.annotations.bounds.get(address);
    const routine: Routine = {
      address,
      arguments: known,
      frame: stated?.bytes ?? 0,
      stated: stated !== undefined,
      start: { next: [], returns: stated?.returns ?? true },
      calls: [],
      problems: [],
      exit: conventionalExit(),
      sensitive: ARGUMENT_REGISTERS.map(() => !stated),
    };
    this.routines.set(keyOf(address, known), routine);
    this.contextCounts.set(address, (this.contextCounts.get(address) ?? 0) + 1);
    if (stated?.returns === false) routine.exit.offsets.clear();
    if (!stated) yield this.analyse(routine);
    return routine;
  }

  private *calleesOf(
    { targets: shown, arguments: known }: CallRequest,
    caller: Routine,
  ): Task<Routine[] | undefined> {
    const targets = this.kernel.targets(caller.address, shown, caller.arguments);
    if (!targets) return undefined;
    const callees: Routine[] = [];
    // A language may put code of its own between the kernel and an entry, which changes the arguments.
    for (const target of targets)
      if (this.code.isCode(target)) callees.push(yield* this.find(target, shown ? known : []));
    return callees;
  }

  private *analyse(routine: Routine): Task<void> {
    const { address, arguments: known } = routine;
    const identity = keyOf(address, this.essentials(known));
    const outermost = !this.active.has(identity);
    this.active.add(identity);
    const analysis = analyseRoutine(routine, this.surroundings(address));
    for (let step = analysis.next(); !step.done;)
      step = analysis.next(yield* this.calleesOf(step.value, routine));
    const implied = this.kernel.impliedCall(address);
    if (implied) {
      const callees = [yield* this.find(implied.target, known)];
      routine.calls.push({ address, depth: implied.depth, callees, arguments: known });
    }
    if (outermost) this.active.delete(identity);
    this.judgeSensitivity(routine);
  }

  private judgeSensitivity(routine: Routine): void {
    if (this.kernel.operates(routine.address)) {
      routine.sensitive = routine.sensitive.map((_, index) => index === 0);
      return;
    }
    // Past a place that could not be followed, any argument may be read.
    if (routine.problems.length > 0) routine.sensitive.fill(true);
    else if (routine.calls.every(({ callees }) => callees.every((callee) => this.trivial.has(callee)))) {
      routine.sensitive.fill(false);
      if (routine.frame === 0) this.trivial.add(routine);
    }
  }
}
