import { LiveState, type TaskState } from "../rts/live-state.js";
import type { System } from "../rts/system.js";
import type { Machine } from "../sim/machine.js";

export function liveStateOf(machine: Machine, system: System): LiveState {
  return new LiveState(system, (address) => machine.peek(address));
}

/** Without `timeTo`, which puts the rest of a delay into words, no delay will end. */
export function stateInWords(task: TaskState, timeTo?: (until: bigint) => string): string {
  if (task.state === "waiting" && task.on !== undefined) return `waiting on ${task.on}`;
  if (task.state !== "delayed") return task.state;
  return timeTo && task.until !== undefined
    ? `delayed for another ${timeTo(task.until)}`
    : "delayed for ever";
}
