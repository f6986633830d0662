import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readSnapshotFile } from "../../../../src/debug/snapshot-file.js";
import { readElf } from "../../../../src/elf/read.js";
import { readRunRecord } from "../../../../src/inspect/run/read-record.js";
import { functions, start, tasksImage } from "../../../debug/support.js";
import { buildImage } from "../../../support/build.js";
import { erc32 } from "../../../support/cli.js";
import { scratchFolder, utf8 } from "../../../support/files.js";

function inFolder(files: Record<string, string | Uint8Array> = {}) {
  const cwd = scratchFolder({ "a.elf": tasksImage(), ...files });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  const run = (flags: string, image = "a.elf") => erc32(["run", image, ...flags.split(" ")], { cwd });
  return { cwd, read, run, json: (name: string) => JSON.parse(read(name)) };
}

it("measures everything at once without changing the run", () => {
  const { run, read, json } = inFolder();
  const { status, stdout, stderr } = run(
    "--stats --stats-json s.json --timeline t.json --cpu-profile p.out --record r.json --coverage --lcov c.info",
  );
  const { machine } = start(tasksImage());
  machine.run();
  const stats = json("s.json");
  expect([status, stdout, stats.cycles]).toEqual([3, "........", machine.cycles]);

  expect(stderr).toMatch(/\n {2}fast +30 +[\d.]+% +9 +0( +[\d,]+){9}\n/);
  expect(stderr).toMatch(/\n {2}fast +1,392 +2,048 +68.0%\n/);
  expect(stderr).toMatch(/\n {2}descend +88 /);
  expect(stderr).toMatch(/\n {2}tasks.s +\d+\/\d+/);
  expect(read("p.out")).toContain(`summary: ${machine.cycles}\n`);
  const sources = read("c.info").match(/(?<=^SF:).*scheduler.*/m) ?? [];
  expect(readFileSync(sources[0], "utf8")).toContain("rts_switch");

  const slices = json("t.json").traceEvents.filter(({ ph, name }) => ph === "X" && name === "fast");
  const fast = stats.tasks.find(({ name }) => name === "fast");
  expect(slices.reduce((sum, { dur }) => sum + dur * 20, 0)).toBeCloseTo(fast.cycles);
  const record = readRunRecord(utf8(read("r.json")), "r.json", readElf(tasksImage(), "a.elf"));
  expect([record.activities, record.stacks]).toEqual([stats.tasks, stats.stacks]);
});

it("ends a run at a stack overflow, with the task, the place and the last instructions", () => {
  const source = `.include "ravenscar.inc"; task deep, stack=1024, body=body\n`;
  const body = functions("main:\n retl; nop\nbody:\n save %sp, -96, %sp; call body; nop; ret; restore");
  const { run } = inFolder({ "deep.elf": buildImage({ "deep.s": source + body }) });
  const { status, stderr } = run("--trace-last 2", "deep.elf");
  expect(status).toBe(134);
  expect(stderr).toContain(
    "deep.s:5: error: stack overflow: task 'deep' needs 1,104 bytes here, but has 1,024",
  );
  expect(stderr).toMatch(/last instructions:\n.*rett .*\n.*body +save %sp, -96, %sp +%sp=.*\nhelp/);
  expect(run("--no-stack-check --for 200us", "deep.elf").stderr).not.toContain("stack overflow");
});

it("traces a function within a window of time", () => {
  const { run, read } = inFolder();
  expect(run("--trace-file t.txt --trace-function descend --trace-from 1ms --trace-to 1.5ms").stderr).toBe(
    "",
  );
  const rows = read("t.txt")
    .trimEnd()
    .split("\n")
    .map((line) => line.trim().split(/ +/));
  expect(
    rows.filter(
      ([cycle, , symbol]) => !(+cycle >= 20_000 && +cycle < 30_000 && symbol.startsWith("descend")),
    ),
  ).toEqual([]);
  expect(rows.filter((row) => row[3] === "save")).toHaveLength(11);
});

it("resumes a saved run to the same end, with the rest of its scenario", () => {
  const { run, json, cwd } = inFolder({ "s.txt": "at 1ms interrupt 3\nat 3ms interrupt 3\n" });
  const whole = run("--scenario s.txt --save-snapshot whole.snap");
  const first = run("--scenario s.txt --for 2.2ms --save-snapshot half.snap");
  const rest = run("--resume half.snap --scenario s.txt --save-snapshot half.snap --stats-json rest.json");
  expect([first.stdout + rest.stdout, rest.status]).toEqual([whole.stdout, whole.status]);
  expect(json("rest.json").tasks.find(({ name }) => name === "on_press").activations).toBe(1);
  const ends = ["whole.snap", "half.snap"].map((name) =>
    readSnapshotFile(readFileSync(join(cwd, name)), name),
  );
  expect(ends[1]).toEqual(ends[0]);
});

it("refuses a snapshot of another image or board", () => {
  const { run } = inFolder({ "b.elf": buildImage({ "b.s": functions("main:\n retl; nop") }) });
  run("--for 0 --ram-read-ws 1 --save-snapshot s");
  expect(run("--resume s", "b.elf").stderr).toContain("'s' is a snapshot of another image than 'b.elf'");
  expect(run("--resume s").stderr).toContain("resume it with --ram-read-ws 1");
});

it("leaves earlier results alone when a run cannot start", () => {
  const { run, read, cwd } = inFolder({ "t.json": "old" });
  const { status, stderr } = run("--timeline t.json --lcov c.info --trace-function desend");
  expect([status, stderr]).toEqual([1, expect.stringContaining("did you mean 'descend'?")]);
  expect([read("t.json"), readdirSync(cwd).sort()]).toEqual(["old", ["a.elf", "t.json"]]);
});
