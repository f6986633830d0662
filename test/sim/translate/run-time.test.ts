import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import { loadProgram } from "../../../src/loader/load.js";
import { Machine } from "../../../src/sim/machine.js";
import { buildImage } from "../../support/build.js";
import { ROOT } from "../../support/files.js";
import { seeded } from "../cpu/rig.js";

/** The level that the demo has a handler for. */
const UART_B = 5;

describe("both engines agree on the demo, with interrupts at random cycles", () => {
  it.each(["ravenscar", "extended"] as const)("in the %s profile", (profile) => {
    const source = readFileSync(join(ROOT, "examples/demo/demo.s"), "utf8");
    const program = loadProgram(
      buildImage({ "demo.s": source }, { profile, allowStackOverflow: true }),
      "demo",
    );
    const machines = (["interpreter", "translator"] as const).map((engine) => new Machine({ engine }));
    const translator = machines[1].processor["engine"];
    translator["heat"] = 2;
    for (const machine of machines) machine.load(program);

    const random = seeded(1);
    for (let stop = 0; stop < 400; stop++) {
      const untilCycle = machines[0].cycles + 1 + random.below(random.pick([100, 1500, 40_000]));
      const [expected, actual] = machines.map((machine) => {
        if (stop > 20 && stop % 3 === 0) machine.raiseInterrupt(UART_B);
        return [machine.run({ untilCycle }), machine.snapshot()];
      });
      if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
    }
    expect(machines[0].processor.statistics().traps.get(0x10 + UART_B)).toBeGreaterThan(20);
    expect(translator["cache"].regions.length).toBeGreaterThan(10);
  });
});
