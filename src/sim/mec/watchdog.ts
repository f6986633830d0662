interface WatchdogState {
  /** Only in "initial" does the trap door work. In "expired" the next time-out resets the board. */
  phase: "initial" | "disabled" | "armed" | "expired";
  /** The program register: reset counter, scaler and counter. */
  program: number;
  /** System cycles for each count of the scaler. */
  tick: number;
  expiry: number;
}

/** Runs from reset. It interrupts at its time-out, and then resets the board unless it is programmed again. */
export class Watchdog {
  readonly state: WatchdogState = { phase: "disabled", program: 0xffffffff, tick: 1, expiry: Infinity };

  reset(tick: number, time: number): void {
    this.state.tick = tick;
    this.program(0xffffffff, time);
    this.state.phase = "initial";
  }

  program(value: number, time: number): void {
    this.state.phase = "armed";
    this.state.program = value;
    this.count(value & 0xffff, time);
  }

  openTrapDoor(): void {
    if (this.state.phase !== "initial") return;
    this.state.phase = "disabled";
    this.state.expiry = Infinity;
  }

  /** The counts that remain go at the new rate. */
  setTick(tick: number, time: number): void {
    const { state } = this;
    if (tick === state.tick) return;
    state.expiry = time + Math.ceil(((state.expiry - time) / state.tick) * tick);
    state.tick = tick;
  }

  /** The current scaler and counter. */
  read(time: number): number {
    const { phase, program, tick, expiry } = this.state;
    if (phase === "disabled") return program & 0xffffff;
    const step = this.scalerStep;
    const ticks = Math.max(Math.ceil((expiry - time) / tick) - 1, 0);
    return ((ticks % step) << 16) | Math.floor(ticks / step);
  }

  /** At `expiry`. */
  expire(): "interrupt" | "reset" {
    const { state } = this;
    if (state.phase === "expired") {
      state.expiry = Infinity;
      return "reset";
    }
    state.phase = "expired";
    this.count(state.program >>> 24, state.expiry);
    return "interrupt";
  }

  private get scalerStep(): number {
    return ((this.state.program >>> 16) & 0xff) + 1;
  }

  private count(counter: number, time: number): void {
    const ticks = (counter + 1) * this.scalerStep;
    this.state.expiry = time + Math.ceil(ticks * this.state.tick);
  }
}
