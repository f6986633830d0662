import { fail } from "../base/diagnostics.js";
import { registersByName } from "../isa/registers.js";
import type { CpuState } from "./cpu/state.js";

const STATE_REGISTERS = ["pc", "npc", "psr", "y", "wim", "tbr", "fsr"] as const;

interface Accessor {
  get(): number;
  set(value: number): void;
}

/** A register by any name that the assembler takes, with or without its "%". */
export function namedRegister(state: CpuState, name: string): Accessor {
  const bare = name.replace(/^%/, "").toLowerCase();
  const field = STATE_REGISTERS.find((known) => known === bare);
  if (field) return { get: () => state[field], set: (value) => (state[field] = value) };
  const register = registersByName().get(`%${bare}`);
  if (register?.file === "integer")
    return {
      get: () => state.register(register.number),
      set: (value) => state.setRegister(register.number, value),
    };
  if (register?.file === "float")
    return {
      get: () => state.float(register.number),
      set: (value) => state.setFloat(register.number, value),
    };
  return fail(`the processor has no register '${name}'`);
}
