import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readElf } from "../../src/elf/read.js";
import { StackAnalyser } from "../../src/inspect/stack/analyse.js";
import { loadProgram } from "../../src/loader/load.js";
import { StackMonitor } from "../../src/debug/stack-monitor.js";
import { readSystem } from "../../src/rts/system.js";
import { Machine } from "../../src/sim/machine.js";
import { buildImage } from "../support/build.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { gcc } from "../support/peers.js";

export const INCLUDE = join(ROOT, "rts-sources/include");

export function present<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new Error("a value is missing");
  return value;
}

/** `fn NAME` ... `end NAME` is a routine with a type and size; `frame N` and `leave` open and close a window. */
const MACROS = String.raw`
  .include "stack-bounds.inc"
  .macro fn name; .text; .global \name; .type \name, #function; \name:; .endm
  .macro end name; .size \name, . - \name; .endm
  .macro frame bytes; save %sp, -\bytes, %sp; .endm
  .macro leave; ret; restore; .endm
  .macro do routine, argument=0; set \argument, %o0; call \routine; nop; .endm
  .macro plain name, bytes; fn \name; frame \bytes; leave; end \name; .endm
  .macro forever; 9: ba 9b; nop; .endm
  .macro unknown register; sethi %hi(variable), \register; ld [\register + %lo(variable)], \register; .endm
  .data; .balign 4; variable: .word 0; .text
`.replaceAll("; ", "\n");

/** Assembly without the run time. All of it is kept. */
export function bareImage(source: string) {
  return readElf(
    buildImage({ "a.s": MACROS + source }, { runtime: false, entry: "main", includePaths: [INCLUDE] }),
    "a",
  );
}

export const boundOf = (source: string) => new StackAnalyser(bareImage(source)).routinesNamed("main")[0];

/** The source of a system, with a `main` that returns unless it has its own. */
export function system(source: string) {
  const main = /fn main\b/.test(source) ? "" : "fn main; retl; clr %o0; end main";
  return { "a.s": `.include "ravenscar.inc"\n${MACROS}\n${source}\n${main}\n` };
}

/** GCC's assembly for a C source, and the frames that GCC says it has made. */
export function compile(source: string, level: string) {
  const folder = scratchFolder({ "a.c": source });
  const flags = ["-S", "-g1", "-w", "-nostdinc", "-iwithprefix", "include", "-I", INCLUDE, "-fstack-usage"];
  gcc([...flags, "-fno-asynchronous-unwind-tables", `-O${level}`, "a.c"], folder);
  const rows = readFileSync(join(folder, "a.su"), "utf8").matchAll(/:([\w.]+)\t(\d+)/g);
  const frames = Object.fromEntries([...rows].map(([, name, bytes]) => [name, Number(bytes)]));
  return { assembly: readFileSync(join(folder, "a.s"), "utf8"), frames };
}

/** Runs an image to its end. Gives each stack's bound beside what the simulator measured. */
export function boundsAndMarks(bytes: Uint8Array) {
  const image = readElf(bytes, "a");
  const machine = new Machine({ engine: "interpreter" });
  machine.load(loadProgram(bytes, "a"));
  const monitor = new StackMonitor(machine, present(readSystem(image)));
  const stop = machine.run({ untilCycle: 50_000_000 });
  const stacks = new StackAnalyser(image).stacks().map((stack) => ({
    ...stack,
    worstCase: present(stack.worstCase),
    used: present(monitor.usage().find(({ base }) => base === stack.base)).used,
  }));
  return { stop, stacks, named: (name: string) => present(stacks.find((stack) => stack.name === name)) };
}
