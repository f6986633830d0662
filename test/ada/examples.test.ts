import { join } from "node:path";
import { expect, it } from "vitest";
import { buildPaths } from "../c/harness.js";
import { ROOT } from "../support/files.js";
import { describeWith } from "../support/peers.js";

function run(path: string) {
  const program = buildPaths([join(ROOT, "examples", path)], { requireStackBounds: true });
  expect(program.messages).toBe("");
  return program.run();
}

for (const [peer, path] of [
  ["gcc", "demo-c/demo.c"],
  ["gnat", "demo-ada/main.adb"],
] as const) {
  describeWith([peer], path, () => {
    it("prints what the demo in assembly prints", () => {
      expect(run(path)).toEqual(run("demo/demo.s"));
    });
  });
}

describeWith(["gnat"], "the case study", () => {
  it("does every job by its deadline", () => {
    const { output, status } = run("case-study/main.adb");
    expect(output).toMatch(
      /recorder +7 .*\nsampler +30 .*\nanalyser +10 .*\nauditor +5 .*\nall deadlines met/,
    );
    expect(status).toBe(0);
  });
});
