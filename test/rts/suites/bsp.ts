import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MEC_BASE } from "../../../src/board/memory-map.js";
import { run, start, VARIANTS } from "../harness/target.js";

const PSR_ET = 0x20;

describe.each(VARIANTS)("board support (%s)", (variant) => {
  it("runs elaborate, then main, and exits with main's value", () => {
    const target = run(
      variant,
      `proc elaborate; say first; endproc
       proc main; say second; endproc 42`,
    );
    expect(target.said).toBe("first second");
    expect(target.stop).toEqual({ reason: "halted", status: 42 });
  });

  it("clears .bss, whatever the loader left there", () => {
    const target = start(
      variant,
      `.section .bss; .balign 8; zeros: .skip 24
       proc main; get zeros, %l0; get zeros+20, %l1; or %l0, %l1, %l0; show %l0; endproc`,
    );
    target.setWord("zeros", 0xdeadbeef);
    target.setWord("zeros", 0xdeadbeef, 20);
    expect(target.finish().said).toBe("0");
  });

  it("leaves the board's set-up as it found it", () => {
    const board = { ramReadWaitStates: 2, ramWriteWaitStates: 3 };
    const target = start(variant, `leaf main; nop; second: retl; nop`, { board });
    const setUp = () => [0x00, 0x10, 0x14].map((offset) => target.machine.peek(MEC_BASE + offset));
    const before = setUp();
    const atMain = target.runTo("main").machine.cycles;
    expect(target.runTo("second").machine.cycles - atMain).toBe(3);
    expect(setUp()).toEqual(before);
  });

  it("gives the board's clock rate", () => {
    const board = { clockHz: 14_000_000 };
    const target = run(variant, `proc main; get rts_clock_hz, %l0; show %l0; endproc`, { board });
    expect(target.said).toBe("14000000");
  });

  it("keeps every frame through a recursion deeper than the windows", () => {
    const target = run(
      variant,
      `proc sum
         mov %i0, %l7; subcc %i0, 1, %o0; be 1f; nop; call sum; nop
       1: add %o0, %l7, %l7; endproc %l7
       proc main; do sum, 100; show %o0; endproc`,
    );
    expect(target.said).toBe("5050");
  });

  it.each([1, 2, 7, 9])("writes all frames to the stack on ta 3, %i deep", (depth) => {
    const target = run(
      variant,
      `proc main; mov 77, %l5; mov %sp, %l4; set main_sp, %o0; st %sp, [%o0]; do descend, ${depth}, look; endproc
       variable main_sp
       proc look
         mov 11, %g1; mov 22, %g2; mov 33, %l3; subcc %g0, 1, %g0
         ta 3
         addx %g1, %g2, %l0; ld [%sp + 12], %l1; get main_sp, %l2; ld [%l2 + 20], %l2
         show %l0; show %l1; show %l2; endproc`,
    );
    expect(target.said).toBe("34 33 77");
    expect(target.stop).toEqual({ reason: "halted", status: 0 });
  });

  it("computes in floating point from the start", () => {
    const target = run(
      variant,
      `variable x, 0x40490fdb
       proc main; get x, %f1; fmuls %f1, %f1, %f2; fstoi %f2, %f2; st %f2, [%fp - 8]
         ld [%fp - 8], %l0; show %l0; endproc`,
    );
    expect(target.said).toBe("9");
  });

  it("prints numbers as JavaScript does", () => {
    const edges = [0, 1, 9, 10, 99, 100, 1000000000, 2 ** 31 - 1, -1, -10, -(2 ** 31)];
    const numbers = [...edges, ...fc.sample(fc.integer(), { seed: 1, numRuns: 20 })];
    const lines = numbers.map((n) => `set ${n}, %l0; show %l0; do rts_put_hex, ${n}; say ""`);
    const target = run(variant, `proc main\n${lines.join("\n")}\nendproc`);
    expect(target.said).toBe(numbers.map((n) => `${n} ${(n >>> 0).toString(16).padStart(8, "0")}`).join(" "));
  });

  it("waits for a character, and echoes it", () => {
    const target = start(variant, `proc main; do rts_get_char; call rts_put_char; inc %o0; endproc`);
    target.machine.sendInput("A", "x", 20_000);
    expect(target.finish().said).toBe("y");
  });

  it("loses no character at a real baud rate, even the last before the halt", () => {
    const target = run(variant, `proc main; slow_uart; say "all of it"; endproc`);
    expect(target.said).toBe("all of it");
    expect(target.machine.cycles).toBeGreaterThan(10 * 500);
  });

  it("sends every trap that it has no use for to unexpected_trap, with the PSR", () => {
    const target = start(variant, `leaf main; retl; nop`).runTo("main");
    const { machine } = target;
    const atMain = machine.snapshot();
    const used = [0x00, 0x05, 0x06, 0x80, 0x83];
    if (variant !== "unchecked") used.push(0xff);
    if (variant !== "zfp") used.push(0x04, 0x08, 0x1d, 0xfc, 0xfd, 0xfe);
    if (variant === "extended") used.push(0x01, 0x02, 0x03, 0x07, 0x09, 0x0a, 0x24, 0x82);
    for (let type = 0; type < 256; type++) {
      if (used.includes(type)) continue;
      // The chip cannot raise most of these, so the test enters the slot as a trap would.
      machine.restore(atMain);
      const psr = (machine.register("psr") & ~PSR_ET) >>> 0;
      machine.setRegister("psr", psr);
      target.jump(target.address("rts_trap_table") + 16 * type);
      expect(target.finish().stop).toMatchObject({ trap: { pc: target.address("unexpected_trap") } });
      expect(machine.register("l0") >>> 0).toBe(psr);
    }
  });

  it("lets a program handle such a trap itself", () => {
    const target = run(
      variant,
      `leaf unexpected_trap; rd %tbr, %i0; srl %i0, 4, %i0; and %i0, 0xff, %i0; jmp %l2; rett %l2 + 4
       proc main; ta 0x20; show %o0; endproc`,
    );
    expect(target.said).toBe(`${0xa0}`);
  });
});

describe.each(["zfp", "ravenscar", "extended"] as const)("the last chance (%s)", (variant) => {
  it("crashes by default, and keeps the exception, its message and its place", () => {
    const target = run(
      variant,
      `exception overheated; .section .rodata; text: .asciz "wheel 2"
       proc main; set overheated, %o0; set text, %o1; place: call rts_raise; nop; endproc`,
    );
    expect(target.stop.reason).toBe("crashed");
    expect(target.occurrence).toEqual({
      exception: "overheated",
      message: "wheel 2",
      place: target.address("place"),
    });
  });

  it("gives the program's handler the exception, message and line, with interrupts masked", () => {
    const target = run(
      variant,
      `proc last_chance_handler
         rd %psr, %l0; srl %l0, 8, %l0; and %l0, 15, %l0
         show_string %i0; show_string %i1; show %i2; show %l0; quit 3
       .section .rodata; file: .asciz "filter.adb"
       proc main; do rts_raise_at, rts_constraint_error, file, 12; endproc`,
    );
    expect(target.said).toBe("Constraint_Error filter.adb 12 15");
    expect(target.stop).toEqual({ reason: "halted", status: 3 });
    expect(target.occurrence?.message).toBe("filter.adb:12");
  });

  it("never resumes the program when the handler returns", () => {
    const target = run(
      variant,
      `proc last_chance_handler; say handled; endproc
       proc main; slow_uart; raise rts_program_error; say resumed; endproc`,
    );
    expect(target.said).toBe("handled");
    expect(target.stop.reason).toBe("crashed");
  });

  it("keeps the first exception when the handler raises another", () => {
    const target = run(
      variant,
      `proc last_chance_handler; say once; raise rts_storage_error; endproc
       proc main; raise rts_program_error, "first"; endproc`,
    );
    expect(target.said).toBe("once");
    expect(target.raised).toBe("Program_Error: first");
  });

  it("contains an exception in the raising routine's own handler", () => {
    const target = run(
      variant,
      `exception a; exception b
       proc main
         try
           try
             raise b, "inner"
             say unreachable
           when a
             say wrong
           end_try
           say unreachable
         when a
           say wrong
         when b
           show_string %o1
           try; say calm; when others; say wrong; end_try
           try; raise a; when others; say others; end_try
         end_try
         say after; endproc`,
    );
    expect(target.said).toBe("inner calm others after");
  });

  it("does not contain what a callee raises, or what no local handler names", () => {
    const callee = `exception a; proc callee; raise a, "callee"; endproc
      proc main; try; do callee; when a; say wrong; end_try; endproc`;
    expect(run(variant, callee).raised).toBe("a: callee");
    const unnamed = `exception a; exception b
      proc main; try; raise b, "unnamed"; when a; say wrong; end_try; endproc`;
    expect(run(variant, unnamed).raised).toBe("b: unnamed");
  });
});
