import type { RunFeature } from "../feature.js";
import { coverageFeature } from "./coverage.js";
import { gdbFeature } from "./gdb.js";
import { measureFeature } from "./measure.js";
import { snapshotFeature } from "./snapshot.js";
import { traceFeature } from "./trace.js";

/** In order: the others observe from where a snapshot resumes, and the trace replays once they have finished. */
export const debugFeatures: readonly RunFeature[] = [
  snapshotFeature,
  measureFeature,
  coverageFeature,
  traceFeature,
  gdbFeature,
];
