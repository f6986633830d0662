import { O7, SP } from "../../isa/registers.js";
import { L0, type State } from "./state.js";
import { UNKNOWN, add, is } from "./value.js";

/** What a routine's callers need to know of it. */
export interface Exit {
  /** Past %o7: 8, or 12 after returning a structure. */
  offsets: Set<number>;
  /** Absent if all that is known is the calling convention. */
  state?: State;
  returnsTwice: boolean;
  /** How many bytes above its first %sp it stores to. Assembly may leave results in its caller's frame. */
  reach: number;
}

/** The exit of a routine that follows the calling convention and is otherwise unknown. */
export function conventionalExit(): Exit {
  return { offsets: new Set([8]), returnsTwice: false, reach: 0 };
}

/** The caller's state once a callee has come back. */
export function stateAfterCall(before: State, { state: callee, reach }: Exit): State {
  const after = before.clone();
  after.forgetAcrossCall(reach);
  for (let register = 1; register < 32; register++) {
    const value = callee?.get(register);
    if (value === undefined) {
      if (register < L0 && register !== SP) after.set(register, UNKNOWN);
    } else if (is(value, "initial")) {
      after.set(register, before.get(value.register));
    } else if (is(value, "stack")) {
      const moved = add(before.get(SP), value.offset >>> 0);
      after.set(register, value.precision === "exact" ? moved : add(moved, UNKNOWN));
    } else {
      after.set(register, is(value, "return") ? add(before.get(O7), value.offset >>> 0) : value);
    }
  }
  return after;
}
