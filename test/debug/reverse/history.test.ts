import fc from "fast-check";
import { expect, it } from "vitest";
import {
  Checkpoints,
  MAX_CHECKPOINTS,
  MAX_CHECKPOINT_BYTES,
} from "../../../src/debug/reverse/checkpoints.js";
import { History, complete } from "../../../src/debug/reverse/history.js";
import { stepBack } from "../../../src/debug/reverse/steps.js";
import type { Machine, Snapshot } from "../../../src/sim/machine.js";
import { start, tasksImage } from "../support.js";

/** All but the stimuli yet to come, of which a replay knows more. */
const stateOf = (machine: Machine) => ({ ...machine.snapshot(), timeline: undefined });

it("goes back to any cycle of a run with interrupts from outside, in any order", () => {
  const { machine, output } = start(tasksImage());
  const history = new History(machine);
  const seen = Array.from({ length: 20 }, (_, index) => {
    machine.run({ untilCycle: 3_777 * (index + 1) });
    const state = stateOf(machine);
    if (index % 3 === 0) machine.raiseInterrupt(3, machine.cycles + 1);
    if (index % 7 === 0) history.checkpoint();
    return state;
  });
  const returnsTo = (state: (typeof seen)[number]) => {
    complete(history.goTo(state.cycles));
    expect(stateOf(machine)).toEqual(state);
  };
  fc.assert(fc.property(fc.constantFrom(...seen), returnsTo), { seed: 8, numRuns: 10 });
  machine.run();
  expect(output.text).toBe("........");
});

it("steps back through the same moments, over window traps and a blocking call", () => {
  const { machine, runTo, symbols } = start(tasksImage());
  const history = new History(machine);
  runTo("tick");
  const isOwn = (pc: number) => /^(descend|fast_body)/.test(symbols.describe(pc));
  const moments = [[machine.cycles, machine.register("pc")]];
  const remove = machine.processor.hooks.onInstruction((pc) => {
    if (isOwn(pc)) moments.push([machine.cycles, machine.register("pc")]);
  });
  runTo("rts_unlock");
  remove();
  const inDescend = moments.filter(([, pc]) => symbols.describe(pc).startsWith("descend"));
  complete(history.goTo(inDescend[inDescend.length - 1][0]));
  for (const moment of inDescend.reverse().slice(1)) {
    expect(complete(stepBack(machine, history, () => true))).toBe(true);
    expect([machine.cycles, machine.register("pc")]).toEqual(moment);
  }

  complete(history.goTo(moments[0][0]));
  complete(stepBack(machine, history, () => true));
  expect(symbols.describe(machine.register("pc"))).toMatch(/^rts_delay_until/);
});

it("cannot step back from the start, nor past a change made from outside", () => {
  const { machine } = start(tasksImage());
  const history = new History(machine);
  expect(complete(stepBack(machine, history, () => true))).toBe(false);
  machine.run({ untilCycle: 500 });
  const changedAt = machine.cycles;
  machine.setRegister("g7", 77);
  history.restart();
  machine.run({ untilCycle: 600 });
  complete(history.goTo(0));
  expect([machine.cycles, machine.register("g7")]).toEqual([changedAt, 77]);
});

const fake = (cycles: number, ...pages: Uint8Array[]) => ({ cycles, pages }) as unknown as Snapshot;

it("keeps a bounded number of checkpoints, closer together near the present", () => {
  const checkpoints = new Checkpoints(fake(0));
  for (let cycle = 1; cycle <= 10_000; cycle++) checkpoints.add(fake(cycle));
  expect(checkpoints.count).toBe(MAX_CHECKPOINTS);
  for (const distance of [1, 10, 100, 1000, 5000]) {
    expect(10_000 - distance - checkpoints.before(10_000 - distance).cycles).toBeLessThanOrEqual(
      distance / 2,
    );
  }
});

it("keeps checkpoints within their memory, counting shared pages once", () => {
  const shared = new Uint8Array(MAX_CHECKPOINT_BYTES / 2);
  const checkpoints = new Checkpoints(fake(0, shared));
  for (let cycle = 1; cycle <= 20; cycle++)
    checkpoints.add(fake(cycle, shared, shared.subarray(0, shared.length / 4)));
  expect([checkpoints.count, checkpoints.bytes, checkpoints.before(0).cycles]).toEqual([
    5,
    MAX_CHECKPOINT_BYTES,
    0,
  ]);
});
