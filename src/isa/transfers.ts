import { decode } from "./decode.js";
import { CONDITION_ALWAYS, annuls, condition } from "./fields.js";

/** A branch, call or jump, which takes effect after the next instruction. */
export function isTransfer(word: number): boolean {
  const category = decode(word)?.category;
  return category === "branch" || category === "call" || category === "jump";
}

/** Whether the instruction after this one can run as its delay slot: after `ba,a` it never does. */
export function hasDelaySlot(word: number): boolean {
  const alwaysAnnuls =
    decode(word)?.category === "branch" && annuls(word) && condition(word) === CONDITION_ALWAYS;
  return isTransfer(word) && !alwaysAnnuls;
}
