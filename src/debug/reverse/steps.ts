/** Going back by single instructions. */
import { decode } from "../../isa/decode.js";
import { FP, SP } from "../../isa/registers.js";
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

/** The trap that has just returned here, and whether it returned to the instruction that it stopped. */
function* trapThatReturned(
  machine: Machine,
  history: History,
): Journey<{ start: number; retries: boolean } | undefined> {
  const { hooks, state } = machine.processor;
  const [cycle, here, sp] = [machine.cycles, state.pc, state.register(SP)];
  if (!(yield* lastStep(machine, history, cycle))?.returnsFromTrap) return undefined;
  const trap = yield* history.findLast<{ end: number; retries: boolean }>(cycle, (found) =>
    hooks.onTrap((_, pc, npc) => {
      const matches = (pc === here || npc === here) && state.register(FP) === sp;
      if (matches) found({ end: machine.cycles, retries: pc === here });
    }),
  );
  const entry = trap && (yield* lastStep(machine, history, trap.end));
  return trap && entry && { start: entry.start, retries: trap.retries };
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
