// Calls the support library's routines one at a time, on the interpreter.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "../../support/files.js";
import { start } from "../harness/target.js";

const FOLDER = join(ROOT, "rts-sources/support");
const SOURCES = readdirSync(FOLDER).map((name) => readFileSync(join(FOLDER, name), "utf8"));

/** For each routine, the most cycles that its header promises, if it gives a number. */
const PROMISES = new Map<string, number>();
for (const source of SOURCES) {
  let promise = Infinity;
  for (const [, cycles, name] of source.matchAll(
    /^! +Cycles +(.*)|^\t(?:function|entry_point|checked_multiply64) ([\w.]+)/gm,
  )) {
    if (name) PROMISES.set(name, promise);
    else promise = Number(/^at most (\d+)(;|:|$)/.exec(cycles)?.[1] ?? Infinity);
  }
}

const REGISTER_ARGUMENTS = 6;
/** Where the seventh argument goes, from %sp. */
const STACK_ARGUMENTS = 92;

export class Library {
  private readonly target;
  private readonly start;
  /** The address of 4 KiB of free memory, aligned to 8. */
  readonly memory;
  /** What the latest call printed. */
  output = "";

  constructor(extra = "") {
    this.target = start(
      "zfp",
      `proc main
      ready: nop; nop; returned: nop
      __gnat_raise_overflow: do rts_raise, rts_constraint_error
        .word ${[...PROMISES.keys()].join(", ")}, memory
        .global __gnat_raise_overflow
        .bss; .balign 8; memory: .skip 4096
        ${extra}`,
    ).runTo("ready");
    this.memory = this.target.address("memory");
    this.machine.onOutput("A", (byte) => (this.output += String.fromCharCode(byte)));
    this.start = this.target.machine.snapshot();
  }

  get machine() {
    return this.target.machine;
  }

  /** Gives %o0 and %o1, unsigned. */
  call(name: string, ...args: number[]) {
    this.enter(name, args);
    const before = this.machine.cycles;
    this.target.runTo("returned");
    const cycles = this.machine.cycles - before;
    if (cycles > (PROMISES.get(name) ?? Infinity))
      expect.fail(`${name}(${args.join()}) took ${cycles} cycles`);
    return [0, 1].map((n) => this.machine.register(`o${n}`) >>> 0);
  }

  /** For a call that does not return. */
  ending(name: string, ...args: number[]) {
    this.enter(name, args);
    const { stop, raised } = this.target.finish();
    this.machine.restore(this.start);
    return { stop, raised };
  }

  write(address: number, data: string | Iterable<number>) {
    const bytes = typeof data === "string" ? Buffer.from(`${data}\0`, "latin1") : data;
    [...bytes].forEach((byte, at) => this.machine.poke(address + at, byte, 1));
    return address;
  }

  read(address: number, length: number) {
    return Uint8Array.from({ length }, (_, at) => this.machine.peek(address + at, 1) ?? 0);
  }

  string(address: number) {
    let text = "";
    for (let byte; (byte = this.machine.peek(address + text.length, 1));) text += String.fromCharCode(byte);
    return text;
  }

  private enter(name: string, args: number[]) {
    const { machine, target } = this;
    this.output = "";
    args.forEach((value, n) => {
      if (n < REGISTER_ARGUMENTS) machine.setRegister(`o${n}`, value);
      else machine.poke(machine.register("sp") + STACK_ARGUMENTS + 4 * (n - REGISTER_ARGUMENTS), value);
    });
    machine.setRegister("o7", target.address("ready"));
    target.jump(target.address(name));
  }
}

/** One that is made when a test first needs it. */
export function lazyLibrary(extra?: string) {
  let library: Library | undefined;
  return () => (library ??= new Library(extra));
}
