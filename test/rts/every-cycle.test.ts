// Each kernel operation is interrupted at every one of its cycles, at every window depth, in four ways.
// Afterwards the registers of both tasks involved, the results and the queues must be as if it had not been.
import { describe, expect, it } from "vitest";
import { linkProgram, type Variant } from "./harness/link.js";
import { Target } from "./harness/target.js";

const DEPTHS = [1, 2, 3, 4, 5, 6, 7, 8];
const PARTNER_DEPTH = 3;
/** From raising an interrupt that is not masked to the first instruction of its slot, at least. */
const TRAP_LATENCY = 6;
const FRAME_REGISTERS = ["l0", "l1", "l2", "l3", "l4", "l5", "l6", "l7", "i2", "i3", "i4", "i5"];
const GLOBALS = ["g2", "g3", "g4", "g5", "g6", "g7"];
/** The operations may use %f0 to %f3. */
const FLOATS = Array.from({ length: 28 }, (_, n) => `f${n + 4}`);
const SEEDS = { subject: 0x100, partner: 0x200 };
const ROUNDING = { subject: 1, partner: 2 };
type Actor = keyof typeof SEEDS;

const pairs = (registers: string[], line: (register: string, offset: number) => string) =>
  registers.flatMap((register, n) => (n % 2 === 0 ? [line(`%${register}`, 4 * n)] : [])).join("\n");

const floatsOf = (actor: Actor) => FLOATS.map((_, n) => SEEDS[actor] * 0x10000 + n);

/** A task that fills every register with a pattern, does `operation` so many frames deep, and logs them all. */
const actorSource = (actor: Actor, priority: number, depth: number, operation: string) => `
  task ${actor}, priority=${priority}, body=${actor}_body, argument=1
  variable ${actor}_depth, ${depth}
  .data; .balign 8
  ${actor}_floats: .word ${floatsOf(actor).join(", ")}, ${ROUNDING[actor]} << 30, 0
  ${actor}_log: .skip 4 * (36 + 12 * 8)
  proc ${actor}_body
    sll %i0, 4, %o0
    ${FRAME_REGISTERS.map((register, n) => `add %o0, ${SEEDS[actor] + n}, %${register}`).join("\n")}
    get ${actor}_depth, %o1; cmp %i0, %o1; be 71f; nop
    call ${actor}_body; add %i0, 1, %o0
    ba,a 72f
  71: set ${actor}_floats, %o0
    ${pairs(FLOATS, (register, offset) => `ldd [%o0 + ${offset}], ${register}`)}
    ld [%o0 + 112], %fsr
    ${GLOBALS.map((register, n) => `mov ${SEEDS[actor] + n}, %${register}`).join("\n")}
  ${actor}_begin: ${operation}
  ${actor}_end: set ${actor}_log, %o0
    ${pairs([...GLOBALS, ...FLOATS], (register, offset) => `std ${register}, [%o0 + ${offset}]`)}
    st %fsr, [%o0 + 136]; ld [%o0 + 136], %o1; srl %o1, 30, %o1; st %o1, [%o0 + 136]
  72: sll %i0, 4, %o0; sll %i0, 5, %o1; add %o0, %o1, %o1; set ${actor}_log + 144 - 48, %o0; add %o0, %o1, %o0
    ${pairs(FRAME_REGISTERS, (register, offset) => `std ${register}, [%o0 + ${offset}]`)}
    cmp %i0, 1; be ${actor}_done; nop; endproc
  ${actor}_done: forever\n`;

const expectedLog = (actor: Actor, depth: number) => [
  ...GLOBALS.map((_, n) => SEEDS[actor] + n),
  ...floatsOf(actor),
  ROUNDING[actor],
  0,
  ...DEPTHS.slice(0, depth).flatMap((frame) => FRAME_REGISTERS.map((_, n) => SEEDS[actor] + 16 * frame + n)),
];

const SURROUNDINGS = `
  variable result; variable shared; variable disturbed; variable full; variable rung; variable junk, 0xc0000000
  .macro increment name; get \\name, %o1; nop; inc %o1; st %o1, [%o0]; .endm
  suspension_object go; suspension_object bark
  protected outer, ceiling=15; protected inner, ceiling=35
  protected box, ceiling=25, barrier=full, entry=take
  protected port, ceiling=243, barrier=full, entry=take; attach 3, port, fill
  protected tick, ceiling=249; attach 9, tick, spoil_integers
  protected device, ceiling=250, barrier=rung, entry=answer; attach 10, device, on_device
  protected dog, ceiling=255; attach 15, dog, on_watchdog
  task urgent, priority=30, body=urgent_body
  task barker, priority=31, body=barker_body
  task sleeper, priority=32, body=sleeper_body
  leaf main; retl; nop

  leaf fill; open full; retl; nop
  leaf take; mov %o0, %o2; close full; set result, %o0; retl; st %o2, [%o0]
  leaf answer; close rung; retl; nop
  leaf spoil_integers
    increment disturbed
    .irp r, g1, g2, g3, g4, g5, g6, g7, o0, o1, o2, o3, o4, o5; mov -1, %\\r; .endr
    wr %g1, %y; retl; addcc %g1, %g1, %g0
  leaf spoil_floats
    set junk, %o0; ld [%o0], %fsr
    .irp n, 0, 2, 4, 16, 30; ldd [%o0], %f\\n; .endr
    fcmps %f0, %f1; retl; fdivs %f0, %f1, %f2
  proc spoil_all; do spoil_floats; do descend, 7, spoil_integers; endproc
  proc on_device; increment shared; do spoil_all; open rung; endproc
  proc on_watchdog; do spoil_floats; do rts_set_true, bark; endproc
  proc urgent_body; do rts_entry_call, device; do spoil_floats; increment disturbed; forever
  proc barker_body; do rts_suspend_until_true, bark; do spoil_all; forever
  proc sleeper_body; at 1000000000; do spoil_all; forever\n`;

/** `marks` is how often the disturbance increments `disturbed`. */
const DISTURBANCES = [
  { name: "a short handler", level: 9, marks: 1 },
  { name: "a handler that releases a task", level: 10, marks: 2 },
  { name: "the alarm", level: 12, marks: 1 },
  { name: "the watchdog", level: 15, marks: 1 },
];

/** Uses every register that a call may clobber, %y, the condition codes, and branches of both units. */
const ARITHMETIC = `
  mov 77, %g1; mov 1234, %o0; mov 3, %o2; mov 4, %o3; mov 5, %o4; mov 6, %o5; mov 7, %o7
  wr %o0, %y; fitos %f4, %f0; fitos %f5, %f1; andcc %g0, 0, %o1
  .rept 4; mulscc %o1, %g1, %o1; .endr
  fcmps %f0, %f1; subcc %g0, 1, %g0; fbl,a 1f; addx %o1, %o2, %o1; clr %o1
  1: fdivs %f0, %f1, %f2; bcc,a 2f; clr %o1
  2: rd %y, %o0
  .irp r, o0, o2, o3, o4, o5, o7, g1; sll %o1, 1, %o1; add %o1, %\\r, %o1; .endr
  st %f2, [%fp - 8]; st %fsr, [%fp - 4]; ldd [%fp - 8], %o2; add %o1, %o2, %o1; add %o1, %o3, %o1
  set result, %o0; st %o1, [%o0]`;

interface Operation {
  name: string;
  subject: string;
  /** What a task of higher priority is waiting in when the subject starts. */
  partner?: string;
  variant?: Variant;
}

const OPEN_BOX = "do rts_lock, box; open full; do rts_unlock, box";
const OPERATIONS: Operation[] = [
  { name: "plain arithmetic", subject: ARITHMETIC },
  { name: "window overflow and underflow", subject: "do descend, 7, nothing" },
  { name: "a flush", subject: "ta 3" },
  { name: "a lock that holds off the released task", subject: "do rts_lock, inner; do rts_unlock, inner" },
  { name: "a character", subject: "do rts_put_char, 32" },
  {
    name: "nested locks",
    subject: "do rts_lock, outer; do rts_lock, inner; do rts_unlock, inner; do rts_unlock, outer",
  },
  {
    name: "a lock shared with a handler",
    subject: "do rts_lock, device; increment shared; do rts_unlock, device",
  },
  {
    name: "an unlock that dispatches",
    subject: "do rts_lock, inner; do rts_set_true, go; do rts_unlock, inner",
    partner: "do rts_suspend_until_true, go",
  },
  { name: "an open entry", subject: "open full; do rts_entry_call, box, 5" },
  {
    name: "an entry served by proxy, and called again",
    subject: `${OPEN_BOX}; ${OPEN_BOX}`,
    partner: "do rts_entry_call, box, 5; do rts_entry_call, box, 6",
  },
  { name: "a handler that serves an entry", subject: "force 3", partner: "do rts_entry_call, port, 5" },
  {
    name: "a suspension object",
    subject: "do rts_set_true, go; do rts_set_true, go; do rts_set_true, go; do rts_suspend_until_true, go",
    partner: "do rts_suspend_until_true, go; do rts_suspend_until_true, go",
  },
  { name: "a delay", subject: "call rts_clock; nop; call rts_delay_until; add %o1, 450, %o1" },
  { name: "a delay in the past", subject: "at 0" },
  { name: "a change of priority", subject: "do rts_set_priority, 11" },
  {
    name: "an FPU hand-over with an exception pending",
    variant: "extended",
    subject: `put result, FSR_TRAP_ON_ZERO_DIVIDE | 1 << 30; ld [%o0], %fsr; put result, 0; ld [%o0], %f0
      try -32; fdivs %f4, %f0, %f1; do rts_set_true, go; fmovs %f0, %f0
      when rts_constraint_error; put result, 1; end_try`,
    partner: "do rts_suspend_until_true, go",
  },
  {
    name: "an exception that leaves a protected action",
    variant: "extended",
    subject: "try -32; do rts_lock, box; open full; raise rts_program_error; when others; end_try",
    partner: "do rts_entry_call, box, 5",
  },
];

/** All that must be the same with and without a disturbance, as one list of numbers. */
function observe(target: Target, depth: number) {
  return [
    ...target.words("subject_log", 36 + 12 * depth),
    ...target.words("partner_log", 36 + 12 * PARTNER_DEPTH),
    ...target.words("result", 1),
    target.machine.register("psr") & 0xf1f,
  ];
}

function queues({ live, system }: Target) {
  const subject = system.tasks.find(({ name }) => name === "subject") ?? system.environment;
  return JSON.stringify({
    running: live.context()?.name,
    protected: live.activePriority(subject) !== live.basePriority(subject),
    ready: live.readyQueue().map(({ name }) => name),
    alarms: live.alarmQueue().map(({ name }) => name),
  });
}

const settledQueues = (alarms: string[]) =>
  JSON.stringify({ running: "subject", protected: false, ready: [], alarms });

describe("an interrupt at every cycle", () => {
  it.each(OPERATIONS)("does no harm to $name", ({ subject, partner = "nop", variant = "ravenscar" }) => {
    const source =
      SURROUNDINGS +
      actorSource("subject", 10, 1, subject) +
      actorSource("partner", 20, PARTNER_DEPTH, partner);
    const target = new Target(variant, linkProgram(variant, source), "translator");
    const { machine, system } = target;
    const booted = target.runTo("subject_body").machine.snapshot();
    const sleeperWake = target.address("sleeper") + system.layout.constant("TASK_WAKE") + 4;
    const taken = new Map<number, number>();
    for (const { level } of DISTURBANCES) {
      const slot = target.address("rts_trap_table") + 16 * (16 + level);
      target.probe(slot, () => taken.has(level) || taken.set(level, machine.cycles));
    }

    for (const depth of DEPTHS) {
      machine.restore(booted);
      target.setWord("subject_depth", depth);
      const begin = target.runTo("subject_begin").machine.snapshot();
      const firstCycle = machine.cycles;
      const lastCycle = target.runTo("subject_end").machine.cycles;
      const undisturbed = observe(target.runTo("subject_done"), depth);
      const [shared] = target.words("shared", 1);
      expect(undisturbed.slice(0, -2)).toEqual([
        ...expectedLog("subject", depth),
        ...expectedLog("partner", PARTNER_DEPTH),
      ]);

      for (const { name, level, marks } of DISTURBANCES) {
        const expected = [...undisturbed, marks, shared + (level === 10 ? 1 : 0)];
        const expectedQueues = settledQueues(level === 12 ? [] : ["sleeper"]);
        /** Gives the cycle in which the interrupt was taken. */
        const disturbAt = (cycle: number) => {
          machine.restore(begin);
          taken.clear();
          if (level === 12) machine.poke(sleeperWake, 0);
          machine.raiseInterrupt(level, cycle);
          target.runTo("subject_done");
          const found = [
            ...observe(target, depth),
            ...target.words("disturbed", 1),
            ...target.words("shared", 1),
          ];
          // `expect` is too slow to call this often, so it only words a failure.
          if (found.some((word, n) => word !== expected[n]) || queues(target) !== expectedQueues) {
            const where = `${name} at cycle ${cycle - firstCycle}, ${depth} frames deep`;
            expect({ found, queues: queues(target) }, where).toEqual({
              found: expected,
              queues: expectedQueues,
            });
          }
          return taken.get(level) ?? cycle;
        };
        for (let cycle = firstCycle; cycle <= lastCycle; cycle++) {
          // Interrupts raised at the two ends of a masked stretch are taken in the same cycle, so all between
          // are too, and as the machine is deterministic, they are all one run.
          const takenAt = disturbAt(cycle);
          const stretchEnd = Math.min(takenAt - TRAP_LATENCY, lastCycle);
          if (stretchEnd > cycle + 1 && disturbAt(stretchEnd) === takenAt) cycle = stretchEnd;
        }
      }
    }
  });
});
