// A test program on the simulator.
import { programOf } from "../../../src/loader/elf-image.js";
import { readOccurrence } from "../../../src/rts/last-chance.js";
import { LiveState } from "../../../src/rts/live-state.js";
import type { Stop } from "../../../src/sim/stop.js";
import { addCoverage, measuringCoverage } from "./coverage.js";
import { linkProgram, type LinkSettings, type Variant } from "./link.js";
import { borrowRig, type Mode } from "./rig.js";

export { KERNELS, type Variant, VARIANTS } from "./link.js";

/** No test is busy for so long; one that is has hung. */
const BUSY_CYCLES = 5_000_000;

export class Target {
  readonly machine;
  readonly live;
  readonly system;
  readonly symbols;
  stop: Stop = { reason: "time" };
  private readonly rig;
  private readonly probed = new Set<number>();
  private goal = -1;

  constructor(
    variant: Variant,
    { image, board, system, symbols }: ReturnType<typeof linkProgram>,
    mode: Mode,
    purpose = "start",
  ) {
    this.system = system;
    this.symbols = symbols;
    this.rig = borrowRig(board, mode, purpose);
    const { machine, counter, cleanUps } = this.rig;
    this.machine = machine;
    this.live = new LiveState(system, (address) => machine.peek(address));
    machine.listeners.ignoresClock = () => this.live.onlyKeepsTime();
    machine.load(programOf(image, "program"));
    if (counter) cleanUps.push(() => addCoverage(variant, image, counter));
  }

  get output() {
    return this.rig.output;
  }

  set output(text) {
    this.rig.output = text;
  }

  /** The output without its last space. */
  get said() {
    return this.output.trim();
  }

  get occurrence() {
    return readOccurrence(this.system, (address) => this.machine.peek(address));
  }

  get raised() {
    return this.occurrence && `${this.occurrence.exception}: ${this.occurrence.message}`;
  }

  get states() {
    return Object.fromEntries(this.live.tasks.map((task) => [task.name, this.live.stateOf(task).state]));
  }

  address(name: string) {
    const address = this.symbols.addressOf(name);
    if (address === undefined) throw new Error(`there is no symbol ${name}`);
    return address;
  }

  words(name: string, count: number) {
    const start = this.address(name);
    const words: number[] = [];
    for (let n = 0; n < count; n++) words.push(this.machine.peek(start + 4 * n) ?? 0);
    return words;
  }

  setWord(name: string, value: number, offset = 0) {
    this.machine.poke(this.address(name) + offset, value);
  }

  probe(address: number, callback: (pc: number) => void) {
    this.rig.cleanUps.push(this.machine.processor.hooks.probe(address, callback));
  }

  watchWrites(start: number, end: number, callback: (address: number) => void) {
    this.rig.cleanUps.push(
      this.machine.processor.hooks.watch({ start, end, reads: false, writes: true }, callback),
    );
  }

  jump(address: number) {
    this.machine.setRegister("pc", address);
    this.machine.setRegister("npc", address + 4);
    return this;
  }

  finish() {
    this.goal = -1;
    this.stop = this.machine.run({ busyCycles: BUSY_CYCLES });
    if (this.stop.reason === "time") throw new Error(`it hangs at ${this.whereabouts()}`);
    return this;
  }

  runTo(label: string) {
    this.goal = this.address(label);
    if (!this.probed.has(this.goal)) {
      this.probed.add(this.goal);
      this.probe(this.goal, (pc) => pc === this.goal && this.machine.requestStop());
    }
    this.stop = this.machine.run({ busyCycles: BUSY_CYCLES });
    if (this.stop.reason === "requested") return this;
    throw new Error(`${label} was not reached: ${JSON.stringify(this.stop)} at ${this.whereabouts()}`);
  }

  private whereabouts() {
    return `${this.symbols.describe(this.machine.register("pc"))}, having said "${this.said}" ${this.raised ?? ""}`;
  }
}

const usualMode = () => (measuringCoverage() ? "counting" : "interpreter");

/** Loads a program, and runs none of it. The target is good until the next `start`. */
export const start = (variant: Variant, source: string, settings?: LinkSettings) =>
  new Target(variant, linkProgram(variant, source, settings), usualMode());

/** Runs a program to its end. The target is good until the next `run`. */
export const run = (variant: Variant, source: string, settings?: LinkSettings) =>
  new Target(variant, linkProgram(variant, source, settings), usualMode(), "run").finish();
