import { expect, it } from "vitest";
import { backtrace } from "../../src/debug/backtrace.js";
import { Places } from "../../src/debug/places.js";
import { readSystem } from "../../src/rts/system.js";
import { functions, start, startSource, tasksImage } from "./support.js";

const framesOf = ({ machine, elf }: Pick<ReturnType<typeof start>, "machine" | "elf">) =>
  backtrace(machine, new Places(machine, elf), readSystem(elf));

function names({ machine, elf }: ReturnType<typeof start>) {
  return framesOf({ machine, elf }).map(({ routine = "?", repeats, interrupted }) => {
    return `${interrupted ? "!" : ""}${routine.split("+")[0]}${repeats > 1 ? ` x${repeats}` : ""}`;
  });
}

const CALLS_INNER = "main:\n save %sp, -96, %sp; call inner; nop; ret; restore\n";

it("follows recursion through live and spilled windows", () => {
  const run = start(tasksImage());
  run.runTo("bottom");
  expect(names(run)).toEqual(["descend", "descend x10", "fast_body", "rts_begin_task"]);
});

it("gives each frame its source line", () => {
  const run = startSource(functions(`${CALLS_INNER}inner:\n nop\n here: retl; nop`));
  run.runTo("here");
  const sources = framesOf(run).map(({ source }) => source);
  expect(sources.slice(0, 2)).toEqual([
    { file: "main.s", line: 5 },
    { file: "main.s", line: 2 },
  ]);
});

it.each([
  ["a leaf", "nop; here: retl; nop"],
  ["a routine before its save", "here: save %sp, -96, %sp; ret; restore"],
  ["a routine after its save", "save %sp, -96, %sp; here: ret; restore"],
  ["a routine after its restore", "save %sp, -96, %sp; restore; retl; here: nop"],
  ["a path that skips the save", "ba here; nop; save %sp, -96, %sp; ret; restore; here: retl; nop"],
  [
    "a path past an earlier return",
    "save %sp, -96, %sp; tst %g0; be here; nop; ret; restore; here: ret; restore",
  ],
])("finds the caller of %s", (_, body) => {
  const run = startSource(functions(`${CALLS_INNER}inner:\n ${body}`));
  run.runTo("here");
  expect(names(run)).toEqual(["inner", "main", "rts_start"]);
});

it("goes from a handler's stack to the leaf that it interrupted", () => {
  const run = start(tasksImage());
  run.runTo("spin");
  run.machine.raiseInterrupt(3, run.machine.cycles + 1000);
  run.runTo("pressed");
  expect(names(run)).toEqual([
    "pressed",
    "on_press",
    "rts_interrupt",
    "!spin",
    "slow_body",
    "rts_begin_task",
  ]);
});

it("shows who called a wild address", () => {
  const run = startSource(
    functions("main:\n save %sp, -96, %sp; set 0x1000000, %g1; call %g1; nop; ret; restore"),
  );
  expect(run.machine.run().reason).toBe("crashed");
  expect(names(run).slice(1)).toEqual(["!?", "main", "rts_start"]);
});

it("ends at a frame pointer that leads nowhere", () => {
  const run = startSource(
    functions(`${CALLS_INNER}inner:\n save %sp, -96, %sp; set 0x7ffffff8, %fp; here: nop`),
  );
  run.runTo("here");
  expect(names(run)).toEqual(["inner", "main"]);
});
