import { describe, expect, it } from "vitest";
import { KERNELS, run, start, type Target } from "../harness/target.js";

const WRAP = 2n ** 32n;
const GPT_TRAP = 0x1c;
/** The budget for the lateness of a delay. */
const LATEST = 400n;

const delayUntil = (time: bigint) => `do rts_delay_until, ${time >> 32n}, ${time % WRAP}`;
const RECORD_TIME = "call rts_clock; nop; set time, %o2; std %o0, [%o2]";

function recorded(target: Target) {
  const [high, low] = target.words("time", 2);
  return (BigInt(high) << 32n) | BigInt(low);
}

function expectOnTime(target: Target, time: bigint) {
  expect(recorded(target)).toBeGreaterThanOrEqual(time);
  expect(recorded(target)).toBeLessThanOrEqual(time + LATEST);
}

describe.each(KERNELS)("time (%s)", (variant) => {
  it("counts the processor's cycles", () => {
    const target = start(
      variant,
      `variable time; proc main; one: ${RECORD_TIME}; at 77777; two: ${RECORD_TIME}; quit`,
    );
    const first = target.runTo("one").machine.cycles;
    const second = target.runTo("two").machine.cycles;
    const firstTime = recorded(target);
    expect(recorded(target.finish()) - firstTime).toBe(BigInt(second - first));
  });

  it.each([
    ["enabled", ""],
    ["masked", "do rts_lock, top"],
  ])("is right at every cycle around a wrap, with interrupts %s", (_, mask) => {
    const target = start(
      variant,
      `variable time; protected top, ceiling=255
       proc main; ${delayUntil(WRAP - 2000n)}; ${mask}; wait: nop; nop; ba wait; nop
       reading: ${RECORD_TIME}; done: nop`,
    ).runTo("wait");
    const { machine } = target;
    const offset = BigInt(machine.cycles) - target.live.clock();
    const waiting = machine.snapshot();
    for (let lead = -30n; lead < 60n; lead++) {
      machine.restore(waiting);
      machine.run({ untilCycle: Number(WRAP + offset - lead) });
      while ((machine.register("psr") & 0x20) === 0) machine.step();
      const before = BigInt(machine.cycles) - offset;
      target.jump(target.address("reading")).runTo("done");
      expect(recorded(target)).toBeGreaterThan(before);
      expect(recorded(target)).toBeLessThan(BigInt(machine.cycles) - offset);
    }
  });

  it("stays right when the clock's interrupt is served almost a whole period late", () => {
    const target = start(
      variant,
      `variable time; protected top, ceiling=253; protected bell, ceiling=254; attach 14, object=bell, handler=nothing
       proc main
         do rts_lock, top
         set MEC, %l0; ld [%l0 + MEC_MASK], %l1; set 1 << 13, %l2; wr %l1, %l2, %y; rd %y, %l2
         st %l2, [%l0 + MEC_MASK]; st %g0, [%l0 + MEC_POWER_DOWN]; nop; nop; nop
         ${RECORD_TIME}; masked: st %l1, [%l0 + MEC_MASK]; do rts_unlock, top; ${RECORD_TIME}; quit`,
    );
    const late = 2 ** 33 - 100_000;
    target.machine.raiseInterrupt(14, late);
    expect(Number(recorded(target.runTo("masked")))).toBeCloseTo(late, -4);
    expect(Number(recorded(target.finish()))).toBeCloseTo(late, -4);
  });

  it.each([20_000n, WRAP - 1n, WRAP, WRAP + 1n, WRAP + 20_000n, 7n * WRAP + 12345n])(
    "ends a delay until %i on time",
    (time) => {
      const target = run(variant, `variable time; proc main; ${delayUntil(time)}; ${RECORD_TIME}; quit`);
      expectOnTime(target, time);
    },
  );

  it("never ends a short delay early, whatever its length", () => {
    const target = run(
      variant,
      `proc main; clr %l2
       1: call rts_clock; nop; addcc %o1, %l2, %l1; call rts_delay_until; mov %l1, %o1
         call rts_clock; nop; cmp %o1, %l1; blu 2f; cmp %l2, 500; bne 1b; inc %l2; quit 0
       2: quit 1`,
    );
    expect(target.stop).toEqual({ reason: "halted", status: 0 });
  });

  it("keeps time beyond 50 years", () => {
    const years = (51n * 366n * 86400n * 20_000_000n) / WRAP;
    const time = (years + 1n) * WRAP + 5000n;
    const target = start(variant, `variable time; proc main; ${delayUntil(time)}; ${RECORD_TIME}; quit`);
    target
      .runTo("main")
      .setWord("rts_kernel", Number(years), target.system.layout.constant("KERNEL_CLOCK_HIGH"));
    expectOnTime(target.finish(), time);
  });

  it("has no tick: one timer interrupt for each delay, and none besides", () => {
    const target = run(variant, `proc main; at 100000; at 5000000; at 90000000; busy_until 90020000; quit`);
    expect(target.machine.processor.statistics().traps.get(GPT_TRAP)).toBe(3);
  });

  it("wakes tasks by time, and those of one time and priority in the order of their delays", () => {
    const sleeper = (name: string, time: number) =>
      `task ${name}, body=${name}_body; proc ${name}_body; at ${time}; say ${name}; forever\n`;
    const target = run(
      variant,
      `${sleeper("d", 50000)}${sleeper("b", 30000)}${sleeper("c", 30000)}${sleeper("a", 20000)} proc main; endproc`,
    );
    expect(target.said).toBe("a b c d");
  });

  it("treats a time in the past as a dispatching point", () => {
    const target = run(
      variant,
      `task peer, body=peer_body; proc peer_body; say peer; forever
       task low, priority=1, body=low_body; proc low_body; say low; forever
       proc main; say before; at 0; say after; at 0; say again; endproc`,
    );
    expect(target.said).toBe("before peer after again low");
  });

  it("releases all that are due, and keeps later ones on time, when the timer's interrupt is served late", () => {
    const target = run(
      variant,
      `variable time; protected top, ceiling=255
       task a, priority=130, body=a_body; proc a_body; at 20000; say a; forever
       task b, priority=140, body=b_body; proc b_body; at 25000; say b; forever
       task c, priority=150, body=c_body; proc c_body; at 60000; ${RECORD_TIME}; say c; quit
       proc main; do rts_lock, top; busy_until 40000; say late; do rts_unlock, top; endproc`,
    );
    expect(target.said).toBe("late b a c");
    expectOnTime(target, 60_000n);
  });

  it("takes a delay until the end of time as for ever", () => {
    const target = run(variant, `proc main; ${delayUntil(2n ** 63n - 1n)}; say woken; endproc`);
    expect(target.stop.reason).toBe("asleep");
    expect(target.live.stateOf(target.system.environment)).toEqual({ state: "delayed" });
  });
});
