import { expect, it } from "vitest";
import { ActivityAccount } from "../../../src/debug/schedule/activity-account.js";
import { ScheduleObserver } from "../../../src/debug/schedule/observer.js";
import { MAX_RECORDED_EVENTS, ScheduleRecorder } from "../../../src/debug/schedule/recorder.js";
import { functions, start, startSource, tasksImage } from "../support.js";

function observe(run = start(tasksImage()), interruptAt = 25_000) {
  const observer = new ScheduleObserver(run.machine, run.system);
  const recorder = new ScheduleRecorder();
  observer.listen(recorder);
  run.machine.raiseInterrupt(3, interruptAt);
  run.machine.run();
  observer.finish();
  const { activities } = observer;
  const indexOf = (name: string) => activities.findIndex((activity) => activity.name === name);
  return {
    ...run,
    ...recorder.schedule,
    activities,
    indexOf,
    of: (name: string) => activities[indexOf(name)],
  };
}

it("does not change the run", () => {
  const free = start(tasksImage()).machine;
  free.raiseInterrupt(3, 25_000);
  free.run();
  expect(observe().machine.snapshot()).toEqual(free.snapshot());
});

it("gives every cycle to exactly one activity", () => {
  const { slices, activities, machine } = observe();
  expect(slices.map(({ start }) => start)).toEqual([0, ...slices.slice(0, -1).map(({ end }) => end)]);
  expect(activities.reduce((sum, { cycles }) => sum + cycles, 0)).toBe(machine.cycles);
});

it("shows who ran, in order", () => {
  const { slices, activities } = observe();
  expect(
    slices
      .slice(0, 12)
      .map(({ activity }) => activities[activity].name)
      .join(" "),
  ).toBe("idle main fast sporadic slow fast slow fast sporadic slow on_press slow");
});

it("counts releases, with the first start, and preemptions", () => {
  const { of } = observe();
  expect(of("fast")).toMatchObject({ priority: 30, activations: 9, preemptions: 0 });
  expect(of("sporadic").activations).toBe(5);
  expect(of("slow")).toMatchObject({ activations: 1, preemptions: 8, execution: null });
  expect(of("on_press")).toMatchObject({ kind: "handler", priority: 243, activations: 1, jitter: null });
});

it("measures jitter from the time that the task asked for", () => {
  const { of, slices, indexOf } = observe();
  const clockRun = start(tasksImage());
  clockRun.runTo("tick");
  const clock = ~Number(clockRun.machine.peek(0x01f80080)) >>> 0;
  const epoch = clockRun.machine.cycles - clock;
  const starts = slices.filter(({ activity }) => activity === indexOf("fast")).slice(1);
  const lateness = starts.map(({ start }, tick) => start - epoch - 10_000 * (tick + 1));
  expect(of("fast").jitter).toMatchObject({ best: Math.min(...lateness), worst: Math.max(...lateness) });
  expect(of("fast").jitter?.mean).toBeCloseTo(lateness.reduce((a, b) => a + b) / lateness.length);
});

it("counts a handler's time in the response of the task that it interrupts, but not in its execution", () => {
  const [quiet, disturbed] = [observe(), observe(undefined, observe().actions[0].start + 150)];
  const handler = disturbed.of("on_press").cycles;
  const longer = (measure: "execution" | "response") =>
    7 * ((disturbed.of("fast")[measure]?.mean ?? 0) - (quiet.of("fast")[measure]?.mean ?? 0));
  expect(longer("response") - longer("execution")).toBeCloseTo(handler);
});

it("records protected actions and FPU hand-overs", () => {
  const { actions, marks, activities } = observe();
  const named = actions.map(({ activity, object }) => `${activities[activity].name}:${object}`);
  expect(named.filter((name) => name === "fast:shared")).toHaveLength(8);
  expect(named).toContain("on_press:button");
  const owners = marks.filter(({ kind }) => kind === "fpu").map(({ activity }) => activities[activity].name);
  expect(owners.slice(0, 4)).toEqual(["slow", "fast", "slow", "fast"]);
});

it("takes a delay until a time long past as a yield, not as a late release", () => {
  const body =
    "save %sp, -96, %sp; mov 50, %l0; 1: clr %o0; call rts_delay_until; clr %o1; deccc %l0; bne 1b; nop";
  const { of } = observe(startSource(functions(`main:\n ${body}; ret; restore`)), 1e9);
  expect(of("main").jitter?.worst).toBeLessThan(400);
});

it("measures a delay that is ended early from its release, and later ones from their times", () => {
  const account = new ActivityAccount(0, { name: "main", kind: "task", priority: 1 });
  const delay = (wake: bigint, now: number) => {
    account.suspend("delay", now - 50, 0);
    account.release(now, wake, Number(BigInt(now) - wake));
    account.resume(now + 10, 0);
  };
  delay(2n ** 63n - 1n, 100);
  delay(170n, 200);
  expect(account.activity.jitter).toMatchObject({ best: 10, worst: 40 });
});

it("keeps only the beginning of a long schedule", () => {
  const recorder = new ScheduleRecorder();
  for (let start = 0; start < MAX_RECORDED_EVENTS + 10; start++)
    recorder.slice({ activity: 0, start, end: start + 1 });
  expect([recorder.schedule.slices.length, recorder.schedule.truncatedAt]).toEqual([
    MAX_RECORDED_EVENTS,
    MAX_RECORDED_EVENTS,
  ]);
});
