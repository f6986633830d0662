// A test program on the simulator.
import { expect } from "vitest";
import { programOf } from "../../../src/loader/elf-image.js";
import { readOccurrence } from "../../../src/rts/last-chance.js";
import { LiveState } from "../../../src/rts/live-state.js";
import { Machine } from "../../../src/sim/machine.js";
import type { Stop } from "../../../src/sim/stop.js";
import { countCoverage } from "./coverage.js";
import { linkProgram, type LinkSettings, type Variant } from "./link.js";

export { KERNELS, type Variant, VARIANTS } from "./link.js";

/** No test is busy for so long; one that is has hung. */
const BUSY_CYCLES = 5_000_000;

interface Settings extends LinkSettings {
  /** A label to stop at. */
  until?: string;
}

export class Target {
  readonly machine;
  readonly live;
  readonly system;
  readonly symbols;
  output = "";
  stop: Stop = { reason: "time" };
  private readonly probed = new Set<number>();
  private goal = -1;

  constructor({ image, board, system, symbols }: ReturnType<typeof linkProgram>, engine: "interpreter" | "translator") {
    this.system = system;
    this.symbols = symbols;
    this.machine = new Machine({ board, engine });
    this.live = new LiveState(system, (address) => this.machine.peek(address));
    this.machine.listeners.ignoresClock = () => this.live.onlyKeepsTime();
    this.machine.onOutput("A", (byte) => (this.output += String.fromCharCode(byte)));
    this.machine.load(programOf(image, "program"));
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
      this.machine.processor.hooks.probe(this.goal, (pc) => pc === this.goal && this.machine.requestStop());
    }
    this.stop = this.machine.run({ busyCycles: BUSY_CYCLES });
    if (this.stop.reason === "requested") return this;
    throw new Error(`${label} was not reached: ${JSON.stringify(this.stop)} at ${this.whereabouts()}`);
  }

  private whereabouts() {
    return `${this.symbols.describe(this.machine.register("pc"))}, having said "${this.said}" ${this.raised ?? ""}`;
  }
}

function interpret(variant: Variant, program: ReturnType<typeof linkProgram>) {
  const target = new Target(program, "interpreter");
  countCoverage(variant, program.image, target.machine);
  return target;
}

/** Loads a program, and runs none of it. */
export const start = (variant: Variant, source: string, settings: LinkSettings = {}) =>
  interpret(variant, linkProgram(variant, source, settings));

/** Runs a program to its end, on both engines, which must agree. */
export function run(variant: Variant, source: string, settings: Settings = {}) {
  const program = linkProgram(variant, source, settings);
  const [translated, interpreted] = [new Target(program, "translator"), interpret(variant, program)].map(
    (target) => (settings.until ? target.runTo(settings.until) : target.finish()),
  );
  const outcome = ({ output, stop, machine }: Target) => ({ output, stop, cycles: machine.cycles });
  expect(outcome(translated)).toEqual(outcome(interpreted));
  return interpreted;
}
