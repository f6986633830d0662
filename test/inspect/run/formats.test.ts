import { describe, expect, it } from "vitest";
import { PLAIN } from "../../../src/base/style.js";
import { Profiler } from "../../../src/debug/profile/profiler.js";
import { ScheduleObserver } from "../../../src/debug/schedule/observer.js";
import { readElf } from "../../../src/elf/read.js";
import { callgrindLines } from "../../../src/inspect/run/callgrind.js";
import { ChromeTraceWriter } from "../../../src/inspect/run/chrome-trace.js";
import { readRunRecord } from "../../../src/inspect/run/read-record.js";
import { stackTable } from "../../../src/inspect/run/tables.js";
import { imageChecksum } from "../../../src/rts/run-record.js";
import { start, tasksImage } from "../../debug/support.js";
import { utf8 } from "../../support/files.js";

it("writes a Chrome trace in microseconds, with names as text", () => {
  let text = "";
  const activities = [{ name: 'a"\n', kind: "task", priority: 5 } as const];
  const writer = new ChromeTraceWriter((part) => (text += part), 20e6, activities, "p");
  writer.slice({ activity: 0, start: 1, end: 41 });
  writer.action({ activity: 0, start: 20, end: 30, object: "box" });
  writer.mark({ activity: 0, cycle: 41, kind: "preemption" });
  writer.finish();
  expect(JSON.parse(text).traceEvents).toMatchObject([
    { ph: "M", name: "process_name" },
    { ph: "X", tid: 2, name: 'a"\n', ts: 0.05, dur: 2 },
    { ph: "X", tid: 3, name: "box", ts: 1, dur: 0.5 },
    { ph: "i", tid: 2, name: "preempted", ts: 2.05 },
    { ph: "M", tid: 2, args: { name: 'a"\n (priority 5)' } },
    { ph: "M", tid: 2, args: { sort_index: 0 } },
    { ph: "M", tid: 3, args: { name: 'a"\n: protected actions' } },
    { ph: "M", tid: 3, args: { sort_index: 1 } },
  ]);
});

it("leaves no overlap between slices when a cycle is no whole number of nanoseconds", () => {
  let text = "";
  const writer = new ChromeTraceWriter(
    (part) => (text += part),
    14e6,
    [{ name: "a", kind: "task", priority: 5 }],
    "p",
  );
  for (let start = 0; start < 14; start += 2) writer.slice({ activity: 0, start, end: start + 2 });
  writer.finish();
  const slices: { ts: number; dur: number }[] = JSON.parse(text).traceEvents.slice(1, 8);
  for (const [index, { ts, dur }] of slices.entries())
    expect(ts + dur).toBeCloseTo(slices[index + 1]?.ts ?? 1, 6);
});

it("writes a Callgrind file in which what goes into each function comes out of it", () => {
  const { machine, system, symbols } = start(tasksImage());
  const observer = new ScheduleObserver(machine, system);
  const profiler = new Profiler(machine, symbols, observer);
  machine.run();
  const balance = new Map<string, number>();
  const add = (id: string, cycles: number) => balance.set(id, (balance.get(id) ?? 0) + cycles);
  const roots = new Set<string>();
  let [current, callee] = ["", ""];
  for (const line of callgrindLines(profiler.finish(), observer.activities, "p", () => undefined)) {
    const [, key, id, name] = /^(c?fn)=\((\d+)\) ?(.*)/.exec(line) ?? [];
    if (name?.startsWith("[")) roots.add(id);
    if (key === "fn") current = id;
    if (key === "cfn") callee = id;
    if (!/^\d/.test(line)) continue;
    const cycles = Number(line.split(" ")[1]);
    add(current, cycles);
    if (callee) add(callee, -cycles);
    callee = "";
  }
  expect([...balance].filter(([id, cycles]) => !roots.has(id) && cycles !== 0)).toEqual([]);
  expect([...roots].reduce((sum, id) => sum + Number(balance.get(id)), 0)).toBe(machine.cycles);
});

it("keeps control characters in names off the terminal", () => {
  expect(stackTable([{ name: "\x1b[2J", base: 0, size: 8, used: 2 }], PLAIN)[1]).toMatch(
    /^ {2}\\x1b\[2J +2 +8 +25.0%$/,
  );
});

describe("the record of a run", () => {
  function read(changes: object, encode: (text: string) => Uint8Array = utf8) {
    const image = readElf(tasksImage(), "a.elf");
    const record = {
      ...{
        format: "erc32-run",
        version: 1,
        imageChecksum: imageChecksum(image),
        clockHz: 1,
        start: 0,
        end: 9,
      },
      ...{
        activities: [],
        stacks: [],
        profile: [],
        schedule: { slices: [], actions: [], marks: [], truncatedAt: null },
      },
    };
    return readRunRecord(encode(JSON.stringify({ ...record, ...changes })), "r.json", image);
  }

  it("is read as UTF-16 too", () => {
    expect(read({}, (text) => Buffer.from(`\ufeff${text}\r\n`, "utf16le")).end).toBe(9);
  });

  it.each([
    [{ format: "other" }, "is not the whole record of a run"],
    [{ version: 2 }, "a record of version 2"],
    [{ imageChecksum: 1 }, "a run of another image"],
    [{ stacks: [{ name: "a", base: 0, size: "8" }] }, "'stacks[0].size' is missing or wrong"],
    [{ profile: [{ name: "a", address: 0, activity: 0 }] }, "'profile[0].activity' is missing or wrong"],
  ])("with %j is refused", (changes, message) => {
    expect(() => read(changes)).toThrow(message);
  });
});
