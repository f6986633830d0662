import { isRunTimeSource } from "../../../rts/routines.js";
import { packagePath } from "../../host.js";
import type { OutputFile } from "../../output-files.js";
import type { Run } from "../feature.js";

/** Opened before the run, so that a bad path does not waste a long one. */
export async function openOutput(path: string | undefined): Promise<OutputFile | undefined> {
  return path === undefined ? undefined : new (await import("../../output-files.js")).OutputFile(path);
}

export function commitLines(file: OutputFile, lines: Iterable<string>): void {
  for (const line of lines) file.write(`${line}\n`);
  file.commit();
}

/** Wraps a feature's `finish`, so that a run that failed to start leaves earlier results as they are. */
export function ifStarted<T>(run: Run, finish: (outcome: T) => void): (outcome: T) => void {
  let started = false;
  run.at(0, () => (started = true));
  return (outcome) => {
    if (started) finish(outcome);
  };
}

/** A viewer needs to know where the run time's sources are. */
export function locateSource(file: string): string {
  return isRunTimeSource(file) ? packagePath(file) : file;
}
