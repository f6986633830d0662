import { describe, expect, it } from "vitest";
import type { Processor } from "../../../src/sim/cpu/processor.js";
import { assembleAt, seeded } from "../cpu/rig.js";
import { lockStep } from "./lock-step.js";
import { type Mix, randomProgram } from "./random-program.js";

/** More seeds for a longer search: SEEDS=200 npx vitest run random-programs */
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 3) }, (_, seed) => seed);
const STOPS = 100;

function compare(
  seed: number,
  mix: Mix,
  prepare?: (pair: ReturnType<typeof lockStep>, symbols: Record<string, number>) => void,
) {
  const random = seeded(seed);
  const image = assembleAt(randomProgram(random, mix));
  const pair = lockStep(image, random.pick([5, 10, 30]));
  prepare?.(pair, image.symbols);
  for (let stop = 0; stop < STOPS; stop++) {
    pair.advance(1 + random.below(random.pick([20, 500, 5000])));
    const level = random.below(16);
    if (random.below(3) === 0) pair.both((processor) => (processor.interruptLevel = level));
  }
  expect(pair.processor.errorTrap).toBeUndefined();
  return pair.translatedShare();
}

describe("both engines, stopped and interrupted at random cycles, agree on", () => {
  it.each(SEEDS)("integer code (%i)", (seed) => expect(compare(seed, {})).toBeGreaterThan(0.5));
  it.each(SEEDS)("arithmetic and branches (%i)", (seed) =>
    expect(compare(500 + seed, { arithmetic: true })).toBeGreaterThan(0.5),
  );
  it.each(SEEDS)("floating point (%i)", (seed) =>
    expect(compare(1000 + seed, { floats: true })).toBeGreaterThan(0.3),
  );

  it.each(SEEDS)("traps, ports and changes of mode, with wait states (%i)", (seed) => {
    const slowly = (processor: Processor) => processor.setWaitStates(0x25 + seed, 8);
    expect(compare(2000 + seed, { floats: true, system: true }, ({ both }) => both(slowly))).toBeGreaterThan(
      0.2,
    );
  });

  it.each(SEEDS)("code that rewrites itself (%i)", (seed) =>
    expect(compare(3000 + seed, { rewrites: true })).toBeGreaterThan(0.2),
  );

  it.each(SEEDS)("what the hooks see (%i)", (seed) => {
    const logs: number[][] = [[], []];
    compare(4000 + seed, { system: true }, ({ both }, symbols) =>
      both((processor, engine) => {
        const { hooks } = processor;
        const note = (...values: (number | boolean)[]) =>
          logs[engine].push(processor.cycles, ...values.map(Number));
        for (const name of ["p0_1", "p1", "p4_0", "recurse", "stir"])
          hooks.probe(symbols[name] + 4 * (seed % 3), note);
        hooks.probe(symbols.p2_2, () => processor.stop());
        hooks.watch(
          { start: symbols.data + 21, end: symbols.data + 40, reads: seed % 2 === 0, writes: true },
          note,
        );
        hooks.setStackRange(0x0203fc00, 0x0203ff00);
        hooks.onStackRangeLeft(note);
        if (seed % 3 === 0) hooks.onTrap(note);
      }),
    );
    expect(logs[0].length).toBeGreaterThan(STOPS);
    expect(logs[1].join()).toBe(logs[0].join());
  });
});
