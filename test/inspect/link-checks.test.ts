import { describe, expect, it } from "vitest";
import { buildImage, tryBuild } from "../support/build.js";
import { boundsAndMarks, system } from "./support.js";

const worker = (body: string, stack = "1024") =>
  `task worker, priority=10, stack=${stack}, body=work; fn work; frame 96; ${body}; end work\n`;
const messages = (source: string, options = {}) => tryBuild(system(source), options).messages;
const WAIT = "clr %o1; do rts_delay_until";
const use = (object: string, inside = "nop") => `do rts_lock, ${object}; ${inside}; do rts_unlock, ${object}`;
const maybe = (body: string) => `unknown %l1; tst %l1; be 8f; nop; ${body}; 8: nop`;

describe("stack sizes", () => {
  const deep = (stack: string) => `${worker("do deep; forever", stack)} plain deep, 800`;

  it("a stack below its bound fails the link, with the chain and the size that would do", () => {
    const { image, messages } = tryBuild(system(deep("1128")));
    expect(image).toBeUndefined();
    expect(messages).toMatch(
      /^error: task 'worker' can use 1,136 bytes of stack, but has 1,128 \(8 too few\)\n +240 +\(run time\)\n +96 +work +a.s:\d+\n +800 +deep/,
    );
    expect(messages).toContain("a stack of 1136 bytes");
  });

  it("a stack of exactly its bound links", () => expect(messages(deep("1136"))).toBe(""));

  it("the error can be made a warning", () => {
    const { image, messages } = tryBuild(system(deep("512")), { allowStackOverflow: true });
    expect([image !== undefined, messages]).toEqual([
      true,
      expect.stringMatching(/^warning: task 'worker' can use/),
    ]);
  });

  it("an unknown bound is one warning for all its tasks, which names the place", () => {
    const source = `${worker("do work; forever")} task twin, body=work`;
    expect(messages(source)).toMatch(
      /^a.s:\d+: warning: the stack bound of task 'worker', task 'twin' is unknown: 'work' is recursive\nhelp: .*$/,
    );
    expect(tryBuild(system(source), { requireStackBounds: true }).image).toBeUndefined();
  });

  it.each([
    ["a forgotten delay slot", "call main; ret; restore", "put a 'nop' there"],
    ["a forgotten restore", "ret; nop", "ends with 'ret' and 'restore'"],
  ])("%s gets its own cure", (_, body, cure) => expect(messages(worker(body))).toContain(cure));

  it("an interrupt stack whose handler comes at run time has no bound", () => {
    expect(messages("rts_reserve_interrupt 3")).toContain(
      "the stack bound of interrupt 3 is unknown: its code is chosen at run time\n",
    );
  });

  it("an annotation keeps nothing in the image", () => {
    const unused =
      '.section .text.unused, "ax"; unused: stack_calls other; call %g1; nop; .section .text.other, "ax"; other: retl; nop; stack_bound other, 8';
    const sizeOf = (source: string) => boundsAndMarks(buildImage(system(source))).named("main").base;
    expect(sizeOf(unused)).toBe(sizeOf(""));
  });
});

describe("bounds against the simulator", () => {
  const MAILBOX =
    "protected box, ceiling=243, barrier=open, entry=take; plain take, 600; .data; open: .byte 0; .balign 4; .text\n";
  const OPEN = "set open, %g1; mov 1, %g2; stb %g2, [%g1]";
  const waiter =
    "task waiter, priority=130, stack=auto, body=await; fn await; frame 96; do rts_entry_call, box; do rts_exit; end await\n";

  it.each(["ravenscar", "extended"] as const)(
    "an entry run by proxy is on its server's stack (%s)",
    (profile) => {
      const source = MAILBOX + waiter + worker(`${use("box", OPEN)}; forever`, "auto");
      const { stop, named } = boundsAndMarks(buildImage(system(source), { profile }));
      const { used, worstCase, size, chain } = named("worker");
      expect(stop.reason).toBe("halted");
      expect(chain.map((frame) => frame.function)).toContain("take");
      expect(size).toBe(worstCase);
      expect(used).toBeGreaterThan(240 + 96 + 600);
      // The extended profile adds a fault at the deepest point, and an unlock while catching.
      expect(worstCase - used).toBeLessThanOrEqual(profile === "ravenscar" ? 0 : 400);
      expect(worstCase).toBeGreaterThanOrEqual(used);
    },
  );

  it("an entry run after a handler is on the interrupt's stack", () => {
    const force =
      "set 0x01f80000, %g1; set 1 << 19, %g2; st %g2, [%g1 + 0xd0]; mov 8, %g2; st %g2, [%g1 + 0x54]";
    const handler = `attach 3, object=box, handler=on_signal, stack=auto; fn on_signal; ${OPEN}; retl; nop; end on_signal\n`;
    const { stop, named } = boundsAndMarks(
      buildImage(system(MAILBOX + waiter + handler + worker(`${force}; forever`))),
    );
    expect(stop.reason).toBe("halted");
    expect(named("interrupt 3")).toMatchObject({ worstCase: 296 + 96 + 600, used: 296 + 96 + 600 });
    expect(named("worker").used).toBe(named("worker").worstCase);
  });

  it("an object without an entry costs its callers nothing for other objects' entries", () => {
    const source = `${MAILBOX}${waiter} protected counter; ${worker(`${use("counter")}; do rts_exit`)}`;
    expect(boundsAndMarks(buildImage(system(source))).named("worker")).toMatchObject({
      worstCase: 336,
      used: 336,
    });
  });

  it("an object that is not known may have any entry", () => {
    const source =
      MAILBOX +
      waiter +
      worker("unknown %o0; tst %o0; be rts_exit; nop; call rts_unlock; nop; forever", "2048");
    expect(boundsAndMarks(buildImage(system(source))).named("worker").worstCase).toBe(336 + 96 + 600);
  });

  it("a last-chance handler counts once, even if it could fail in turn", () => {
    const handler = `protected log; fn last_chance_handler; frame 400; ${use("log")}; leave; end last_chance_handler\n`;
    const { named } = boundsAndMarks(buildImage(system(handler + worker("do rts_raise, rts_program_error"))));
    expect(named("worker")).toMatchObject({ worstCase: 736, used: 736 });
  });

  it("a hardware fault in the extended profile reaches the last chance from the deepest frame", () => {
    const source = `plain last_chance_handler, 400; fn fault; frame 200; ld [%fp + 1], %g1; leave; end fault; ${worker("do fault; forever")}`;
    const { named } = boundsAndMarks(buildImage(system(source), { profile: "extended" }));
    expect(named("worker")).toMatchObject({ worstCase: 936, used: 936 });
  });
});

describe("ceilings", () => {
  const OBJECTS = "protected low, ceiling=5; protected equal, ceiling=10; protected high, ceiling=20\n";
  const check = (body: string, rest = "") => messages(OBJECTS + worker(body) + rest);
  const VIOLATION = "error: task 'worker' calls 'low' at priority 10, above its ceiling of 5";
  const counted = (round: string) => `clr %l0; 2: ${round}; unknown %l2; cmp %l0, %l2; bl 2b; nop`;

  it.each([
    [
      "a call after a loop to a variable's value",
      `1: ${WAIT}; ${counted("inc %l0")}; ${use("low")}; ba,a 1b`,
    ],
    [
      "a call after a long loop",
      `set 1000000, %l2; clr %l0; 1: cmp %l0, %l2; bl 1b; inc %l0; ${use("low")}; forever`,
    ],
    ["a direct call", `${use("low")}; forever`],
    ["a call in every period", `1: ${WAIT}; ${use("low")}; ba,a 1b`],
    [
      "a call in the fifth period",
      `clr %l0; 1: ${WAIT}; cmp %l0, 4; bne 1b; inc %l0; ${use("low")}; ba,a 1b`,
    ],
    [
      "a call on both sides of a branch",
      `unknown %l1; tst %l1; be 1f; nop; ${use("low")}; forever; 1: ${use("low")}; forever`,
    ],
    ["a call that only an exception avoids", `${maybe("do rts_raise")}; ${use("low")}; forever`],
  ])("%s fails the link", (_, body) => expect(check(body)).toContain(VIOLATION));

  it("shows the calls that pass the object on", () => {
    const helper = "fn helper; frame 96; call rts_lock; mov %i0, %o0; call rts_unlock; restore; end helper";
    expect(check("do helper, equal; do helper, low; forever", helper)).toMatch(
      /ceiling of 5\n +work +a.s:\d+\n +helper +a.s:\d+\n +rts_lock\nhelp: .* at least 10$/,
    );
  });

  it("counts the ceiling of an object that is held", () => {
    expect(check(`${use("high", use("equal"))}; forever`)).toContain(
      "calls 'equal' inside a protected action of 'high', at priority 20",
    );
  });

  it("checks a handler at its object's ceiling", () => {
    const handler = `protected device, ceiling=243; attach 3, object=device, handler=serve; fn serve; frame 96; ${use("high")}; leave; end serve`;
    expect(check("forever", handler)).toContain(
      "handler 'serve' calls 'high' inside a protected action of 'device'",
    );
  });

  it.each([
    ["an equal or higher ceiling", `${use("equal", use("high"))}; ${use("equal")}; forever`],
    ["a call that a variable guards", `1: ${WAIT}; ${maybe(use("low"))}; ba,a 1b`],
    [
      "a guarded call in a loop that never waits",
      `clr %l0; 1: inc %l0; and %l0, 15, %l0; ${maybe(use("low"))}; ba,a 1b`,
    ],
    ["a guarded call after a counted loop", `1: ${counted("inc %l0")}; ${maybe(use("low"))}; ba,a 1b`],
    ["a call after a count of events", `${counted(maybe("inc %l0"))}; ${use("low")}; forever`],
    ["a call after a variable number of periods", `${counted(`${WAIT}; inc %l0`)}; ${use("low")}; forever`],
    ["a call after the program may have ended", `${maybe("do rts_exit")}; ${use("low")}; forever`],
    ["a call after a change of priority", `do rts_set_priority, 5; ${use("low")}; forever`],
    ["an object that is not known", "unknown %o0; call rts_lock; nop; forever"],
    ["a call that the task's argument rules out", `tst %i0; be 1f; nop; ${use("low")}; 1: forever`],
  ])("%s links", (_, body) => expect(check(body)).toBe(""));
});

describe("blocking in a protected action", () => {
  const check = (body: string, rest = "") =>
    messages(`protected box; suspension_object go; ${worker(`${body}; forever`)}${rest}`);
  const nap = `fn nap; frame 96; tst %i0; be 1f; nop; ${WAIT}; 1: leave; end nap`;

  it.each([
    ["rts_delay_until", WAIT],
    ["rts_suspend_until_true", maybe("do rts_suspend_until_true, go")],
    ["rts_delay_until", "do nap, 1"],
  ])("%s fails the link: %s", (routine, inside) => {
    expect(check(use("box", inside), nap)).toContain(
      `task 'worker' can call ${routine}, which blocks, inside a protected action of 'box'`,
    );
  });

  it("an entry that blocks fails the link", () => {
    const entry = `protected queue, barrier=variable, entry=take; fn take; frame 96; ${WAIT}; leave; end take`;
    expect(check("do rts_entry_call, queue", entry)).toContain("entry 'take' can call rts_delay_until");
  });

  it("follows a lock that is taken after a call through a pointer", () => {
    expect(check(`unknown %g1; call %g1; nop; ${use("box", WAIT)}`)).toContain("which blocks");
  });

  it("follows a lock that a helper takes", () => {
    expect(check(`do enter; ${WAIT}`, "fn enter; set box, %o0; ba,a rts_lock; end enter")).toContain(
      "which blocks",
    );
  });

  it.each([
    ["after the unlock", `${use("box")}; ${WAIT}`],
    ["that an argument turns off", use("box", "do nap, 0")],
    ["where the lock is held on some paths only", `${maybe("do rts_lock, box")}; ${maybe(WAIT)}`],
  ])("a wait %s links", (_, body) => expect(check(body, nap)).toBe(""));
});
