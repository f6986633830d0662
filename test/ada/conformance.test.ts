// The dynamic semantics of the Ravenscar profile. The scenarios are in conformance/, under the same names.
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { type Built, buildFiles, buildPaths } from "../c/harness.js";
import { ROOT } from "../support/files.js";
import { describeWith } from "../support/peers.js";

interface Expected {
  /** The lines that are printed, joined by commas. */
  events: string;
  raised?: string;
  /** Each is a level, and a time as Suite.At_Time counts it. */
  interrupts?: [number, number][];
}

const violation = (message: string, events = "") => ({ events, raised: `Program_Error: ${message}` });
const BLOCKING = violation("blocking inside a protected action");

// prettier-ignore
const RULES: Record<string, [rule: string, scenario: string, expected: string | Expected][]> = {
  dispatching: [
    ["the highest ready priority runs", "priority", "255, 240, 121, 120, 0"],
    ["a preempted task stays at the head of its queue, and is not time-sliced", "preemption", "begins, higher, ends, equal"],
    ["tasks of one priority run in the order in which they became ready", "fifo", "begins, ends, first, second, third"],
    ["a delay that has expired yields to equal priorities only", "yield", "equal, yielder, lower"],
    ["releasing a higher priority preempts at once", "release higher", "waiter sees FALSE, released"],
    ["releasing an equal priority does not preempt", "release equal", "released, waiter sees FALSE"],
    ["a task without a priority has the main subprogram's", "default priority", "51, plain, 49, main returns"],
    ["a preempted task keeps its floating-point state", "floats", "1.00000000000000E+04, 1.00000000000000E+04"],
  ],
  "suspension objects": [
    ["one starts false, and a true one does not block", "suspension state", "FALSE, FALSE, TRUE, waiter sees FALSE"],
    ["a second waiter raises Program_Error", "two suspended", violation("a second task waits")],
  ],
  ceilings: [
    ["only a priority above the ceiling preempts; leaving dispatches, and keeps the caller's place", "ceiling", "21, leaves, 20, 15, left, 10"],
    ["leaving a nested action goes back to the outer ceiling", "nesting", "read, 25, inner TRUE, leaves, 15, left"],
    ["a protected function runs at the ceiling", "function", "read, 15, outer TRUE"],
    ["a caller may be at the ceiling", "at ceiling", "read, outer TRUE"],
    ["the default ceiling is Priority'Last", "default ceiling", "241, leaves, 240"],
    ["a caller above the ceiling raises Program_Error", "above ceiling", violation("ceiling violation")],
    ["a nested call to a lower ceiling raises Program_Error", "lower inside", violation("ceiling violation")],
    ["a delay in a protected action raises Program_Error", "delay inside", BLOCKING],
    ["so does Suspend_Until_True", "suspend inside", BLOCKING],
    ["so does an entry call, even with an open barrier", "entry inside", BLOCKING],
    ["so does an external call to the same object", "self inside", BLOCKING],
  ],
  barriers: [
    ["an open barrier lets a caller through, until the entry closes it", "open", "gives, full TRUE, took 7 105"],
    ["a closed barrier blocks the caller until it opens", "closed", "gives, took 7 105, full FALSE"],
    ["the entry runs before any new action, and its caller queues behind its peers", "served first", "gives, full FALSE, ready before, took 7 105"],
    ["the opener runs the entry, and 'Caller is the waiter", "proxy", "gives, caller Barriers.Served.Runner, run by Barriers.Server.Runner, full FALSE, took 7 105"],
    ["'Count is the length of the queue", "count", "0, full FALSE, 1, 0, took 1 105"],
    ["a barrier starts with its component's initial value", "initial barrier", "passed twice"],
    ["a second queued caller raises Program_Error", "queue limit", violation("a second task waits")],
  ],
  delays: [
    ["a delay never ends early, and ends soon", "never early", "on time"],
    ["tasks wake in the order of their times", "wake order", "1 ms, 2 ms, 3 ms"],
    ["a time in the past, or before the epoch, does not block", "past", "at once"],
    ["a delay may span many wraps of the timers", "long", "86400 100"],
    ["periodic releases do not drift", "no drift", "301"],
    ["the clock is steady as its low word wraps", "monotonic", "steady"],
  ],
  handlers: [
    ["a handler preempts the highest task priority", "interrupt", { interrupts: [[2, 1], [10, 2]], events: "interrupt 2, interrupt 10, worked" }],
    ["an object may have several handlers, and the higher level goes first", "none", { interrupts: [[3, 1], [14, 1]], events: "second of pair, first of pair" }],
    ["a protected action holds back the levels up to its ceiling", "masked by ceiling", { interrupts: [[3, 1], [10, 2]], events: "interrupt 10, leaves, first of pair, left" }],
    ["so does a task at an interrupt priority", "masked by task", { interrupts: [[2, 1], [3, 2]], events: "first of pair, worked, interrupt 2" }],
    ["a handler runs at its object's ceiling, and higher levels nest", "nested handlers", { interrupts: [[2, 1], [3, 2], [10, 3]], events: "interrupt 2, interrupt 10, its end, first of pair" }],
    ["a handler that opens a barrier runs the entry and releases the task", "sporadic", { interrupts: [[2, 1], [2, 2]], events: "interrupt 2, entry, sporadic, interrupt 2, entry, sporadic, worked" }],
  ],
  "activation and termination": [
    ["tasks activate together, at no less than the activator's priority, and it waits for them", "activation", "d activates, d runs, c activates, c runs, a activates, b activates, a runs, b runs, slow activates, package goes on, main"],
    ["a task that ends raises Program_Error", "task ends", violation("the task returned")],
    ["the fall-back handler is called first", "fallback", violation("the task returned", "NORMAL Lifetimes.Mortal")],
    ["a failed check in a task reaches the last chance with its place", "check in task", { events: "", raised: "a failed check: lifetimes.adb:91" }],
    ["tasks have identities and names", "identity", "Lifetimes.Identifier.Runner Lifetimes.Mortal main [], FALSE TRUE FALSE 3000"],
    ["each task has its own secondary stack", "secondary stacks", "yyyyyyyy, xxxxxxxx"],
    ["Secondary_Stack_Size is honoured", "own secondary stack", { events: "2000, 2000, 2000", raised: "Storage_Error: the secondary stack is full" }],
  ],
};

/** A scenario is too short to repay translation. */
const ENGINE = "interpreter";

const eventsIn = (output: string) =>
  output
    .trim()
    .split(/\s*\n\s*/)
    .join(", ");

const POLICY_PROGRAM = {
  "main.adb": `with Ada.Text_IO; with Late;
    procedure Main is begin Ada.Text_IO.Put_Line ("main"); end Main;`,
  "early.ads": `with Ada.Interrupts.Names; use Ada.Interrupts.Names;
    package Early is
      task Eager with Priority => 200;
      protected Button with Interrupt_Priority => 255 is
        procedure Press with Attach_Handler => External_Interrupt_0;
      end Button;
    end Early;`,
  "early.adb": `with Ada.Real_Time; use Ada.Real_Time; with Ada.Text_IO; use Ada.Text_IO;
    package body Early is
      task body Eager is begin Put_Line ("task"); delay until Time_Last; end Eager;
      protected body Button is procedure Press is begin Put_Line ("handler"); end Press; end Button;
    end Early;`,
  "late.ads": "package Late with Elaborate_Body is end Late;",
  "late.adb": `with Ada.Text_IO; with Early; pragma Elaborate_All (Early);
    package body Late is begin Ada.Text_IO.Put_Line ("elaboration"); end Late;`,
};

for (const optimization of ["0", "2"]) {
  describeWith(["gnat"], `Ravenscar at -O${optimization}`, () => {
    let suite: Built;
    beforeAll(() => {
      suite = buildPaths([join(ROOT, "test/ada/conformance/main.adb")], { optimization });
    });

    describe.each(Object.entries(RULES))("%s", (_, rules) => {
      it.each(rules)("%s", (_, scenario, expected) => {
        const {
          events,
          raised,
          interrupts = [],
        } = typeof expected === "string" ? { events: expected } : expected;
        const result = suite.run((machine) => {
          const name = suite.symbols.addressOf("scenario") ?? 0;
          Buffer.from(`${scenario}.`).forEach((byte, at) => machine.poke(name + at, byte, 1));
          // The kernel's clock starts just before `main`.
          machine.processor.hooks.probe(suite.symbols.addressOf("main") ?? 0, () => {
            for (const [level, time] of interrupts)
              machine.raiseInterrupt(level, machine.cycles + (100.5 + time) * 20_000);
          });
        }, ENGINE);
        expect({ events: eventsIn(result.output), raised: result.raised }).toEqual({ events, raised });
      });
    });

    it.each([
      ["Concurrent", "handler, task, elaboration, main"],
      ["Sequential", "elaboration, handler, task, main"],
    ])("the %s elaboration policy decides when tasks and handlers start", (policy, events) => {
      const files = { ...POLICY_PROGRAM, "gnat.adc": `pragma Partition_Elaboration_Policy (${policy});` };
      const program = buildFiles(files, { optimization });
      expect(eventsIn(program.run((machine) => machine.raiseInterrupt(2, 0)).output)).toBe(events);
      expect(program.system.tasks.map(({ name }) => name)).toEqual(["Early.Eager"]);
    });
  });
}
