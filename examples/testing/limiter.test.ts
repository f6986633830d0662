// Tests flight code on the simulated chip, for its output and for its time.
import { fileURLToPath } from "node:url";
import { build, formatDiagnostic, load } from "erc32-toolchain";
import { expect, it } from "vitest";

const { image, diagnostics } = build({ inputs: [fileURLToPath(new URL("limiter.s", import.meta.url))] });
if (!image) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));

function start(command: number, ramReadWaitStates = 0) {
  const { machine, symbols } = load(image, { board: { ramReadWaitStates } });
  machine.poke(symbols.get("command"), command);
  return { machine, symbols };
}

it.each([
  [42, "42"],
  [250, "100"],
  [-250, "-100"],
])("limits a command of %i to %s", (command, printed) => {
  const { machine } = start(command);
  let output = "";
  machine.onOutput("A", (byte) => (output += String.fromCharCode(byte)));
  expect(machine.run({ untilCycle: 100_000 })).toEqual({ reason: "halted", status: 0 });
  expect(output).toBe(printed);
});

/** The cycles from the routine's first instruction to its return. */
function timeLimiter(command: number, waitStates: number) {
  const { machine, symbols } = start(command, waitStates);
  const stepTo = (address: number) => {
    while (machine.register("pc") !== address) expect(machine.step().reason).toBe("time");
    return machine.cycles;
  };
  const entered = stepTo(symbols.get("limit_torque"));
  return stepTo(machine.register("o7") + 8) - entered;
}

it("takes the same time for every command, and twice that with one wait state", () => {
  // Ten cycles: eight instructions, one more for the return, and one waiting for the caller's load.
  expect([42, 250, -250].map((command) => timeLimiter(command, 0))).toEqual([10, 10, 10]);
  expect(timeLimiter(42, 1)).toBe(20);
});
