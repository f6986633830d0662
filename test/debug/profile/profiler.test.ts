import { expect, it } from "vitest";
import { Profiler } from "../../../src/debug/profile/profiler.js";
import { ScheduleObserver } from "../../../src/debug/schedule/observer.js";
import { functions, start, startSource, tasksImage } from "../support.js";

function profile(run: ReturnType<typeof start>) {
  const observer = new ScheduleObserver(run.machine, run.system);
  const profiler = new Profiler(run.machine, run.symbols, observer);
  run.machine.run();
  const all = profiler.finish();
  observer.finish();
  const of = (name: string, task = "main") =>
    all.filter((each) => each.name === name && observer.activities[each.activity].name === task)[0];
  return { all, of, activities: observer.activities };
}

const profileOf = (text: string) => profile(startSource(functions(text)));
/** Two cycles for the load, one for its interlock and one for the add, two for the return and one for its slot. */
const LEAF = "leaf:\n ld [%sp], %o1; inc %o1; retl; nop\n";

it("gives a function the cycles of the timing rules", () => {
  const { of } = profileOf(
    `main:\n save %sp, -96, %sp; call leaf; nop; call leaf; nop; ret; restore\n${LEAF}`,
  );
  expect(of("leaf")).toMatchObject({ calls: 2, self: 14, total: 14 });
  expect(of("main")).toMatchObject({ calls: 1, self: 8, total: 22 });
});

it.each([
  ["a branch", "ba leaf; nop"],
  ["a call that restores in its slot", "save %sp, -96, %sp; call leaf; restore"],
  ["a call that takes back its link", "mov %o7, %g1; call leaf; mov %g1, %o7"],
])("counts a tail call by %s in its maker's total, and returns past it", (_, tail) => {
  const { of } = profileOf(
    `main:\n save %sp, -96, %sp; call maker; nop; nop; ret; restore\nmaker:\n ${tail}\n${LEAF}`,
  );
  expect(of("maker").total).toBe(of("maker").self + 7);
  expect(of("main").total).toBe(of("main").self + of("maker").total);
});

it("closes the frames that longjmp abandons", () => {
  const { of } = profileOf(`main:
    save %sp, -200, %sp; call setjmp; add %sp, 96, %o0; tst %o0; bne 1f; nop; call thrower; add %sp, 96, %o0
    1: call leaf; nop; ret; restore
    thrower:\n save %sp, -96, %sp; mov %i0, %o0; call longjmp; mov 1, %o1\n${LEAF}`);
  const callees = of("main").callees.map(({ callee }) => callee.name);
  // The last is the underflow trap of its `restore`, as longjmp flushes the windows.
  expect(callees).toEqual(["setjmp", "thrower", "leaf", "rts_trap_table"]);
});

it("accounts for every cycle of every task", () => {
  const run = start(tasksImage());
  run.machine.raiseInterrupt(3, 25_000);
  const { all, activities } = profile(run);
  for (const [index, { cycles }] of activities.entries()) {
    const own = all.filter(({ activity }) => activity === index);
    expect(own.reduce((sum, { self }) => sum + self, 0)).toBe(cycles);
    expect(own.reduce((sum, { asRoot }) => sum + asRoot, 0)).toBe(cycles);
  }
});

it("counts recursion once in a total, with its window traps", () => {
  const { of } = profile(start(tasksImage()));
  const traps = of("descend", "fast").callees.filter(({ callee }) => callee.name !== "descend");
  expect(of("descend", "fast").calls).toBe(8 * 11);
  expect(of("descend", "fast").total).toBe(
    traps.reduce((sum, { cycles }) => sum + cycles, of("descend", "fast").self),
  );
  expect(of("rts_window_overflow", "fast").calls).toBeGreaterThan(0);
});

it("ends a kernel call that returns straight to its caller", () => {
  const { of } = profile(start(tasksImage()));
  const callees = of("rts_delay_until", "fast").callees.map(({ callee }) => callee.name);
  expect(callees).toEqual(["rts_trap_table"]);
  expect(of("rts_lock", "fast").calls).toBe(8);
});
