import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { Interpreter } from "../../../src/sim/cpu/interpreter.js";
import type { Processor } from "../../../src/sim/cpu/processor.js";
import { type Image, rig } from "../cpu/rig.js";

/** Both engines on one image. Whatever is done to one is done to the other. */
export function lockStep(image: Image, heat = 3) {
  const reference = rig(image, { engine: "interpreter" });
  const translated = rig(image, { heat });
  const both = (act: (processor: Processor, index: number) => void) =>
    [reference, translated].forEach(({ processor }, index) => act(processor, index));

  let interpreted = 0;
  const inner: Interpreter = translated.processor["interpreter"];
  inner.step = () => {
    interpreted++;
    Interpreter.prototype.step.call(inner);
  };

  /** Runs both for `cycles`, and compares registers, memory, counters and what the bus saw. */
  function advance(cycles: number) {
    const until = reference.processor.cycles + cycles;
    both((processor) => processor.run(until));
    const [expected, actual] = [reference, translated].map(({ processor, accesses }) => ({
      ...processor.snapshot(),
      accesses: accesses.splice(0),
    }));
    if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
  }

  /** The share of instructions that translated code executed. */
  const translatedShare = () => 1 - interpreted / translated.processor.instructions;
  return { both, advance, translatedShare, processor: translated.processor };
}
