import { expect, it } from "vitest";
import { History } from "../../../src/debug/reverse/history.js";
import { lastInstructions } from "../../../src/debug/trace/last-instructions.js";
import { Tracer } from "../../../src/debug/trace/tracer.js";
import { functions, start, startSource, tasksImage } from "../support.js";

function trace(run: ReturnType<typeof start>, only?: string) {
  const lines: string[] = [];
  const symbol = only === undefined ? undefined : run.symbols.find(only);
  const ranges = symbol && [{ start: symbol.value, end: symbol.value + symbol.size }];
  new Tracer(run.machine, run.symbols, (line) => lines.push(line), ranges).start();
  return lines;
}

/** The columns of main's lines, with cycles counted from its first. */
function columnsOf(body: string) {
  const run = startSource(functions(`main:\n ${body}; retl; nop`));
  const lines = trace(run, "main");
  run.machine.run();
  const rows = lines.map((line) => line.trim().split(/ {2,}/));
  return rows.map(([cycle, , ...rest]) => [Number(cycle) - Number(rows[0][0]), ...rest]);
}

it("shows cycle, symbol, instruction and what changed", () => {
  expect(columnsOf("mov 5, %o1; st %o1, [%sp]; ld [%sp], %f3; wr %o1, %y").slice(0, 4)).toEqual([
    [0, "main", "mov 5, %o1", "%o1=00000005"],
    [1, "main+0x4", "st %o1, [%sp]"],
    [4, "main+0x8", "ld [%sp], %f3", "%f3=00000005"],
    [6, "main+0xc", expect.stringContaining("%y"), "%y=00000005"],
  ]);
});

it("does not list the registers that a save only renames", () => {
  const [, , , ...changes] = columnsOf("save %sp, -96, %sp; restore")[0];
  expect(changes.map((change) => String(change).split("=")[0])).toEqual(["%sp", "%psr"]);
});

it("shows a trap, and leaves out an annulled slot", () => {
  const instructions = columnsOf("ba,a 1f; mov 1, %o1; 1: ta 3").map((row) => row[2]);
  expect(instructions.slice(0, 3)).toEqual(["ba,a main+0x8", "-- trap_instruction_3", "retl"]);
});

it("limited to a function, gives just that function's lines of the whole trace", () => {
  const [whole, limited] = [undefined, "descend"].map((only) => {
    const run = start(tasksImage());
    const lines = trace(run, only);
    run.machine.run({ untilCycle: 15_000 });
    return lines;
  });
  expect(limited.length).toBeGreaterThan(80);
  expect(limited).toEqual(whole.filter((line) => /^ *\d+ {2}\w{8} {2}descend/.test(line)));
});

it("makes the last instructions by replay, and leaves the machine as it was", () => {
  const traced = start(tasksImage());
  const lines = trace(traced);
  traced.machine.run({ untilCycle: 12_000 });

  const { machine, symbols, output } = start(tasksImage());
  const history = new History(machine);
  machine.run({ untilCycle: 12_000 });
  expect(lastInstructions(machine, history, symbols, 900)).toEqual(lines.slice(-900));
  expect([machine.snapshot(), output.text]).toEqual([traced.machine.snapshot(), "."]);
});

it("dates the first instruction after a sleep by the waking", () => {
  const run = startSource(functions("main:\n clr %o0; set 50000, %o1; ba rts_delay_until; nop"));
  const lines = trace(run);
  run.machine.run();
  const cycles = lines.map((line) => parseInt(line));
  const woken = cycles.findIndex((cycle) => cycle > 40_000);
  const interrupt = lines.findIndex((line) => line.includes("-- interrupt_level_12"));
  expect(lines[woken]).toContain("rts_idle");
  expect(cycles.slice(woken, interrupt + 1)).toEqual(
    cycles.slice(woken, interrupt + 1).map((_, index) => cycles[woken] + index),
  );
  expect(woken).toBeLessThan(interrupt);
});
