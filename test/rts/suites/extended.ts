import { describe, expect, it } from "vitest";
import { run as runIn, start } from "../harness/target.js";

const run = (source: string) => runIn("extended", `exception a; exception b\n${source}`);

/** Runs `code` in main, and prints what it raises. */
const catching = (code: string) => `
  proc main
    try -32; ${code}; say nothing
    when others; mov %o1, %l1; call rts_exception_name; nop; show_string %o0; show_string %l1; end_try
    endproc\n`;

describe("exception propagation", () => {
  it.each([1, 7, 30])(
    "carries an exception out through %i frames, and keeps the catcher's registers",
    (depth) => {
      const target = run(`
      proc thrower; raise b, "deep"; endproc
      proc main; mov 1, %l0
        try -32; mov 2, %l0; do descend, ${depth}, thrower
        when a; say wrong
        when b; show_string %o1; show %l0
        end_try; endproc 5`);
      expect(target.said).toBe("deep 2");
      expect(target.stop).toEqual({ reason: "halted", status: 5 });
    },
  );

  it("passes an exception to the outer handler if the inner does not name it, or raises again", () => {
    const target = run(`
      proc inner; try -32; raise b, "first"; when a; say wrong; end_try; endproc
      proc middle; try -32; do inner; when b; show_string %o1; raise a, "second"; end_try; endproc
      ${catching("do middle")}`);
    expect(target.said).toBe("first a second");
  });

  it("no longer catches after the end of a try", () => {
    const target = run(`proc main; try -32; nop; when others; say wrong; end_try; raise a, "late"; endproc`);
    expect(target.said).toBe("raised a : late");
    expect(target.stop.reason).toBe("crashed");
  });

  it.each([
    ["rts_raise, a, 0", "raised a"],
    ["rts_raise, 0, 0", "raised Constraint_Error"],
    ["rts_raise_at, a, b, 12", "raised a : b:12"],
  ])("prints what nothing handles (%s)", (call, line) => {
    expect(run(`proc main; do ${call}; endproc`).output).toBe(`${line}\n`);
  });

  it("keeps each task's handlers to itself", () => {
    const target = run(`
      task t, priority=1, body=body
      proc body; try -32; at 30000; raise b; when b; say task; end_try; raise b, "bare"; endproc
      proc main; try -32; at 20000; raise a; when a; say main; end_try
        try -32; at 90000; when others; say wrong; end_try; endproc`);
    expect(target.said).toBe("main task raised b : bare");
  });

  it("does not let an exception out of a handler into the task that it interrupted", () => {
    const target = run(`
      protected object, ceiling=243; attach 3, object=object, handler=handler
      proc handler; try -32; raise a; when a; say own; end_try; raise b, "loose"; endproc
      ${catching("force 3")}`);
    expect(target.said).toBe("own raised b : loose");
  });

  it("ends the protected actions begun inside the try, serving their waiters, and no others", () => {
    const target = start(
      "extended",
      `exception a; variable full
       protected outer, ceiling=125; protected box, ceiling=140, barrier=full, entry=take
       protected hardware, ceiling=250
       proc take; say take; endproc
       task t, priority=130, body=body; proc body; do rts_entry_call, box; say served; forever
       proc thrower; do rts_lock, box; open full; do rts_lock, hardware; raise a; endproc
       proc main; do rts_lock, outer; try -32; do thrower; when a; caught: nop; end_try; endproc`,
    ).runTo("caught");
    expect(target.said).toBe("take served");
    expect(target.live.activePriority(target.system.environment)).toBe(125);
    expect(target.machine.register("psr") & 0xf00).toBe(0);
  });

  it.each([
    ["a task", "do rts_lock, box; do opener; do rts_unlock, box"],
    ["a handler", "force 3"],
  ])("raises in the waiter what its entry raises when %s runs it", (_, serve) => {
    const target = run(`
      variable full; protected box, ceiling=243, barrier=full, entry=take; attach 3, object=box, handler=opener
      proc opener; open full; endproc
      proc take; raise a, "entry"; endproc
      task t, priority=130, body=body
      proc body; try -32; do rts_entry_call, box; say wrong; when a; show_string %o1; end_try; forever
      ${catching(serve)}`);
    expect(target.said).toBe("entry nothing");
  });

  it("lets a program recover from a violation", () => {
    const target = run(`protected low, ceiling=1; ${catching("do rts_lock, low")}`);
    expect(target.said).toBe("Program_Error ceiling violation");
  });

  it("unlocks the object for the second task to call its entry", () => {
    const target = run(`
      variable full; protected box, ceiling=140, barrier=full, entry=nothing
      task t, priority=130, body=body; proc body; do rts_entry_call, box; say served; quit
      proc main; try -32; do rts_entry_call, box; when rts_program_error; say refused; end_try
        do rts_lock, box; open full; do rts_unlock, box; endproc`);
    expect(target.said).toBe("refused served");
  });
});

describe("hardware traps as exceptions", () => {
  const userMode = "rd %psr, %o0; andn %o0, 0x80, %o0; wr %o0, %psr; nop; nop; nop";
  const zeroDivide = `put x, FSR_TRAP_ON_ZERO_DIVIDE; ld [%o0], %fsr; put x, 0x3f800000; ldd [%o0], %f0
    fdivs %f0, %f1, %f2; fmovs %f2, %f2`;

  it.each([
    ["set 0x03000000, %o0; call %o0; nop", "Storage_Error instruction access exception"],
    ["unimp 0", "Program_Error illegal instruction"],
    ["ld [%sp + 1], %o0", "Program_Error misaligned address"],
    ["set 0x03000000, %o0; ld [%o0], %o0", "Storage_Error data access exception"],
    ["mov 1, %o0; taddcctv %o0, 4, %o0", "Constraint_Error tag overflow"],
    ["ld [%sp], %c0", "Program_Error coprocessor instruction"],
    ["do .div, 1, 0", "Constraint_Error division by zero"],
    [zeroDivide, "Constraint_Error floating-point exception"],
    ["std %fq, [%fp - 48]; fmovs %f0, %f0", "Constraint_Error floating-point exception"],
  ])("maps %s", (code, raised) => {
    expect(run(`variable x; ${catching(code)}`).said).toBe(raised);
  });

  it("maps a privileged instruction", () => {
    const target = start("extended", `proc main; ${userMode}; rd %wim, %o0; endproc`).runTo("rts_raise");
    expect(target.machine.register("o0") >>> 0).toBe(target.address("rts_program_error"));
  });

  it("leaves the FPU fit for use after its exception", () => {
    const target = run(`
      variable x
      proc main; try -32; ${zeroDivide}; when others; say caught; end_try
        fadds %f0, %f0, %f0; fstoi %f0, %f0; st %f0, [%fp - 8]; ld [%fp - 8], %l0; show %l0; endproc`);
    expect(target.said).toBe("caught 2");
  });

  it("gives the faulting instruction as the place", () => {
    const target = run(`proc main; place: unimp 0; endproc`);
    expect(target.occurrence?.place).toBe(target.address("place"));
  });
});

describe("stack checking", () => {
  const NEIGHBOURS = `task below, priority=1, stack=1024, body=sleep; task t, priority=130, stack=2048, body=body
    proc sleep; forever; leaf main; retl; nop\n`;

  it.each([96, 144, 512])(
    "stops a recursion of %i-byte frames before it spills past its guard zone",
    (frame) => {
      const target = start(
        "extended",
        `${NEIGHBOURS} leaf dive; save %sp, -${frame}, %sp; call dive; nop
       proc body; try -32; do dive; when rts_storage_error; caught: show_string %o1; end_try; quit`,
      ).runTo("body");
      const { base } = target.system.tasks[1].stack;
      let lowest = base;
      target.watchWrites(target.system.tasks[0].stack.base, base, (at) => (lowest = Math.min(lowest, at)));
      target.runTo("caught");
      expect(lowest).toBeGreaterThanOrEqual(base - target.system.stackGuard);
      expect(target.finish().said).toBe("stack overflow");
    },
  );

  it("gives the last-chance handler a fresh stack when nothing catches the overflow", () => {
    const target = run(`${NEIGHBOURS} proc body; call body; nop
      proc last_chance_handler; do descend, 12, nothing; show_string %i0; quit 4`);
    expect(target.said).toBe("Storage_Error");
    expect(target.stop).toEqual({ reason: "halted", status: 4 });
  });

  it.each([
    ["a switch", "at 50000"],
    ["an interrupt", "force 3"],
    ["a flush", "ta 3"],
  ])("goes to the last chance rather than let %s spill at a wild %%sp", (_, spill) => {
    const target = run(`${NEIGHBOURS} protected object, ceiling=243; attach 3, object=object, handler=nothing
      proc body; try -32; set 0x01000000, %sp; ${spill}; when others; say wrong; end_try; quit`);
    expect(target.raised).toBe("Storage_Error: stack overflow");
    expect(target.live.runningTask()?.name).toBe("t");
  });

  it("checks for room exactly, on request", () => {
    const check = (code: string) => `try -32; ${code}; say fits; when rts_storage_error; say full; end_try\n`;
    const room = 2048 - 240 - 160;
    const target = run(`${NEIGHBOURS} proc body
      ${check(`do rts_stack_check, ${room}`)}${check(`do rts_stack_check, ${room + 1}`)}
      ${check(`sub %sp, ${room + 8}, %sp; do rts_stack_check, 0`)} quit`);
    expect(target.said).toBe("fits full full");
  });
});
