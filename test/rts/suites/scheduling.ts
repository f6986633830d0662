import { describe, expect, it } from "vitest";
import { KERNELS, run, start } from "../harness/target.js";

/** A task that prints its name when it first runs. */
const greeter = (name: string, priority: number | string) =>
  `task ${name}, priority=${priority}, body=${name}_body; proc ${name}_body; say ${name}; forever\n`;

describe.each(KERNELS)("scheduling (%s)", (variant) => {
  it("activates all tasks together, after elaboration, and runs them by priority", () => {
    const target = run(
      variant,
      `${greeter("low", 0)}${greeter("high", 200)}${greeter("top", 255)}${greeter("middle", 121)}
       proc elaborate; say elaborate; at 5000; say still; endproc
       proc main; say main; endproc`,
    );
    expect(target.said).toBe("elaborate still top high middle main low");
  });

  it("runs tasks of one priority in the order of their declarations, after main", () => {
    const tasks = ["a", "b", "c"].map((name) => greeter(name, 120)).join("");
    expect(run(variant, `${tasks} proc main; say main; endproc`).said).toBe("main a b c");
  });

  it("goes on when main returns, and sleeps when nothing is left to do", () => {
    const target = run(variant, `${greeter("t", 1)} proc main; endproc 9`);
    expect(target.stop.reason).toBe("asleep");
    expect(target.states).toEqual({ main: "finished", t: "delayed", idle: "running" });
  });

  it("gives a task its argument and its own descriptor", () => {
    const target = run(
      variant,
      `task t, body=body, argument=1234
       proc body; show %i0; do rts_current_task; set t, %o1; sub %o0, %o1, %l0; show %l0; quit
       proc main; endproc`,
    );
    expect(target.said).toBe("1234 0");
  });

  it("runs a body that has no frame of its own", () => {
    const target = run(
      variant,
      `task t, body=body, argument=7; leaf body; mov %o0, %l0; at 9000; show %l0; quit
       leaf main; retl; nop`,
    );
    expect(target.said).toBe("7");
  });

  it("lets a preempted task keep its place before its peers", () => {
    const target = run(
      variant,
      `task first, priority=5, body=first_body; ${greeter("second", 5)} task high, priority=9, body=high_body
       proc first_body; say first; busy_until 20000; say resumed; forever
       proc high_body; at 10000; say high; forever
       proc main; endproc`,
    );
    expect(target.said).toBe("first high resumed second");
  });

  it("puts a woken task behind its peers, and does not let it preempt one", () => {
    const target = run(
      variant,
      `task sleeper, priority=5, body=sleeper_body; task worker, priority=5, body=worker_body
       ${greeter("third", 5)}
       proc sleeper_body; at 10000; say sleeper; forever
       proc worker_body; busy_until 20000; say worker; forever
       proc main; endproc`,
    );
    expect(target.said).toBe("worker third sleeper");
  });

  it("masks interrupts up to the level of a task's priority", () => {
    const target = run(
      variant,
      `task t, priority=243, body=body
       protected three, ceiling=243; attach 3, object=three, handler=on_three
       protected six, ceiling=246; attach 6, object=six, handler=on_six
       proc on_three; say three; endproc
       proc on_six; say six; endproc
       proc body; force 3; force 6; say task; forever
       proc main; endproc`,
    );
    expect(target.said).toBe("six task three");
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
    "resumes with the same CWP, WIM and globals, %i frames deep",
    (depth) => {
      const target = run(
        variant,
        `task other, priority=1, body=other_body
       proc other_body
         .irp n, 2, 3, 4, 5, 6, 7; mov -1, %g\\n; .endr
         do descend, 11, nothing; forever
       leaf sleep
         .irp n, 2, 3, 4, 5, 6, 7; mov \\n, %g\\n; .endr
         rd %psr, %l0; rd %wim, %l1; at 20000; rd %psr, %l2; rd %wim, %l3
         xor %l0, %l2, %l0; and %l0, 31, %l0; xor %l1, %l3, %l1
         .irp n, 2, 3, 4, 5, 6, 7; show %g\\n; .endr
         show %l0; show %l1; quit
       proc main; do descend, ${depth}, sleep; endproc`,
      );
      expect(target.said).toBe("2 3 4 5 6 7 0 0");
    },
  );

  it("flushes only the windows in use, and does not trust the trap window's %sp", () => {
    // The deep calls leave every window's %sp pointing at the canary, where a careless flush would write.
    const target = start(
      variant,
      `.data; .balign 8; canary: .fill 32, 4, 0x5a5a5a5a
       task other, priority=1, body=other_body; proc other_body; forever
       proc main
         set canary, %g2
         .rept 6; save %g2, 0, %sp; .endr
         .rept 6; restore; .endr
         at 20000; quit`,
    ).finish();
    expect(target.stop).toEqual({ reason: "halted", status: 0 });
    expect(target.words("canary", 32)).toEqual(Array(32).fill(0x5a5a5a5a));
  });

  it("takes the environment task's priority and stack from its declaration", () => {
    const target = run(
      variant,
      `environment_task priority=3, stack=2000; ${greeter("t", 4)} proc main; say main; endproc`,
    );
    expect(target.said).toBe("t main");
    expect(target.system.environment.stack).toMatchObject({ size: 2000, reserved: 2000 });
  });

  it("creates and starts tasks by calls, as Ada does", () => {
    const target = run(
      variant,
      `.section .bss; .balign 8; block: .skip RTS_TASK_SIZE; room: .skip 2001
       proc body; show %i0; forever
       proc main
         set room, %o2; mov 2001, %o3; set body, %o4; mov 5, %o5; mov 130, %o1; set block, %o0
         call rts_create_task; nop
         say created; do rts_set_priority, 250; do rts_start_task, block
         say started; do rts_set_priority, 130; say lowered; endproc`,
    );
    expect(target.said).toBe("created started 5 lowered");
    expect(target.stop.reason).toBe("asleep");
  });

  it("keeps the characters of two tasks apart on a slow line", () => {
    const target = run(
      variant,
      `task t, priority=200, body=body
       proc body
         set 10000, %l0
       1: clr %o0; call rts_delay_until; mov %l0, %o1; do rts_put_char, 98; set 20000, %o0
         add %l0, 1013, %l0; cmp %l0, %o0; blu 1b; nop; forever
       proc main; slow_uart; at 9000; say aaaaaaaaaaaaaaaaaaaa; at 100000; quit`,
    );
    expect([...target.said.replaceAll(" ", "")].sort().join("")).toBe("a".repeat(20) + "b".repeat(10));
  });
});

describe("scheduling with another number of priorities", () => {
  it("keeps the top 15 for interrupts", () => {
    const target = run(
      "ravenscar",
      `${greeter("below", 7)}${greeter("above", 9)}
       protected object, ceiling=19; attach 3, object=object, handler=handler
       proc handler; say handler; endproc
       proc main; do rts_lock, object; force 3; say main; do rts_unlock, object; endproc`,
      { priorities: 32 },
    );
    expect(target.said).toBe("above main handler below");
    expect(target.live.basePriority(target.system.environment)).toBe(8);
  });
});

describe("a task that returns", () => {
  const program = `task t, body=body; proc body; endproc; ${greeter("other", 1)} proc main; endproc`;

  it.each(["ravenscar", "extended"] as const)("raises Program_Error (%s)", (variant) => {
    const target = run(variant, program);
    expect(target.raised).toBe("Program_Error: the task returned");
    expect(target.live.runningTask()?.name).toBe("t");
  });

  it("just stops, without exceptions", () => {
    const target = run("unchecked", program);
    expect(target.said).toBe("other");
    expect(target.states.t).toBe("finished");
  });
});
