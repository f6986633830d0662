// Sequential Ada. Each .expected file but times' is the program's output on GNAT's full run time, under QEMU.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { type Built, buildPaths } from "../c/harness.js";
import { ROOT } from "../support/files.js";
import { describeWith } from "../support/peers.js";

const FOLDER = join(ROOT, "test/ada/language");

const { sin, cos, tan, atan, tanh, asinh, exp, sinh, cosh, asin, acos, atanh, abs, PI } = Math;
const FUNCTIONS: Record<string, (x: number) => number> = {
  ...{ sin, cos, tan, atan, tanh, asinh, exp, sinh, cosh, asin, acos, atanh },
  cot: (x) => 1 / tan(x),
  acot: (x) => Math.atan2(1, x),
  sqrt: (x) => Math.sqrt(abs(x)),
  log: (x) => Math.log(abs(x)),
  log10: (x) => Math.log10(abs(x)),
  power: (x) => abs(x) ** 0.25,
  degrees: (x) => sin((x * 64 * PI) / 180),
  acosh: (x) => Math.acosh(abs(x)),
  acoth: (x) => atanh(1 / x),
  exact: () => 0,
};

for (const optimization of ["0", "2"]) {
  describeWith(["gnat"], `the language at -O${optimization}`, () => {
    let program: Built;
    beforeAll(() => {
      program = buildPaths([join(FOLDER, "main.adb")], { optimization, adaFlags: ["-gnata"] });
    });
    const run = (line: string) => program.run((machine) => machine.sendInput("A", `${line}\r\n`));

    it.each([
      ["'Image and Text_IO print every kind of scalar", "images"],
      ["attributes, powers, fixed point and packed arrays compute exactly", "arithmetic"],
      ["tagged types, the secondary stack and local handlers work", "objects"],
      ["Ada.Real_Time converts and rounds as RM D.8 says", "times"],
    ])("%s", (_, name) => {
      const output = readFileSync(join(FOLDER, `${name}.expected`), "utf8");
      expect(run(name)).toEqual({ output, raised: undefined, status: 0 });
    });

    it("the elementary functions are within 8 units in the last place of JavaScript's", () => {
      const lines = run("functions").output.trimEnd().split("\n");
      expect(lines.length).toBeGreaterThan(500);
      for (const [name, ...bits] of lines.map((line) => line.split(" "))) {
        const [x, result] = new Float64Array(BigUint64Array.from(bits, BigInt).buffer);
        const exact = FUNCTIONS[name](x);
        expect(Math.abs(result - exact), `${name} ${x}`).toBeLessThanOrEqual(
          8 * Number.EPSILON * Math.abs(exact),
        );
      }
    });

    it.each([
      ["an argument outside a domain", "d", /^ADA.NUMERICS.ARGUMENT_ERROR/],
      ["overflow", "o", "a failed check: failures.adb:15"],
      ["an index out of range", "i", "a failed check: failures.adb:16"],
      ["a null access", "n", "a failed check: failures.adb:17"],
      ["overflow in a 64-bit product", "m", "a failed check: overflow in a 64-bit multiplication"],
      ["overflow in a power", "p", /^a failed check: s-powers.adb:\d+$/],
      ["a program's own exception", "r", "FAILURES.BROKEN: failures.adb:20"],
      ["its message", "w", "an exception: part bc"],
      ["a predefined exception's message", "c", "an exception: told so"],
      ["pragma Assert", "a", "ADA.ASSERTIONS.ASSERTION_ERROR: failures.adb:23"],
      ["Ada.Assertions", "A", "ADA.ASSERTIONS.ASSERTION_ERROR: not zero"],
      ["a full secondary stack", "s", "Storage_Error: the secondary stack is full"],
      ["overflow of a time", "t", /^a failed check: a-reatim.adb:\d+$/],
    ])("%s reaches the last-chance handler", (_, choice, raised) => {
      expect(run(choice).raised).toMatch(raised);
    });
  });
}
