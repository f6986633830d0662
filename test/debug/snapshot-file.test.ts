import { crc32 as zlibCrc32 } from "node:zlib";
import { expect, it } from "vitest";
import { crc32 } from "../../src/base/crc32.js";
import { SNAPSHOT_VERSION, readSnapshotFile, writeSnapshotFile } from "../../src/debug/snapshot-file.js";
import { Machine } from "../../src/sim/machine.js";
import { start, tasksImage } from "./support.js";

function savedAt(cycle: number) {
  const { machine } = start(tasksImage());
  machine.raiseInterrupt(3, 50_000);
  machine.run({ untilCycle: cycle });
  const saved = { imageChecksum: 1, board: machine.board, snapshot: machine.snapshot() };
  return { machine, saved, bytes: writeSnapshotFile(saved) };
}

it.each([0, 10_333, 31_007])("a run resumed from a file made at cycle %i ends in the same state", (cycle) => {
  const { machine, saved, bytes } = savedAt(cycle);
  const read = readSnapshotFile(bytes, "s");
  expect(read).toEqual(saved);
  const resumed = new Machine();
  resumed.restore(read.snapshot);
  expect([resumed.run(), resumed.snapshot()]).toEqual([machine.run(), machine.snapshot()]);
});

it("refuses a newer version, damage, a short file and another kind of file", () => {
  const { bytes } = savedAt(100);
  const changed = (at: number) => bytes.map((byte, index) => (index === at ? byte + 1 : byte));
  expect(() => readSnapshotFile(changed(11), "s")).toThrow(`of version ${SNAPSHOT_VERSION + 1}`);
  expect(() => readSnapshotFile(changed(5000), "s")).toThrow("damaged or cut short");
  expect(() => readSnapshotFile(bytes.subarray(0, 5000), "s")).toThrow("damaged or cut short");
  expect(() => readSnapshotFile(tasksImage(), "s")).toThrow("'s' is not a snapshot");
});

it("sums bytes as zlib does", () => {
  expect(crc32(tasksImage().subarray(100), crc32(tasksImage().subarray(0, 100)))).toBe(
    zlibCrc32(tasksImage()),
  );
});

function shapeOf(value: unknown, path: string): string[] {
  if (ArrayBuffer.isView(value)) return [`${path}: ${value.constructor.name}(${value.byteLength} bytes)`];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => shapeOf(item, `${path}[]`)))].sort();
  if (typeof value !== "object" || value === null)
    return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, part]) => shapeOf(part, path ? `${path}.${key}` : key));
}

it("has the shape that its version stands for: a new shape needs a new version, and a way to read the old", async () => {
  const shape = shapeOf(savedAt(31_007).saved, "").sort().join("\n");
  await expect(`${shape}\n`).toMatchFileSnapshot(`snapshot-version-${SNAPSHOT_VERSION}.txt`);
});
