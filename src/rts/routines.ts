/** The routines of the run time that an analysis of linked code must know, by what they do. */

/** What a routine of the kernel does, to the object in its first argument. */
export type Operation = "lock" | "unlock" | "entry-call" | "locked-entry-call" | "block" | "fail";

export const LOCK = "rts_lock";
export const UNLOCK = "rts_unlock";
/** Catches exceptions, and unlocks the objects that were locked since it was called. */
export const TRY = "rts_try";
export const LAST_CHANCE_HANDLER = "last_chance_handler";

/** What the environment task runs of the program. */
export const MAIN_PROGRAMS = ["elaborate", "main"];

export const OPERATIONS: Record<Operation, string[]> = {
  lock: [LOCK],
  unlock: [UNLOCK],
  block: ["rts_delay_until", "rts_suspend_until_true", "rts_set_priority"],
  "entry-call": ["rts_entry_call"],
  "locked-entry-call": ["rts_entry_call_locked"],
  fail: ["rts_raise", "rts_raise_at", "__gnat_last_chance_handler"],
};

/** The one indirect call in each of these goes to the entry of the object that it was given in %o0. */
export const ENTRY_RUNNERS = [UNLOCK, "rts_entry_call_locked", "rts_serve_waiter", "rts_run_entry"];

/** The software traps of rts_exit and rts_last_chance. */
export const HALTING_TRAPS = [0, 0x7f];

/** Ada's run time only ever goes above a declared priority. Other users of rts_set_priority may go below. */
export function canLowerPriorities(isLinked: (routine: string) => boolean): boolean {
  return isLinked("rts_set_priority") && !isLinked("adainit");
}

/** An image names the run time's sources from the package's root. */
export function isRunTimeSource(file: string): boolean {
  return file.startsWith("rts-sources/");
}
