import { describe, expect, it } from "vitest";
import { kernelProbes } from "../../src/rts/events.js";
import { readOccurrence } from "../../src/rts/last-chance.js";
import { LiveState } from "../../src/rts/live-state.js";
import { start } from "./harness/target.js";

const SOURCE = `
  variable full; variable one, 0x3f800000; suspension_object go
  protected box, ceiling=150, barrier=full, entry=nothing; protected guard, ceiling=130
  protected device, ceiling=243; attach 3, device, handler
  task caller, priority=140, body=caller_body; proc caller_body; do rts_entry_call, box; forever
  task waiter, priority=139, body=waiter_body; proc waiter_body; do rts_suspend_until_true, go; forever
  task sleeper, priority=138, body=sleeper_body
  proc sleeper_body; get one, %f7; mov 55, %g5; mov 66, %l6; at 900000; resumed: forever
  task urgent, priority=200, body=urgent_body; proc urgent_body; at 30000; preempting: forever
  task low, priority=1, body=urgent_body
  proc handler; handling: endproc
  proc elaborate; endproc
  proc main; get full, %f7; force 3; do rts_lock, guard; busy_until 40000; do rts_unlock, guard; endproc`;

const boot = () => start("ravenscar", SOURCE);

describe("the live state", () => {
  it("shows every task as not activated during elaboration", () => {
    expect(boot().runTo("elaborate").states).toMatchObject({ main: "running", caller: "not activated" });
  });

  it("shows each task's state and priorities", () => {
    const { live } = boot().runTo("preempting");
    const rows = live.tasks.map((t) => [
      t.name,
      live.stateOf(t),
      live.basePriority(t),
      live.activePriority(t),
    ]);
    expect(rows).toEqual([
      ["main", { state: "ready" }, 120, 130],
      ["caller", { state: "waiting", on: "box" }, 140, 140],
      ["waiter", { state: "waiting", on: "go" }, 139, 139],
      ["sleeper", { state: "delayed", until: 900000n }, 138, 138],
      ["urgent", { state: "running" }, 200, 200],
      ["low", { state: "ready" }, 1, 1],
      ["idle", { state: "ready" }, undefined, undefined],
    ]);
    expect(live.readyQueue().map(({ name }) => name)).toEqual(["main", "low"]);
    expect(live.onlyKeepsTime()).toBe(false);
  });

  it("gives the registers that a task will resume with", () => {
    const target = boot().runTo("preempting");
    const { live, machine } = target;
    const sleeper = target.system.tasks[2];
    const saved = live.savedRegisters(sleeper);
    const context = live.contextOf(sleeper);
    expect(live.fpuOwner()?.name).toBe("main");
    expect(context && live.savedFloats(context).registers[7]).toBe(0x3f800000);
    expect(machine.peek(saved.registers[14] + 4 * 6)).toBe(66);

    target.runTo("resumed");
    const now = (name: string) => machine.register(name) >>> 0;
    expect(saved).toMatchObject({ pc: now("pc"), npc: now("npc"), psr: now("psr"), wim: now("wim") });
    expect([5, 14, 15].map((n) => saved.registers[n])).toEqual([55, now("sp"), now("o7")]);
  });

  it("shows a handler, the task beneath it, and the way back", () => {
    const { live, machine } = boot().runTo("handling");
    expect(live.context()).toMatchObject({ kind: "handler", name: "handler" });
    expect(live.runningTask()?.name).toBe("main");
    expect(machine.register("i7")).toBeGreaterThan(live.interruptCode()?.start ?? Infinity);
    expect(machine.register("i7")).toBeLessThan(live.interruptCode()?.end ?? 0);
  });

  it("has only the environment task in zfp", () => {
    const { live } = start("zfp", "leaf main; nop").runTo("main");
    expect(live.tasks.map((task) => [task.name, live.stateOf(task).state])).toEqual([["main", "running"]]);
    expect([live.context()?.name, live.onlyKeepsTime()]).toEqual(["main", false]);
  });

  it.each([undefined, 0, 0xffffffff, 0x02000000])("survives memory that reads %s everywhere", (word) => {
    const { system } = boot();
    const live = new LiveState(system, () => word);
    expect(live.runningTask()).toBeUndefined();
    expect(live.readyQueue()).toEqual([]);
    expect(live.stateOf(system.tasks[0]).state).not.toBe("running");
    expect(readOccurrence(system, () => word)?.message.length ?? 0).toBeLessThan(600);
  });
});

describe("the kernel's events", () => {
  it("tell the story of a run", () => {
    const target = start(
      "ravenscar",
      `variable full; protected box, ceiling=243, barrier=full, entry=nothing; attach 3, box, handler
       protected plain; proc handler; open full; ld [%o0], %f0; endproc
       task t, priority=130, body=body; proc body; do rts_entry_call, box; forever
       proc main; do rts_lock, plain; do rts_unlock, plain; force 3; endproc`,
    ).runTo("elaborate");
    const { machine, live, symbols } = target;
    const story: string[] = [];
    for (const { address, event, register } of kernelProbes(target.system)) {
      target.probe(address, () => {
        const subject = machine.processor.state.register(register);
        story.push(`${event} ${subject ? symbols.describe(subject) : live.context()?.name}`);
      });
    }
    target.finish();
    expect(story.join(", ")).toBe(
      "release t, switch t, lock box, unlock box, wait box, switch main, lock plain, unlock plain, " +
        "handler-begin handler, lock box, fpu-hand-over handler, unlock box, handler-end main, " +
        "release t, switch t, delay t, switch main, finish main, switch idle",
    );
  });
});
