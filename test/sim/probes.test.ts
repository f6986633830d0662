import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadProgram } from "../../src/loader/load.js";
import { Machine } from "../../src/sim/machine.js";
import { buildImage } from "../support/build.js";
import { ROOT } from "../support/files.js";
import { ENGINES, listen } from "./board.js";

const FOLDER = join(ROOT, "test/probes");
const images = new Map<string, Uint8Array>();

const parse = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(" ") as [string, string]);
const expected = (name: string) => parse(readFileSync(join(FOLDER, `${name}.expected`), "utf8"));

/** On a board like the VHDL model's: interrupt pins tied high, and an I/O device that is always ready. */
function measure(name: string, engine: (typeof ENGINES)[number], promWidth: 8 | 40 = 8) {
  const image = images.get(name) ?? buildImage({}, { inputs: [join(FOLDER, `${name}.s`)], runtime: false });
  images.set(name, image);
  const machine = new Machine({ engine, board: { promWidth } });
  machine.load(loadProgram(image, name));
  machine.attachDevice({ read: () => 0, write: () => true }, { area: 0 });
  for (let pin = 0; pin < 5; pin++) machine.schedule({ kind: "pin", pin, high: true });
  const output = listen(machine);
  expect(machine.run({ untilCycle: 1e7 })).toEqual({ reason: "halted", status: 0 });
  return parse(output.text);
}

describe.each(ENGINES)("ESA's hardware model and the %s", (engine) => {
  it.each(["integer", "float", "mix", "system", "ieee", "areas", "latency", "registers"])(
    "agree on %s.s",
    (name) => {
      expect(measure(name, engine)).toEqual(expected(name));
    },
  );

  it("agree on areas.s with a 40-bit PROM", () => {
    expect(measure("areas", engine, 40)).toEqual(expected("areas-40"));
  });
});
