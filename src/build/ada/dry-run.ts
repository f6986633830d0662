/**
 * An Ada program's priorities, ceilings and interrupts may be any expressions, which its elaboration code
 * hands to the run time. So the build runs that code on the simulator, with no task started, and watches.
 */

import type { Board } from "../../board/board.js";
import type { SymbolIndex } from "../../elf/symbol-index.js";
import type { ElfFile } from "../../elf/model.js";
import { programOf } from "../../loader/elf-image.js";
import { Machine } from "../../sim/machine.js";

export interface CreatedTask {
  priority: number;
  stack: { base: number; size: number };
  body: number;
  argument: number;
}

export interface CreatedObject {
  ceiling: number;
  entry?: { barrierByte: number; barrierFunction: number; body: number };
}

export interface Elaboration {
  /** These two are by the address of the descriptor, in order of creation. */
  tasks: Map<number, CreatedTask>;
  objects: Map<number, CreatedObject>;
  handlers: { level: number; code: number; argument: number; object: number }[];
  /** How far it got: to its end, unless it crashed or took too long. */
  stoppedAt: number;
}

/** Seconds of work for an ERC32, which few elaborations need; yet polling a device that long does not hold up a build. */
const MAX_ELABORATION_CYCLES = 50_000_000;

/** These would start other work, or wait for it. */
const SKIPPED = ["rts_ada_activate", "rts_attach_handler", "rts_suspend_until_true"];
const RETL = 0x81c3e008;
const NOP = 0x01000000;
const BRANCH_ALWAYS_ANNULLED = 0x30800000;

export function nothingElaborated(): Elaboration {
  return { tasks: new Map(), objects: new Map(), handlers: [], stoppedAt: 0 };
}

/** `objectSize` is where Ada's part of a protected object starts: see ada/tasking/entries.s. */
export function dryRun(image: ElfFile, symbols: SymbolIndex, board: Board, objectSize: number): Elaboration {
  const machine = new Machine({ board });
  machine.load(programOf(image, "the trial image"));
  const { hooks } = machine.processor;
  const withRoutine = (name: string, use: (address: number) => void): void => {
    const address = symbols.addressOf(name);
    if (address !== undefined) use(address);
  };
  const onCall = (name: string, observer: (args: number[]) => void): void =>
    withRoutine(name, (address) =>
      hooks.probe(address, () => observer([0, 1, 2, 3, 4, 5, 7].map((n) => machine.register(`o${n}`) >>> 0))),
    );

  for (const name of SKIPPED) {
    withRoutine(name, (address) => {
      machine.poke(address, RETL);
      machine.poke(address + 4, NOP);
    });
  }
  withRoutine("rts_entry_call_locked", (from) =>
    withRoutine("rts_unlock", (to) =>
      machine.poke(from, BRANCH_ALWAYS_ANNULLED | (((to - from) >> 2) & 0x3fffff)),
    ),
  );

  const found = nothingElaborated();
  let latestObject = 0;
  onCall("rts_ada_create_task", ([descriptor, priority, base, size, body, argument]) => {
    found.tasks.set(descriptor, { priority, stack: { base, size }, body, argument });
  });
  onCall("rts_init_protected", ([descriptor, ceiling, barrierByte]) => {
    const [barrierFunction, body] = [4, 8].map(
      (offset) => machine.peek(descriptor + objectSize + offset) ?? 0,
    );
    found.objects.set(descriptor, {
      ceiling,
      entry: barrierByte ? { barrierByte, barrierFunction, body } : undefined,
    });
    latestObject = descriptor;
  });
  // The compiler installs an object's handlers straight after it initialises the object.
  onCall("rts_ada_install_handler", ([level, code, argument]) =>
    found.handlers.push({ level, code, argument, object: latestObject }),
  );
  onCall("adainit", (args) => {
    hooks.probe(args[args.length - 1] + 8, () => machine.requestStop());
  });

  machine.listeners.starved = (): void => machine.requestStop();
  machine.run({ busyCycles: MAX_ELABORATION_CYCLES });
  return { ...found, stoppedAt: machine.register("pc") };
}
