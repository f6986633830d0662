import { crc32 } from "../../../base/crc32.js";
import { fail } from "../../../base/diagnostics.js";
import type { Board } from "../../../board/board.js";
import { readSnapshotFile, writeSnapshotFile } from "../../../debug/snapshot-file.js";
import { readInput } from "../../host.js";
import { OutputFile } from "../../output-files.js";
import type { Attachment, Run } from "../feature.js";
import { ifStarted } from "./outputs.js";
import type { SnapshotFlags } from "./snapshot.js";

const BOARD_FLAGS: Record<keyof Board, string> = {
  ramSize: "--ram",
  promSize: "--prom",
  promWidth: "--prom-width",
  clockHz: "--clock",
  ramReadWaitStates: "--ram-read-ws",
  ramWriteWaitStates: "--ram-write-ws",
  promWaitStates: "--prom-ws",
};

const checksumOf = ({ program }: Run): number =>
  program.segments.reduce((sum, { bytes }) => crc32(bytes, sum), 0);

function resume(run: Run, path: string, hasScenario: boolean): void {
  const { machine } = run;
  const { name, bytes } = readInput(path);
  const { imageChecksum, board, snapshot } = readSnapshotFile(bytes, name);
  if (imageChecksum !== checksumOf(run)) fail(`'${name}' is a snapshot of another image than '${run.name}'`);
  const different = (Object.keys(BOARD_FLAGS) as (keyof Board)[]).filter(
    (key) => board[key] !== machine.board[key],
  );
  if (different.length > 0) {
    const help = `resume it with ${different.map((key) => `${BOARD_FLAGS[key]} ${board[key]}`).join(" ")}`;
    fail(`'${name}' is a snapshot of another board`, { help });
  }
  // What is left of this run's scenario takes the place of what was left of the saved one's.
  const waiting = hasScenario
    ? machine.snapshot().timeline.waiting.filter(({ cycle }) => cycle > snapshot.cycles)
    : snapshot.timeline.waiting;
  machine.restore({ ...snapshot, timeline: { ...snapshot.timeline, waiting } });
}

export function attachSnapshots(run: Run, flags: SnapshotFlags): Attachment | undefined {
  const { machine } = run;
  if (flags.resume !== undefined) resume(run, flags.resume, flags.scenario !== undefined);
  if (flags.saveSnapshot === undefined) return undefined;
  const file = new OutputFile(flags.saveSnapshot, { replacesInput: flags.saveSnapshot === flags.resume });
  return {
    finish: ifStarted(run, () => {
      file.write(
        writeSnapshotFile({
          imageChecksum: checksumOf(run),
          board: machine.board,
          snapshot: machine.snapshot(),
        }),
      );
      file.commit();
    }),
  };
}
