import { hexDigits } from "../../base/units.js";
import { decode } from "../../isa/decode.js";
import { rd } from "../../isa/fields.js";
import { registerName } from "../../isa/registers.js";
import type { CpuState } from "../../sim/cpu/state.js";

const CONTROL = ["y", "psr", "wim", "tbr", "fsr"] as const;
const FIRST_FLOAT = 32;
const FIRST_CONTROL = 64;

/** Says which registers an instruction changed, by comparing them with what they were. */
export class RegisterChanges {
  private before = new Int32Array(FIRST_CONTROL + CONTROL.length);
  private now = new Int32Array(this.before.length);
  private window = 0;

  constructor(private readonly state: CpuState) {}

  /** Takes the registers as they are as the start. */
  forget(): void {
    this.read(this.before);
    this.window = this.state.cwp;
  }

  /** Like "  %o1=00000005  %psr=114010e0". A move to another window only renames registers, and is not listed. */
  after(word: number): string {
    const { before, now, state } = this;
    this.read(now);
    const moved = state.cwp !== this.window;
    const written = moved && decode(word)?.category === "window" ? rd(word) : 0;
    let text = "";
    for (let index = 1; index < now.length; index++) {
      const renamed = moved && index >= 8 && index < FIRST_FLOAT;
      if (renamed ? index === written : now[index] !== before[index])
        text += `  ${nameOf(index)}=${hexDigits(now[index])}`;
    }
    [this.before, this.now, this.window] = [now, before, state.cwp];
    return text;
  }

  private read(values: Int32Array): void {
    const { state } = this;
    const window = state.cwp;
    for (let index = 0; index < FIRST_FLOAT; index++) {
      values[index] = state.register(index, window);
      values[FIRST_FLOAT + index] = state.float(index);
    }
    CONTROL.forEach((name, index) => (values[FIRST_CONTROL + index] = state[name]));
  }
}

function nameOf(index: number): string {
  if (index < FIRST_FLOAT) return registerName(index);
  return index < FIRST_CONTROL ? `%f${index - FIRST_FLOAT}` : `%${CONTROL[index - FIRST_CONTROL]}`;
}
