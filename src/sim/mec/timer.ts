/** A timer's four bits of the timer control register. */
const RELOAD = 1;
const LOAD_COUNTER = 2;
const ENABLE = 4;
const LOAD_SCALER = 8;

interface TimerState {
  /** The cycle at which the timer held `counter` and `scaler`. */
  time: number;
  counter: number;
  scaler: number;
  counterReload: number;
  scalerReload: number;
  /** The `RELOAD` and `ENABLE` bits. */
  mode: number;
  /** The cycle of its next interrupt, which is one after the counter reaches zero. */
  expiry: number;
}

/**
 * The real-time clock, or the general purpose timer. Each cycle the scaler counts down, and when it
 * wraps, so does the counter. A counter at zero reloads in the next cycle. Nothing here is ticked:
 * values follow from the cycles since the last change.
 */
export class Timer {
  readonly state: TimerState;

  constructor(private readonly scalerMask: number) {
    this.state = this.initial(0);
  }

  reset(time: number): void {
    Object.assign(this.state, this.initial(time));
  }

  private initial(time: number): TimerState {
    const [counter, scaler] = [0xffffffff, this.scalerMask];
    return { time, counter, scaler, counterReload: counter, scalerReload: scaler, mode: 0, expiry: Infinity };
  }

  scalerAt(time: number): number {
    const { scaler, scalerReload, mode } = this.state;
    const elapsed = time - this.state.time;
    if (!(mode & ENABLE) || elapsed <= 0) return scaler;
    if (elapsed <= scaler) return scaler - elapsed;
    return scalerReload && scalerReload - ((elapsed - scaler - 1) % (scalerReload + 1));
  }

  counterAt(time: number): number {
    const { counter, counterReload, scalerReload, mode } = this.state;
    if (!(mode & ENABLE) || time <= this.state.time) return counter;
    const zero = this.nextZero();
    if (zero === Infinity) return 0;
    const step = scalerReload + 1;
    // The first step is longer if the scaler started above its reload value.
    if (time <= zero) return Math.min(Math.ceil((zero - time) / step), counter || counterReload);
    if (!(mode & RELOAD) || counterReload === 0) return 0;
    // The reload takes a cycle, which a scaler hides.
    const period = step === 1 ? counterReload + 1 : counterReload * step;
    const phase = (time - zero) % period;
    return phase && Math.ceil((period - phase) / step);
  }

  setCounterReload(value: number, time: number): void {
    this.advance(time);
    this.state.counterReload = value;
    this.planExpiry(time);
  }

  setScalerReload(value: number, time: number): void {
    this.advance(time);
    this.state.scalerReload = value & this.scalerMask;
    this.planExpiry(time);
  }

  /** Loads act only while the timer is enabled, and a load of the counter loads the scaler too. */
  control(bits: number, time: number): void {
    const { state } = this;
    this.advance(time);
    state.mode = bits & (RELOAD | ENABLE);
    if (!startsLoad(bits)) return this.planExpiry(time);
    const wasZero = state.counter === 0;
    this.advance(time + 1);
    state.scaler = state.scalerReload;
    if (bits & LOAD_COUNTER) state.counter = state.counterReload;
    if (state.counter === 0 && !wasZero) state.expiry = time + 2;
    else this.planExpiry(time);
  }

  /** Moves `expiry` on to the first one after `time`. */
  skipExpiries(time: number): void {
    if (this.state.expiry > time) return;
    this.advance(time - 1);
    this.state.expiry = this.nextZero() + 1;
  }

  private advance(time: number): void {
    const { state } = this;
    if (time <= state.time) return;
    const counter = this.counterAt(time);
    state.scaler = this.scalerAt(time);
    state.counter = counter;
    state.time = time;
  }

  /** A counter that is at zero at `time` has its interrupt on the way, whatever changes. */
  private planExpiry(time: number): void {
    if (this.state.expiry !== time + 1) this.state.expiry = this.nextZero() + 1;
  }

  /** The first cycle after `state.time` in which the counter falls to zero. */
  private nextZero(): number {
    const { time, counter, scaler, counterReload, scalerReload, mode } = this.state;
    if (!(mode & ENABLE)) return Infinity;
    const step = scalerReload + 1;
    if (counter > 0) return time + scaler + 1 + (counter - 1) * step;
    if (!(mode & RELOAD) || counterReload === 0) return Infinity;
    return time + 1 + (scaler || step) + (counterReload - 1) * step;
  }
}

export function startsLoad(bits: number): boolean {
  return (bits & ENABLE) !== 0 && (bits & (LOAD_COUNTER | LOAD_SCALER)) !== 0;
}
