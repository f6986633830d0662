import { fail } from "../../base/diagnostics.js";
import { decodeText } from "../../base/text.js";
import type { ElfFile } from "../../elf/model.js";
import {
  RUN_RECORD_FORMAT,
  RUN_RECORD_VERSION,
  type RunRecord,
  imageChecksum,
} from "../../rts/run-record.js";

/** Gives the path to the first part of a value that is wrong, such as ".stacks[2].size". */
type Shape = (value: unknown) => string | undefined;

const where =
  (holds: (value: unknown) => boolean): Shape =>
  (value) =>
    holds(value) ? undefined : "";

const text = where((value) => typeof value === "string");
const count = where((value) => typeof value === "number" && value >= 0 && value <= Number.MAX_SAFE_INTEGER);
const oneOf = (...choices: string[]): Shape => where((value) => choices.includes(value as string));
const orNull =
  (shape: Shape): Shape =>
  (value) =>
    value === null ? undefined : shape(value);

function listOf(shape: Shape): Shape {
  return (value) => {
    if (!Array.isArray(value)) return "";
    const index = value.findIndex((item) => shape(item) !== undefined);
    return index < 0 ? undefined : `[${index}]${shape(value[index])}`;
  };
}

function objectOf(shapes: Record<string, Shape>): Shape {
  const fields = Object.entries(shapes);
  return (value) => {
    if (typeof value !== "object" || value === null) return "";
    for (const [key, shape] of fields) {
      const path = shape((value as Record<string, unknown>)[key]);
      if (path !== undefined) return `.${key}${path}`;
    }
    return undefined;
  };
}

function recordShape(activities: number): Shape {
  const activity = where(
    (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) < activities,
  );
  const spread = orNull(objectOf({ best: count, mean: count, worst: count }));
  const slice = { activity, start: count, end: count };
  return objectOf({
    version: count,
    imageChecksum: count,
    clockHz: where((value) => count(value) === undefined && value !== 0),
    start: count,
    end: count,
    activities: listOf(
      objectOf({
        name: text,
        kind: oneOf("task", "handler", "idle"),
        priority: orNull(count),
        cycles: count,
        activations: count,
        preemptions: count,
        execution: spread,
        response: spread,
        jitter: spread,
      }),
    ),
    schedule: objectOf({
      slices: listOf(objectOf(slice)),
      actions: listOf(objectOf({ ...slice, object: text })),
      marks: listOf(objectOf({ activity, cycle: count, kind: oneOf("release", "preemption", "fpu") })),
      truncatedAt: orNull(count),
    }),
    stacks: listOf(objectOf({ name: text, base: count, size: count, used: count })),
    profile: listOf(
      objectOf({ name: text, address: count, activity, calls: count, self: count, total: count }),
    ),
  });
}

function parse(bytes: Uint8Array): Partial<RunRecord> | undefined {
  try {
    return JSON.parse(decodeText(bytes).text) as Partial<RunRecord>;
  } catch {
    return undefined;
  }
}

/** Reads what `erc32 run --record` wrote for this image. */
export function readRunRecord(bytes: Uint8Array, name: string, image: ElfFile): RunRecord {
  const help = "make one with 'erc32 run --record FILE IMAGE'";
  const record = parse(bytes);
  if (record?.format !== RUN_RECORD_FORMAT) fail(`'${name}' is not the whole record of a run`, { help });
  if (Number(record.version) > RUN_RECORD_VERSION) {
    const versions = `version ${Number(record.version)}, but this erc32 reads version ${RUN_RECORD_VERSION}`;
    fail(`'${name}' is a record of ${versions}`, { help: "update erc32-toolchain" });
  }
  const wrong = recordShape(record.activities?.length ?? 0)(record);
  if (wrong !== undefined)
    fail(`the record '${name}' is damaged: '${wrong.slice(1)}' is missing or wrong`, { help });
  if (record.imageChecksum !== imageChecksum(image))
    fail(`'${name}' records a run of another image`, { help });
  return record as RunRecord;
}
