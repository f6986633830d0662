import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { readElf } from "../../src/elf/read.js";
import { recipeFor } from "../../src/rts/profiles.js";
import { erc32 } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { binutil, describeWith, gcc, gnuAs, gnuLd } from "../support/peers.js";
import { runTimeObjects, runTimeOf } from "./harness/link.js";

const DEMO = join(ROOT, "examples/demo/demo.s");
const SOURCES = join(ROOT, "rts-sources");

/** The demo's satellite and controller in JavaScript: the angle at each report, as it prints it. */
function demoAngles() {
  const { fround } = Math;
  const angles: string[] = [];
  let [angle, rate, torque, target] = [0, 0, 0, 30];
  for (let time = 10; time <= 3000; time += 10) {
    rate = fround(rate + fround(torque * fround(0.01)));
    angle = fround(angle + fround(rate * fround(0.01)));
    if (time % 50 === 0) torque = fround(49 * fround(target - angle) - 12.5 * rate);
    if (time % 250 === 0) angles.push((Math.trunc(fround(angle * 100)) / 100).toFixed(2));
    if (time % 1000 === 0) target = time === 1000 ? -15 : 45;
  }
  return angles;
}

function expectDemoRun({ status, stdout }: { status: number | null; stdout: string }) {
  expect(stdout.match(/(?<=angle ).*/g)).toEqual(demoAngles());
  expect(stdout.match(/.*(manoeuvre|mission).*/g)).toEqual([
    "1.00 s  manoeuvre  after 4 beacons, new target -15",
    "2.00 s  manoeuvre  after 8 beacons, new target 45",
    "3.00 s  mission complete",
  ]);
  expect(status).toBe(0);
}

describe("the examples", () => {
  it("hello greets", () => {
    expect(erc32(["run", "--strict", join(ROOT, "examples/hello/hello.s")])).toMatchObject({
      status: 0,
      stdout: "Hello from the ERC32!\n",
      stderr: "",
    });
  });

  it.each([
    ["ravenscar", ["--strict"]],
    ["extended", ["--clock", "14MHz", "--ram-read-ws", "2", "--ram-write-ws", "1"]],
  ])("the demo steers its satellite as a model of it does (%s %j)", (profile, flags) => {
    const result = erc32(["run", "--profile", profile, ...flags, DEMO]);
    expectDemoRun(result);
    expect(result.stderr).toBe("");
  });
});

describeWith(["binutils", "gcc"], "the run time under the GNU tools", () => {
  it("assembles to the same bytes, and links with its own script to a demo that runs", () => {
    const folder = scratchFolder();
    const { sources, symbols, includePath, script, libraryPath } = recipeFor(runTimeOf("extended"));
    const include = `-I${join(SOURCES, includePath)}`;
    const defsyms = Object.entries(symbols).map(([name, value]) => `--defsym=${name}=${value}`);
    const loaded = (bytes: Uint8Array) =>
      Object.fromEntries(
        readElf(bytes, "unit").sections.flatMap((s) => (s.flags & 2 ? [[s.name, s.data]] : [])),
      );

    const ours = runTimeObjects("extended");
    const objects = [...sources, "support/multiply.s", "support/divide.s"].map((source) => {
      const object = basename(source).replace(/\.s$/i, ".o");
      const path = join(SOURCES, source);
      writeFileSync(
        join(folder, "unit.s"),
        source.endsWith(".S") ? gcc(["-E", include, path]) : readFileSync(path),
      );
      gnuAs([include, ...defsyms, "--fatal-warnings", "unit.s", "-o", object], folder);
      const our = ours.find(({ name }) => name === object)?.bytes ?? new Uint8Array();
      expect(loaded(new Uint8Array(readFileSync(join(folder, object)))), source).toEqual(loaded(our));
      return object;
    });

    binutil("ar", ["rcs", "rts.a", ...objects], folder);
    gnuAs([include, DEMO, "-o", "demo.o"], folder);
    gnuLd(
      ["-L", join(SOURCES, libraryPath), "-T", join(SOURCES, script), "demo.o", "rts.a", "-o", "demo.elf"],
      folder,
    );
    expectDemoRun(erc32(["run", join(folder, "demo.elf")]));
  });
});
