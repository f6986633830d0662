import { describe, expect, it } from "vitest";
import { KERNELS, run, start } from "../harness/target.js";

const handler = (level: number, code: string, ceiling = 240 + level) => `
  protected object${level}, ceiling=${ceiling}; attach ${level}, object=object${level}, handler=on${level}
  proc on${level}; ${code}; endproc\n`;

// Tests that print stay away from level 4, which UART A raises for each character.
describe.each(KERNELS)("interrupts (%s)", (variant) => {
  it("calls each level's handler with its argument, at its level", () => {
    const levels = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 15];
    const target = run(
      variant,
      `.data; seen: .fill 16, 4, 0
       leaf note; rd %psr, %o1; and %o1, 0xf00, %o1; retl; st %o1, [%o0]
       ${levels.map((n) => `protected o${n}, ceiling=${240 + n}; attach ${n}, o${n}, note, argument=seen+${4 * n}`).join("\n")}
       proc main; ${levels.map((n) => `force ${n}`).join("\n")}; endproc`,
    );
    expect(target.words("seen", 16)).toEqual(
      Array.from({ length: 16 }, (_, n) => (levels.includes(n) ? n << 8 : 0)),
    );
  });

  it("attaches handlers only after elaboration", () => {
    const target = run(
      variant,
      `${handler(3, "say handler")} proc elaborate; force 3; say elaborate; endproc; proc main; say main; endproc`,
    );
    expect(target.said).toBe("elaborate handler main");
  });

  it("holds an interrupt while its object is in use", () => {
    const target = run(
      variant,
      `${handler(3, "say handler")}
       proc main; do rts_lock, object3; force 3; say inside; do rts_unlock, object3; say outside; endproc`,
    );
    expect(target.said).toBe("inside handler outside");
  });

  it("nests a higher level in a lower one, but none up to the handler's ceiling", () => {
    const target = run(
      variant,
      `${handler(2, "force 6; say two; force 9; say two", 246)}${handler(6, "say six")}${handler(9, "say nine")}
       proc main; force 2; endproc`,
    );
    expect(target.said).toBe("two nine two six");
  });

  it("runs each handler on its own stack, and puts nothing on the task's", () => {
    const target = start(
      variant,
      `${handler(2, "force 9")}${handler(9, "do descend, 10, deepest")} leaf deepest; retl; nop
       proc main; ready: force 2; done: endproc`,
    ).runTo("ready");
    const { machine, system } = target;
    const sp = machine.register("sp") >>> 0;
    const below = () => Array.from({ length: 200 }, (_, i) => machine.peek(sp - 4 - 4 * i));
    const before = below();
    for (const [label, { stack }] of [
      ["on2", system.interrupts[0]],
      ["deepest", system.interrupts[1]],
    ] as const) {
      const depth = stack.base + stack.size - (target.runTo(label).machine.register("sp") >>> 0);
      expect(depth).toBe(label === "on2" ? 296 : 296 + 160 + 960);
    }
    target.runTo("done");
    expect(below()).toEqual(before);
  });

  it("serves the object's waiter after the handler, only if the barrier is open", () => {
    const target = run(
      variant,
      `variable full; variable count; protected box, ceiling=243, barrier=full, entry=take
       attach 3, object=box, handler=on3
       proc on3; say handler; get count, %l0; put count, -1; set full, %o0; st %l0, [%o0]; endproc
       proc take; say take; show %i0; close full; endproc
       task t, priority=130, body=body; proc body; do rts_entry_call, box, 7; say served; forever
       proc main; force 3; say main; force 3; say main; endproc`,
    );
    expect(target.said).toBe("handler main handler take 7 served main");
  });

  it.each([
    [130, "set woken main"],
    [100, "set main woken"],
    [244, "woken set main"],
  ])("dispatches a task of priority %i that a handler wakes", (priority, order) => {
    const target = run(
      variant,
      `suspension_object go; ${handler(3, "do rts_set_true, go; say set")}
       task t, priority=${priority}, body=body; proc body; do rts_suspend_until_true, go; say woken; forever
       proc main; at 10000; force 3; say main; endproc`,
    );
    expect(target.said).toBe(order);
  });

  it("switches from inside a handler that has interrupted the idle task, and comes back to it", () => {
    const target = start(
      variant,
      `suspension_object urgent; suspension_object calm
       ${handler(3, "do rts_set_true, calm; do rts_set_true, urgent; say handler")}
       task u, priority=250, body=u_body; proc u_body; do rts_suspend_until_true, urgent; woken: say urgent; forever
       proc main; do rts_suspend_until_true, calm; say main; at 50000; say later; endproc`,
    );
    target.machine.raiseInterrupt(3, 20_000);
    const { idle } = target.runTo("woken").system;
    expect(idle && target.live.contextOf(idle)).toMatchObject({ kind: "handler", name: "on3" });
    expect(target.finish().said).toBe("urgent handler main later");
    expect(target.stop.reason).toBe("asleep");
  });

  it("attaches a handler by a call to a reserved level, as Ada does", () => {
    const target = run(
      variant,
      `rts_reserve_interrupt 3; protected object, ceiling=243
       proc wrapper; do rts_lock, object; show %i0; do rts_unlock, object
         do rts_current_context; mov %o0, %l0; do rts_current_task; cmp %o0, %l0; be 1f; nop; say own; 1: endproc
       proc main; force 3; say masked; do rts_attach_handler, 3, wrapper, 8; endproc`,
    );
    expect(target.said).toBe("masked 8 own");
  });

  it.each([2, 15])("takes level %i, which has no handler, as an unexpected trap", (level) => {
    const target = run(
      variant,
      `${handler(3, "nop")} proc main; set MEC, %o0; st %g0, [%o0 + MEC_MASK]; force ${level}; endproc`,
    );
    expect(target.stop).toMatchObject({ reason: "crashed", firstTrap: { type: 0x10 + level } });
  });

  it("takes the watchdog's interrupt even at the top priority", () => {
    const target = run(
      variant,
      `${handler(15, "say watchdog")} protected top, ceiling=255
       proc main; do rts_lock, top; force 15; say main; do rts_unlock, top; endproc`,
    );
    expect(target.said).toBe("watchdog main");
  });

  it("never returns into an invalid window under an interrupt storm", () => {
    const target = start(
      variant,
      `variable count
       ${handler(2, "do descend, 9, nothing")}${handler(3, "do descend, 6, nothing")}
       ${handler(10, "get count, %l0; inc %l0; st %l0, [%o0]; do descend, 7, nothing")}
       proc sum; mov %i0, %l7; subcc %i0, 1, %o0; be 1f; nop; call sum; nop; 1: add %o0, %l7, %l7; endproc %l7
       proc main; clr %l0; mov 20, %l1; 1: do sum, 12; add %l0, %o0, %l0; deccc %l1; bne 1b; nop; show %l0; quit`,
    ).runTo("main");
    const now = target.machine.cycles;
    for (let n = 0; n < 200; n++) {
      target.machine.raiseInterrupt([2, 3, 10][n % 3], now + 1000 * n + ((n * n * 37) % 1000));
    }
    expect(target.finish().said).toBe(`${20 * 78}`);
    expect(target.words("count", 1)[0]).toBeGreaterThan(10);
  });
});

describe.each(["ravenscar", "extended"] as const)("the watchdog's interrupt (%s)", (variant) => {
  it("raises Program_Error rather than enter an object that is in use", () => {
    const target = run(
      variant,
      `${handler(15, "say watchdog")} protected top, ceiling=255
       proc main; do rts_lock, object15; do rts_lock, top; force 15; endproc`,
    );
    expect(target.raised).toBe("Program_Error: ceiling violation");
    expect(target.said).not.toContain("watchdog");
  });
});
