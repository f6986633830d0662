/** Going back by single instructions. */
import { decode } from "../../isa/decode.js";
import { FP, SP } from "../../isa/registers.js";
import { isInterrupt } from "../../isa/traps.js";
import type { Machine } from "../../sim/machine.js";
import type { History, Journey } from "./history.js";

/** One instruction, or one trap entry, of the past. */
export interface Step {
  readonly start: number;
  readonly returnsFromTrap: boolean;
}

/** The last step that ended by `cycle`, of those that began while `mine` held. */
export function lastStep(
  machine: Machine,
  history: History,
  cycle: number,
  mine: () => boolean = () => true,
): Journey<Step | undefined> {
  const { hooks } = machine.processor;
  return history.findLast<Step>(cycle, (found) => {
    let start = machine.cycles;
    let wanted = mine();
    const ended = (returnsFromTrap: boolean): void => {
      if (wanted) found({ start, returnsFromTrap });
      start = machine.cycles;
      wanted = mine();
    };
    const removers = [
      hooks.onInstruction((_, word) => ended(decode(word)?.name === "rett")),
      hooks.onTrap(() => ended(false)),
    ];
    return () => removers.forEach((remove) => remove());
  });
}

/** Goes back to just before the latest trap. */
export function* undoLastTrap(machine: Machine, history: History): Journey<void> {
  const { hooks } = machine.processor;
  const end = yield* history.findLast<number>(machine.cycles, (found) =>
    hooks.onTrap(() => found(machine.cycles)),
  );
  const entry = yield* lastStep(machine, history, end ?? history.start);
  yield* history.goTo(entry?.start ?? history.start);
}

interface ReturnedTrap {
  readonly start: number;
  readonly type: number;
  /** Whether it returned to the instruction that it stopped, not to the next. */
  readonly retries: boolean;
}

/** The trap that has just returned here. */
function* trapThatReturned(machine: Machine, history: History): Journey<ReturnedTrap | undefined> {
  const { hooks, state } = machine.processor;
  const [cycle, here, sp] = [machine.cycles, state.pc, state.register(SP)];
  if (!(yield* lastStep(machine, history, cycle))?.returnsFromTrap) return undefined;
  const trap = yield* history.findLast<{ end: number; type: number; retries: boolean }>(cycle, (found) =>
    hooks.onTrap((type, pc, npc) => {
      const matches = (pc === here || npc === here) && state.register(FP) === sp;
      if (matches) found({ end: machine.cycles, type, retries: pc === here });
    }),
  );
  const entry = trap && (yield* lastStep(machine, history, trap.end));
  return trap && entry && { start: entry.start, type: trap.type, retries: trap.retries };
}

/** An instruction that traps and is retried meets its breakpoint twice. This goes back to its first attempt. */
export function* undoRetries(machine: Machine, history: History): Journey<void> {
  for (;;) {
    const cycle = machine.cycles;
    const trap = yield* trapThatReturned(machine, history);
    const retried = trap?.retries && !isInterrupt(trap.type);
    yield* history.goTo(retried ? trap.start : cycle);
    if (!retried) return;
  }
}

/**
 * Undoes one instruction of those that ran while `mine` held; false at the start of history. GDB
 * steps forward over traps and interrupts, so this steps back over them.
 */
export function* stepBack(machine: Machine, history: History, mine: () => boolean): Journey<boolean> {
  for (let undone = false; ;) {
    const cycle = machine.cycles;
    const trap = mine() ? yield* trapThatReturned(machine, history) : undefined;
    if (trap && (trap.retries || !undone)) {
      yield* history.goTo(trap.start);
      undone ||= !trap.retries;
    } else if (undone) {
      yield* history.goTo(cycle);
      return true;
    } else {
      const step = yield* lastStep(machine, history, cycle, mine);
      yield* history.goTo(step?.start ?? history.start);
      if (!step) return false;
      undone = true;
    }
  }
}
