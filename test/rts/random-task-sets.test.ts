import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  type Action,
  ENTRY_MARK,
  type Event,
  referenceEvents,
  type TaskSet,
} from "./harness/reference-scheduler.js";
import { linkProgram } from "./harness/link.js";
import { Target } from "./harness/target.js";

/**
 * A step is far longer than anything the kernel does in it. Delays end in steps 3n, interrupts come in steps
 * 3n + 1 and work ends in steps 3n + 2, so the order of events never depends on a few cycles.
 */
const STEP = 2 ** 17;
const ROUNDS = 12;
const PRIORITIES = [0, 5, 5, 5, 9, 9, 240, 242, 246];
const CEILINGS = [5, 9, 9, 240, 243, 247, 251];
const LEVELS = [2, 3, 6];

function generate(choices: Iterator<number>): TaskSet {
  const below = (limit: number) => choices.next().value % limit;
  const pick = <T>(items: T[]) => items[below(items.length)];
  const several = <T>(fewest: number, most: number, make: (index: number) => T) =>
    Array.from({ length: fewest + below(most - fewest + 1) }, (_, index) => make(index));
  const ceilings = [...several(2, 4, () => pick(CEILINGS)), 247, 251];
  const taskCount = 2 + below(7);
  let marks = 0;

  /** What may be done at a priority without blocking. `round` is about when it is meant to happen. */
  function nonBlocking(priority: number, held: number[], round: number): Action[] {
    const mark: Action = { do: "mark", mark: marks++ };
    const objects = [...ceilings.keys()].filter(
      (object) => ceilings[object] >= priority && !held.includes(object),
    );
    const choice = below(held.length < 2 && objects.length > 0 ? 5 : 3);
    if (choice === 0) return [{ do: "work", until: 3 * (round + below(2)) + 2 }, mark];
    if (choice === 1) return [{ do: "set", flag: below(taskCount) }, mark];
    if (choice === 2) return held.length > 0 ? [{ do: "open", object: pick(held) }] : [mark];
    const object = pick(objects);
    const inside = several(1, 3, () => nonBlocking(ceilings[object], [...held, object], round)).flat();
    return [{ do: "lock", object }, ...inside, { do: "unlock", object }, mark];
  }

  /** Task n alone waits on flag n and on object n, so there is never a second waiter. */
  function blocking(task: number, priority: number, round: number): Action {
    const choice = below(6);
    if (choice === 0) return { do: "suspend", flag: task };
    if (choice === 1 && ceilings[task] >= priority) return { do: "call", object: task };
    return { do: "delay", until: 3 * (round + below(3)) };
  }

  const tasks = Array.from({ length: taskCount }, (_, task) => {
    const priority = pick(PRIORITIES);
    const actions = several(4, ROUNDS - 3, (round): Action[] => [
      ...nonBlocking(priority, [], round),
      blocking(task, priority, round),
      { do: "mark", mark: marks++ },
    ]);
    return { priority, actions: actions.flat() };
  });
  const handlers = LEVELS.map((level) => {
    const object = pick([...ceilings.keys()].filter((candidate) => ceilings[candidate] >= 240 + level));
    const actions = several(1, 3, () => nonBlocking(ceilings[object], [object], below(ROUNDS))).flat();
    return { level, object, actions };
  });
  const interrupts = Array.from({ length: ROUNDS }, (_, round) => ({
    level: pick(LEVELS),
    step: 3 * round + 1,
  }));
  return { ceilings, tasks, handlers, interrupts, steps: 3 * ROUNDS };
}

function assemblyOf(action: Action): string {
  switch (action.do) {
    case "mark":
      return `do mark, ${action.mark}`;
    case "work":
      return `do work, ${action.until * STEP}`;
    case "delay":
      return `at ${action.until * STEP}`;
    case "lock":
    case "unlock":
      return `do rts_${action.do}, object${action.object}`;
    case "open":
      return `open barrier${action.object}`;
    case "call":
      return `do rts_entry_call, object${action.object}, ${action.object}`;
    case "set":
      return `do rts_set_true, flag${action.flag}`;
    case "suspend":
      return `do rts_suspend_until_true, flag${action.flag}`;
  }
}

function programOf({ ceilings, tasks, handlers }: TaskSet) {
  const code = (actions: Action[]) => actions.map(assemblyOf).join("\n");
  return [
    `leaf main; retl; nop
     leaf mark; retl; nop
     proc work; 1: call rts_clock; nop; cmp %o1, %i0; bgeu 2f; nop; working: nop; nop; nop; ba,a 1b; 2: endproc`,
    ...ceilings.map(
      (ceiling, n) => `variable barrier${n}; protected object${n}, ${ceiling}, barrier${n}, entry${n}
        proc entry${n}; do mark, ${ENTRY_MARK + n}; close barrier${n}; endproc`,
    ),
    ...tasks.map(
      ({ priority, actions }, n) => `suspension_object flag${n}; task task${n}, ${priority}, 1024, body${n}
        proc body${n}; ${code(actions)}; forever`,
    ),
    ...handlers.map(
      ({ level, object, actions }) => `attach ${level}, object${object}, handler${level}
        proc handler${level}; ${code(actions)}; endproc`,
    ),
  ].join("\n");
}

function simulate(set: TaskSet, target: Target) {
  const { machine, live, system } = target.runTo("elaborate");
  const origin = machine.cycles - Number(live.clock());
  for (const { level, step } of set.interrupts) machine.raiseInterrupt(level, origin + step * STEP);

  const events: Event[] = [];
  const cycles: number[] = [];
  target.probe(target.address("mark"), () => {
    cycles.push(machine.cycles);
    events.push({
      mark: machine.register("o0"),
      step: Math.floor((machine.cycles - origin) / STEP),
      task: system.tasks.findIndex((task) => task === live.runningTask()),
    });
  });
  // Simulating the work would take all the host's time, so the clock is moved on to the next step instead.
  target.probe(target.address("working"), () => {
    if (machine.cycles - origin < machine.register("i0")) machine.requestStop();
  });
  const end = origin + set.steps * STEP;
  while (
    machine.cycles < end - STEP / 2 &&
    machine.run({ untilCycle: end - STEP / 2 }).reason === "requested"
  ) {
    machine.processor.idle(origin + STEP * Math.ceil((machine.cycles - origin) / STEP));
  }
  return { events, cycles };
}

describe("random task sets", () => {
  it("give the same events, in the same order, as the reference scheduler, on both engines", () => {
    let compared = 0;
    fc.assert(
      fc.property(fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()))), (choices) => {
        const set = generate(choices);
        const expected = referenceEvents(set);
        const program = linkProgram("ravenscar", programOf(set));
        const interpreted = simulate(set, new Target("ravenscar", program, "interpreter"));
        expect(interpreted.events, JSON.stringify(set)).toEqual(expected);
        expect(simulate(set, new Target("ravenscar", program, "translator"))).toEqual(interpreted);
        compared += expected.length;
      }),
      { seed: 1996, numRuns: 60 },
    );
    expect(compared).toBeGreaterThan(2000);
  });
});
