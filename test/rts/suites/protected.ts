import { describe, expect, it } from "vitest";
import { KERNELS, run, start } from "../harness/target.js";

/** An object whose entry prints its argument and closes the barrier, and a task that calls it. */
const mailbox = (ceiling: number, priority: number) => `
  variable full; protected box, ceiling=${ceiling}, barrier=full, entry=take
  proc take; say take; show %i0; close full; endproc
  task waiter, priority=${priority}, body=waiter_body
  proc waiter_body; do rts_entry_call, box, 7; say served; forever`;

describe.each(KERNELS)("protected objects (%s)", (variant) => {
  it("holds off tasks up to the ceiling, but not those above it", () => {
    const target = run(
      variant,
      `protected object, ceiling=130
       task equal, priority=130, body=equal_body; proc equal_body; at 10000; say equal; forever
       task above, priority=131, body=above_body; proc above_body; at 12000; say above; forever
       proc main; do rts_lock, object; busy_until 20000; say leaving; do rts_unlock, object; say left; endproc`,
    );
    expect(target.said).toBe("above leaving equal left");
  });

  it("lowers the priority a step at a time through nested actions", () => {
    const waker = (name: string, priority: number) =>
      `task ${name}, priority=${priority}, body=${name}_body; proc ${name}_body; at 10000; say ${name}; forever\n`;
    const target = run(
      variant,
      `protected outer, ceiling=130; protected twin, ceiling=130; protected inner, ceiling=140
       protected hardware, ceiling=245
       ${waker("t125", 125)}${waker("t135", 135)}${waker("t244", 244)}
       proc main
         do rts_lock, outer; do rts_lock, twin; do rts_lock, inner; do rts_lock, hardware; busy_until 20000
         say a; do rts_unlock, hardware; say b; do rts_unlock, inner
         say c; do rts_unlock, twin; say d; do rts_unlock, outer; say e; endproc`,
    );
    expect(target.said).toBe("a t244 b t135 c d t125 e");
  });

  it("keeps a task that leaves an object ahead of its peers", () => {
    const target = run(
      variant,
      `protected object, ceiling=130; task peer, body=body; proc body; say peer; forever
       proc main; do rts_lock, object; do rts_unlock, object; say main; endproc`,
    );
    expect(target.said).toBe("main peer");
  });

  it.each([130, 245])("runs an entry at once if its barrier is open (ceiling %i)", (ceiling) => {
    const target = run(variant, `${mailbox(ceiling, 100)}; proc main; open full; endproc`);
    expect(target.said).toBe("take 7 served");
  });

  it.each([130, 245])("serves a waiter only once the barrier is open (ceiling %i)", (ceiling) => {
    const target = run(
      variant,
      `${mailbox(ceiling, 125)}
       proc main
         do rts_lock, box; do rts_unlock, box; say closed
         do rts_lock, box; open full; do rts_unlock, box; say left; endproc`,
    );
    expect(target.said).toBe("closed take 7 served left");
  });

  it("runs the entry by proxy: in the opener, at the ceiling, with no switch", () => {
    const target = start(
      variant,
      `${mailbox(130, 100)}
       proc main; at 10000; do rts_lock, box; open full; do rts_unlock, box; say left; endproc`,
    ).runTo("take");
    const { environment, tasks } = target.system;
    expect(target.live.runningTask()).toBe(environment);
    expect(target.live.activePriority(environment)).toBe(130);
    expect(target.live.stateOf(tasks[0])).toEqual({ state: "waiting", on: "box" });
    expect(target.machine.register("o1") >>> 0).toBe(target.address("box"));
    expect(target.finish().said).toBe("take 7 left served");
  });

  it("unmasks interrupts for a task that has waited at an interrupt priority", () => {
    const target = start(
      variant,
      `${mailbox(255, 125)}; proc main; do rts_lock, box; open full; do rts_unlock, box; endproc`,
    ).runTo("take");
    expect(target.live.savedRegisters(target.system.tasks[0]).psr & 0xf00).toBe(0);
  });

  it("sets up an object by a call, and takes an entry call with it locked, as Ada does", () => {
    const target = run(
      variant,
      `.section .bss; .balign 8; object: .skip RTS_OBJECT_SIZE
       variable full
       proc take; rd %psr, %l0; srl %l0, 8, %l0; and %l0, 15, %l0; show %l0; show %i0; endproc
       proc main
         set take, %o3; do rts_init_protected, object, 246, full
         do rts_lock, object; open full; do rts_entry_call_locked, object, 5
         rd %psr, %l0; and %l0, 0xf00, %l0; endproc %l0`,
    );
    expect(target.said).toBe("6 5");
    expect(target.stop).toEqual({ reason: "halted", status: 0 });
  });
});

describe.each(KERNELS)("suspension objects (%s)", (variant) => {
  it("starts false, and remembers its state", () => {
    const state = "do rts_current_state, go; show %o0";
    const target = run(
      variant,
      `suspension_object go
       proc main; ${state}; do rts_set_true, go; do rts_set_true, go; ${state}; do rts_set_false, go; ${state}
         do rts_set_true, go; do rts_suspend_until_true, go; ${state}; endproc`,
    );
    expect(target.said).toBe("0 1 0 0");
  });

  it.each([
    [130, "woken set 0"],
    [120, "set 0 woken"],
    [110, "set 0 woken"],
  ])("wakes a waiter of priority %i, and stays false", (priority, order) => {
    const target = run(
      variant,
      `suspension_object go; task t, priority=${priority}, body=body
       proc body; do rts_suspend_until_true, go; say woken; forever
       proc main; at 10000; do rts_set_true, go; say set; do rts_current_state, go; show %o0; endproc`,
    );
    expect(target.said).toBe(order);
  });

  it("may be set inside a protected action", () => {
    const target = run(
      variant,
      `suspension_object go; protected object, ceiling=130; task t, priority=125, body=body
       proc body; do rts_suspend_until_true, go; say woken; forever
       proc main; do rts_lock, object; do rts_set_true, go; say inside; do rts_unlock, object; endproc`,
    );
    expect(target.said).toBe("inside woken");
  });
});

describe.each(["ravenscar", "extended"] as const)("violations (%s)", (variant) => {
  const CEILING = "Program_Error: ceiling violation";
  const BLOCKING = "Program_Error: blocking inside a protected action";
  const SECOND = "Program_Error: a second task waits";
  const objects = `variable full, -1; suspension_object go
    protected low, ceiling=119; protected same, ceiling=120; protected twin, ceiling=120; protected high, ceiling=130
    protected box, ceiling=140, barrier=full, entry=nothing`;

  it.each([
    ["a task above the ceiling", "do rts_lock, low", CEILING],
    ["a nested action below the outer ceiling", "do rts_lock, high; do rts_lock, same", CEILING],
    ["a delay in an action", "do rts_lock, high; at 0", BLOCKING],
    ["a delay in an action at the task's own priority", "do rts_lock, same; at 99999", BLOCKING],
    [
      "an entry call in an action, though the barrier is open",
      "do rts_lock, high; do rts_entry_call, box",
      BLOCKING,
    ],
    [
      "a suspension in an action",
      "do rts_set_true, go; do rts_lock, high; do rts_suspend_until_true, go",
      BLOCKING,
    ],
    ["a change of priority in an action", "do rts_lock, high; do rts_set_priority, 5", BLOCKING],
    ["locking an object twice", "do rts_lock, same; do rts_lock, same", BLOCKING],
    [
      "locking it twice with another between",
      "do rts_lock, same; do rts_lock, twin; do rts_lock, same",
      BLOCKING,
    ],
  ])("raises Program_Error for %s", (_, code, raised) => {
    const target = run(variant, `${objects}; proc main; ${code}; after: endproc`);
    expect(target.raised).toBe(raised);
    expect(target.occurrence?.place).toBe(target.address("after") - 8);
  });

  it("raises Program_Error for an entry call above the ceiling", () => {
    const target = run(
      variant,
      `${objects}; proc main; do rts_set_priority, 141; do rts_entry_call, box; endproc`,
    );
    expect(target.raised).toBe(CEILING);
  });

  it.each([
    ["an entry", "do rts_entry_call, box"],
    ["a suspension object", "do rts_suspend_until_true, go"],
  ])("raises Program_Error in the second task to wait on %s", (_, wait) => {
    const target = run(
      variant,
      `${objects}; task first, priority=130, body=body; proc body; close full; ${wait}; endproc
       proc main; ${wait}; endproc`,
    );
    expect(target.raised).toBe(SECOND);
    expect(target.states).toMatchObject({ main: "running", first: "waiting" });
  });

  it.each([
    ["blocks", "at 0", BLOCKING],
    ["calls an object below its ceiling", "do rts_lock, high", CEILING],
  ])("raises Program_Error in a handler that %s", (_, code, raised) => {
    const target = run(
      variant,
      `${objects}; protected device, ceiling=243; attach 3, object=device, handler=handler
       proc handler; ${code}; endproc; proc main; force 3; endproc`,
    );
    expect(target.raised).toBe(raised);
    expect(target.live.context()).toMatchObject({ kind: "handler", name: "handler" });
  });

  it.each([2, 12, 16])("raises Program_Error for attaching level %i, which has no stack", (level) => {
    const target = run(
      variant,
      `rts_reserve_interrupt 3; proc main; do rts_attach_handler, ${level}, nothing; endproc`,
    );
    expect(target.raised).toBe("Program_Error: the interrupt is reserved");
  });
});
