/** Short enough that Ctrl-C acts at once under a tracer too. */
const SHORTEST = 250_000;
/** A program can turn from translated code to polling a device at any time; this much of that is still brief. */
const LONGEST = 4_000_000;
/** The host time to aim for: a slice's end then costs nothing, and the host is still served promptly. */
const [TOO_QUICK_SECONDS, TOO_SLOW_SECONDS] = [0.002, 0.02];

/** How many busy cycles to simulate before looking at the host again. It has no effect on what the program does. */
export class Slice {
  cycles = SHORTEST;

  /** The last slice simulated `cycles` in `seconds` of host time. */
  adapt(cycles: number, seconds: number): void {
    if (seconds > TOO_SLOW_SECONDS) this.reset();
    else if (seconds < TOO_QUICK_SECONDS && cycles >= this.cycles)
      this.cycles = Math.min(2 * this.cycles, LONGEST);
  }

  /** For when the run may be about to slow down. */
  reset(): void {
    this.cycles = SHORTEST;
  }
}
