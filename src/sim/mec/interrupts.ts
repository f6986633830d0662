/** The interrupt levels of the MEC's own sources. */
export const LEVEL = {
  maskedError: 1,
  uartA: 4,
  uartB: 5,
  correctedError: 6,
  uartError: 7,
  generalTimer: 12,
  realTimeClock: 13,
  watchdog: 15,
} as const;

/** The level of each external interrupt pin. */
export const PIN_LEVELS: readonly number[] = [2, 3, 10, 11, 14];

const ALL_PINS = 0x1f;
const POLARITY_SHIFT = 8;

/** In `latched`, `mask` and `forced`, bit n is level n. In the pin fields, bit n is pin n. */
interface InterruptState {
  shape: number;
  latched: number;
  mask: number;
  forced: number;
  /** Whether the test control register lets `forced` through. */
  forcing: boolean;
  pinsHigh: number;
  /** A pin that nothing has driven is inactive, whatever its polarity. */
  pinsDriven: number;
}

const AT_RESET = { shape: 0, latched: 0, mask: 0x7ffe, forced: 0, forcing: false };

/** Collects the fifteen interrupt sources, and picks the one to request. */
export class InterruptController {
  readonly state: InterruptState = { ...AT_RESET, pinsHigh: 0, pinsDriven: 0 };

  reset(): void {
    Object.assign(this.state, AT_RESET);
  }

  /** A level-triggered pin is pending for just as long as it is active. */
  get pending(): number {
    const { latched, shape, pinsDriven } = this.state;
    return pinsDriven ? latched | levelsOf(this.activePins & ~shape) : latched;
  }

  /** The highest level that is pending and not masked, or 0. */
  get request(): number {
    const { mask, forced, forcing } = this.state;
    return 31 - Math.clz32(((this.pending | (forcing ? forced : 0)) & ~mask) | 1);
  }

  isLatched(level: number): boolean {
    return (this.state.latched & (1 << level)) !== 0;
  }

  isMasked(level: number): boolean {
    return (this.state.mask & (1 << level)) !== 0;
  }

  raise(level: number): void {
    this.state.latched |= 1 << level;
  }

  clear(levels: number): void {
    this.state.latched &= ~levels;
  }

  /** A forced interrupt goes first, so that a real one at the same level is not lost. */
  acknowledge(level: number): void {
    const { state } = this;
    if (state.forcing && state.forced & (1 << level)) state.forced &= ~(1 << level);
    else this.clear(1 << level);
  }

  setShape(shape: number): void {
    const quiet = this.armedPins;
    this.state.shape = shape;
    this.latchEdges(quiet);
  }

  drivePin(pin: number, high: boolean): void {
    const { state } = this;
    const quiet = this.armedPins;
    state.pinsDriven |= 1 << pin;
    state.pinsHigh = (state.pinsHigh & ~(1 << pin)) | (Number(high) << pin);
    this.latchEdges(quiet);
  }

  private get activePins(): number {
    const { pinsHigh, pinsDriven, shape } = this.state;
    return ~(pinsHigh ^ (shape >> POLARITY_SHIFT)) & pinsDriven;
  }

  /** The edge-triggered pins that are inactive. */
  private get armedPins(): number {
    return this.state.shape & ~this.activePins & ALL_PINS;
  }

  private latchEdges(armed: number): void {
    this.state.latched |= levelsOf(armed & this.activePins & this.state.shape);
  }
}

function levelsOf(pins: number): number {
  let levels = 0;
  for (let pin = 0; pin < PIN_LEVELS.length; pin++) levels |= ((pins >> pin) & 1) << PIN_LEVELS[pin];
  return levels;
}
