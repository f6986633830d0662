import { SOFTWARE_TRAPS, TRAP } from "../isa/traps.js";
import { WINDOW_COUNT } from "./cpu/layout.js";
import type { Processor } from "./cpu/processor.js";
import { SAVED_NPC, SAVED_PC, type TakenTrap } from "./cpu/traps.js";
import type { Mec } from "./mec/mec.js";
import type { Crashed, Halted, TrapRecord } from "./stop.js";

/** RTEMS ends with its fatal error code in %g3, after these in %g1 and %g2. */
const RTEMS_EXIT = { systemCall: 1, source: 5 };

/** How the run has ended, if it has: the MEC halted the processor, or holds it with no reset to come. */
export function endingOf(mec: Mec): Halted | Crashed | undefined {
  const { halt } = mec.state;
  const heldForGood = mec.arbiter.state.power === "held" && mec.watchdog.state.expiry === Infinity;
  if (!halt && !heldForGood) return undefined;
  const { errorTrap, lastTrap, state } = mec.processor;
  if (halt && !(halt.error === "error-mode" && errorTrap))
    return { reason: "crashed", error: halt.error, detail: halt.detail ?? undefined };
  if (!errorTrap) return { reason: "crashed", error: "bus-hang", trap: lastTrap && recordOf(lastTrap, mec) };
  if (errorTrap.type === SOFTWARE_TRAPS) {
    const hasStatus = state.register(1) === RTEMS_EXIT.systemCall && state.register(2) === RTEMS_EXIT.source;
    return { reason: "halted", status: hasStatus ? state.register(3) & 0xff : 0 };
  }
  const crash = { reason: "crashed", error: "error-mode", trap: recordOf(errorTrap, mec) } as const;
  return lastTrap && isBeingHandled(lastTrap, mec.processor)
    ? { ...crash, firstTrap: recordOf(lastTrap, mec) }
    : crash;
}

function recordOf({ type, pc }: TakenTrap, mec: Mec): TrapRecord {
  const isAccess = type === TRAP.data_access_exception || type === TRAP.instruction_access_exception;
  const fault = isAccess ? mec.faults.describe(pc) : undefined;
  return fault ? { type, pc, fault } : { type, pc };
}

/** A handler keeps the return addresses in its locals. One for a window trap works up to two windows away. */
function isBeingHandled({ type, pc, npc }: TakenTrap, { state }: Processor): boolean {
  const isWindowTrap = type === TRAP.window_overflow || type === TRAP.window_underflow;
  return (isWindowTrap ? [0, 1, -1, -2] : [0]).some((distance) => {
    const window = (state.cwp + distance) & (WINDOW_COUNT - 1);
    return state.register(SAVED_PC, window) >>> 0 === pc && state.register(SAVED_NPC, window) >>> 0 === npc;
  });
}
