/** Integer registers with a fixed role. */
export const G0 = 0;
export const SP = 14;
export const O7 = 15;
export const FP = 30;
export const I7 = 31;

export const WINDOW_COUNT = 8;

/** The usual name of integer register 0 to 31: "%g1", "%sp". */
export function registerName(register: number): string {
  if (register === SP) return "%sp";
  return register === FP ? "%fp" : `%${"goli"[register >> 3]}${register & 7}`;
}

export const SPECIAL_REGISTERS = ["%y", "%psr", "%wim", "%tbr", "%fsr", "%fq", "%csr", "%cq"] as const;
export type SpecialRegister = (typeof SPECIAL_REGISTERS)[number];

export type Register =
  { file: "integer" | "float" | "coprocessor"; number: number } | { file: "special"; name: SpecialRegister };

/** Every register by every name, in lower case and with its "%". */
export function registersByName(): Map<string, Register> {
  const registers = new Map<string, Register>();
  for (let number = 0; number < 32; number++) {
    const integer: Register = { file: "integer", number };
    registers.set(`%${"goli"[number >> 3]}${number & 7}`, integer);
    registers.set(`%r${number}`, integer).set(registerName(number), integer);
    registers.set(`%f${number}`, { file: "float", number });
    registers.set(`%c${number}`, { file: "coprocessor", number });
  }
  for (const name of SPECIAL_REGISTERS) registers.set(name, { file: "special", name });
  return registers;
}
