// Building a machine takes longer than most tests run, so one of each kind is lent out again and again.
import type { Board } from "../../../src/board/board.js";
import type { RemoveHook } from "../../../src/sim/cpu/hooks.js";
import { tools } from "./bundled.js";

/** `counting` is the interpreter with every instruction counted. */
export type Mode = "counting" | "interpreter" | "translator";

class Rig {
  readonly machine;
  readonly counter;
  output = "";
  /** What the borrower wants undone before the next one comes. */
  readonly cleanUps: RemoveHook[] = [];
  private readonly pristine;

  constructor(board: Board, mode: Mode) {
    this.machine = new tools.Machine({ board, engine: mode === "translator" ? mode : "interpreter" });
    this.counter = mode === "counting" ? new tools.ExecutionCounter(this.machine) : undefined;
    this.machine.onOutput("A", (byte) => (this.output += String.fromCharCode(byte)));
    this.pristine = this.machine.snapshot();
  }

  reset() {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    this.machine.restore(this.pristine);
    this.output = "";
  }
}

const rigs = new Map<string, Rig>();

/** A machine as new. Whoever last borrowed one for the same purpose must have finished with it. */
export function borrowRig(board: Board, mode: Mode, purpose: string) {
  const key = JSON.stringify([board, mode, purpose]);
  const rig = rigs.get(key) ?? new Rig(board, mode);
  rigs.set(key, rig);
  rig.reset();
  return rig;
}

export function returnRigs() {
  for (const rig of rigs.values()) rig.reset();
}
