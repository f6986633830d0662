import { describe, expect, it } from "vitest";
import { KERNELS, run, start } from "../harness/target.js";

const FP_DISABLED = 0x04;
const FP_EXCEPTION = 0x08;
const ROUND_UP = 2 << 30;
const ROUND_DOWN = 3 << 30;

const MACROS = `
  .macro load_float register, bits; set \\bits, %o0; st %o0, [%fp - 8]; ld [%fp - 8], \\register; .endm
  .macro show_float register; st \\register, [%fp - 8]; ld [%fp - 8], %l7; show %l7; .endm
  .macro show_rounding; st %fsr, [%fp - 8]; ld [%fp - 8], %l7; srl %l7, 30, %l7; show %l7; .endm
  .macro show_enabled; rd %psr, %l7; srl %l7, 12, %l7; and %l7, 1, %l7; show %l7; .endm
  .macro divide_by_zero
    load_float %fsr, FSR_TRAP_ON_ZERO_DIVIDE; load_float %f0, 0x3f800000; load_float %f1, 0
    culprit: fdivs %f0, %f1, %f2
  .endm\n`;
const HANDLER = "protected object, ceiling=243; attach 3, object=object, handler=handler\n";

describe.each(KERNELS)("the FPU (%s)", (variant) => {
  it("is disabled at first, after every switch and in a handler", () => {
    const target = run(
      variant,
      `${MACROS}${HANDLER} proc handler; show_enabled; endproc
       proc main; show_enabled; load_float %f0, 1; show_enabled; at 20000; show_enabled
         load_float %f0, 1; force 3; endproc`,
    );
    expect(target.said).toBe("0 1 0 0");
  });

  it("gives each task its own registers and FSR, clean at first", () => {
    const target = run(
      variant,
      `${MACROS} task t, priority=1, body=body
       proc body; show_float %f0; show_float %f31; show_rounding
         load_float %f0, 5; load_float %f31, 6; load_float %fsr, ${ROUND_DOWN}; at 40000
         show_float %f0; show_float %f31; show_rounding; quit
       proc main; load_float %f0, 1; load_float %f31, 2; load_float %fsr, ${ROUND_UP}; at 20000
         show_float %f0; show_float %f31; show_rounding; endproc`,
    );
    expect(target.said).toBe("0 0 0 1 2 2 5 6 3");
  });

  it("keeps a task's floats from a handler that uses floats, and from one nested in that", () => {
    const target = run(
      variant,
      `${MACROS}${HANDLER} protected inner, ceiling=249; attach 9, object=inner, handler=nested
       proc nested; show_rounding; load_float %f4, 3; endproc
       proc handler; load_float %f4, 2; load_float %fsr, ${ROUND_DOWN}; force 9; show_float %f4; endproc
       proc main; load_float %f4, 1; load_float %fsr, ${ROUND_UP}; force 3; show_float %f4; show_rounding; endproc`,
    );
    expect(target.said).toBe("0 2 1 2");
  });

  it("moves nothing for a task or handler that has no use for it", () => {
    const target = start(
      variant,
      `${MACROS}${HANDLER} leaf handler; retl; nop
       task t, priority=1, body=body; proc body; force 3; forever
       proc main; load_float %f0, 1; at 20000; show_float %f0; quit`,
    );
    let handOvers = 0;
    target.probe(target.address("rts_fpu_hand_over"), () => handOvers++);
    expect(target.finish().said).toBe("1");
    expect(handOvers).toBe(0);
    expect(target.machine.processor.statistics().traps.get(FP_DISABLED)).toBe(2);
  });

  it("starts a hand-over again if the watchdog interrupts it", () => {
    const target = start(
      variant,
      `${MACROS} protected dog, ceiling=255; attach 15, dog, handler; proc handler; load_float %f4, 2; endproc
       task t, priority=1, body=body; proc body; load_float %f4, 3; forever
       proc main; load_float %f4, 1; at 20000; asking: st %f4, [%fp - 8]; ld [%fp - 8], %l0; asked: nop`,
    ).runTo("asking");
    const { machine } = target;
    const asking = machine.snapshot();
    for (let cycle = 0; cycle < 60; cycle++) {
      machine.restore(asking);
      machine.raiseInterrupt(15, machine.cycles + cycle);
      expect(target.runTo("asked").machine.register("l0")).toBe(1);
    }
  });

  it.each([
    ["another task", "task t, priority=1, body=handler", "at 20000", "forever"],
    ["a handler", HANDLER, "force 3", "endproc"],
  ])("keeps a pending exception for its owner while %s uses floats", (_, declaration, leave, end) => {
    const target = start(
      variant,
      `${MACROS}${declaration}
       proc handler; load_float %f0, 0x40000000; fadds %f0, %f0, %f0; fstoi %f0, %f0; show_float %f0; ${end}
       proc main; divide_by_zero; ${leave}; back: nop; victim: fmovs %f0, %f3; endproc`,
    ).runTo("back");
    expect(target.said).toBe("4");

    target.runTo(variant === "extended" ? "rts_fpu_fault" : "unexpected_trap");
    const { machine } = target;
    expect(machine.processor.lastTrap).toMatchObject({ type: FP_EXCEPTION, pc: target.address("victim") });
    const fsr = machine.register("fsr");
    expect({ trapType: (fsr >> 14) & 7, current: fsr & 31 }).toEqual({ trapType: 1, current: 2 });
    expect(target.live.fpuOwner()?.name).toBe("main");
  });
});
