import { expect, it } from "vitest";
import { StackMonitor, type StackOverflow } from "../../src/debug/stack-monitor.js";
import type { System } from "../../src/rts/system.js";
import { functions, start, startSource, tasksImage } from "./support.js";

function watch(run: ReturnType<typeof start>) {
  const overflows: StackOverflow[] = [];
  const monitor = new StackMonitor(run.machine, run.system as System, (overflow) => {
    overflows.push(overflow);
    run.machine.requestStop();
  });
  const stop = run.machine.run({ untilCycle: 200_000 });
  const reports = overflows.map(({ context, pc, needed }) => [
    context.name,
    run.symbols.describe(pc),
    needed,
  ]);
  return { stop, reports, usage: monitor.usage() };
}

/** `upper`'s stack lies just above `lower`'s, and `lower` runs first. */
const twoTasks = (body: string, options = {}) =>
  startSource(
    `.include "ravenscar.inc"
     task lower, priority=20, stack=1024, body=rest
     task upper, priority=10, stack=1024, body=body\n` +
      functions(`main:\n retl; nop
        rest:\n save %sp, -96, %sp; mov -1, %o0; call rts_delay_until; mov -1, %o1
        body:\n ${body}; call rts_exit; clr %o0`),
    options,
  );

/** The kernel's share at the top of a task's stack. */
const RESERVED = 240;

it("measures the same marks as a look at %sp after every instruction", () => {
  const run = start(tasksImage());
  const { hooks, state } = run.machine.processor;
  const seen = new Set<number>();
  hooks.onInstruction(() => state.psr & 0x20 && seen.add(run.machine.register("sp")));
  run.machine.raiseInterrupt(3, 25_000);
  const { usage, reports } = watch(run);
  expect(reports).toEqual([]);
  expect(usage.map(({ name }) => name)).toEqual(["main", "fast", "sporadic", "slow", "on_press"]);
  for (const { base, size, used } of usage) {
    expect(used).toBe(base + size - Math.min(...[...seen].filter((sp) => sp >= base && sp < base + size)));
  }
  expect(usage[1].used).toBe(RESERVED + 12 * 96);
});

it("lets a task use its stack to the last byte", () => {
  const { reports, usage } = watch(twoTasks(`save %sp, -${1024 - RESERVED}, %sp`));
  expect([reports, usage[2].used]).toEqual([[], 1024]);
});

it.each([
  ["a save", "save %sp, -792, %sp", "body", 1032],
  ["a frame that lands in the stack of the task that ran before", "save %sp, -904, %sp", "body", 1144],
  ["an add", "nop; add %sp, -800, %sp", "body+0x4", 1040],
  ["a variable frame", "mov 2000, %g1; sub %sp, %g1, %sp", "body+0x4", 2240],
  [
    "a frame so large that %sp wraps",
    "sethi %hi(1 << 30), %g1; sub %sp, %g1, %sp",
    "body+0x4",
    2 ** 30 + RESERVED,
  ],
])("reports an overflow by %s", (_, body, place, needed) => {
  expect(watch(twoTasks(body)).reports).toEqual([["upper", place, needed]]);
});

it("raises no alarm when a program moves to a stack of its own", () => {
  const own =
    "set top, %sp; save %sp, -96, %sp; restore; .pushsection .data; .balign 8; .skip 512; top: .skip 96; .popsection";
  const { stop, reports } = watch(twoTasks(own));
  expect([stop, reports]).toEqual([{ reason: "halted", status: 0 }, []]);
});

it("leaves the extended profile to raise Storage_Error", () => {
  const run = twoTasks("nop; 1: save %sp, -96, %sp; ba,a 1b", { profile: "extended" });
  const { reports, usage } = watch(run);
  expect(reports).toEqual([]);
  expect(run.output.text).toContain("Storage_Error");
  expect(usage[2].used).toBeGreaterThan(1024);
});

it("measures a program without tasks", () => {
  const { usage } = watch(startSource(functions("main:\n save %sp, -200, %sp; ret; restore")));
  expect(usage).toMatchObject([{ name: "main", used: 96 + 200 }]);
});
