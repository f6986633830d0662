/** The longest delay that Node's timers take. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Host seconds, from a steady clock. */
export function hostSeconds(): number {
  return process.uptime();
}

/** Lets the run wait for the host: input, room for output, a signal, or time. */
export class Wakeup {
  private waiter: (() => void) | undefined;

  /** Something happened that a waiter's condition may depend on. */
  readonly signal = (): void => this.waiter?.();

  /** Serves the event loop until `done`, but at least once. False if `seconds` passed first. */
  async until(done: () => boolean, seconds = Infinity): Promise<boolean> {
    const deadline = hostSeconds() + seconds;
    for (;;) {
      await new Promise(setImmediate);
      const left = deadline - hostSeconds();
      if (done() || left <= 0) return done();
      await new Promise<void>((resolve) => {
        const timer = setTimeout(this.signal, Math.min(1000 * left, MAX_TIMER_MS));
        this.waiter = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }
}
