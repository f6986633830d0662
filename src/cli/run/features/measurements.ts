import { Profiler } from "../../../debug/profile/profiler.js";
import { ScheduleObserver } from "../../../debug/schedule/observer.js";
import { ScheduleRecorder } from "../../../debug/schedule/recorder.js";
import type { StackMonitor } from "../../../debug/stack-monitor.js";
import { fail } from "../../../base/diagnostics.js";
import { CodePlaces, type SourceLine } from "../../../elf/code-places.js";
import { callgrindLines } from "../../../inspect/run/callgrind.js";
import { ChromeTraceWriter } from "../../../inspect/run/chrome-trace.js";
import { activityTable, profileTable, stackTable } from "../../../inspect/run/tables.js";
import {
  RUN_RECORD_FORMAT,
  RUN_RECORD_VERSION,
  type RunRecord,
  imageChecksum,
} from "../../../rts/run-record.js";
import type { System } from "../../../rts/system.js";
import { stderr } from "../../terminal.js";
import type { Attachment, Run } from "../feature.js";
import type { MeasureFlags } from "./measure.js";
import { commitLines, ifStarted, locateSource, openOutput } from "./outputs.js";

function sourceFinder(places: CodePlaces | undefined): (address: number) => SourceLine | undefined {
  return (address) => {
    const source = places?.sourceAt(address);
    return source && { ...source, file: locateSource(source.file) };
  };
}

/** The tables of --stats, and the files of --timeline, --cpu-profile and --record. */
export async function attachMeasurements(
  run: Run,
  flags: MeasureFlags,
  system: System | undefined,
  stacks: StackMonitor | undefined,
): Promise<Attachment> {
  const { machine, elf } = run;
  const { clockHz } = machine.board;
  if (flags.record !== undefined && !elf) fail(`--record needs an ELF image, and '${run.name}' is none`);
  const timelineFile = await openOutput(flags.timeline);
  const profileFile = await openOutput(flags.cpuProfile);
  const recordFile = await openOutput(flags.record);

  // A debugger may go back in time, which would count events twice, unless a file depends on them.
  const followsTasks = flags.gdb === undefined || Boolean(timelineFile ?? profileFile ?? recordFile);
  const observer = new ScheduleObserver(machine, followsTasks ? system : undefined);
  const { activities } = observer;
  const timeline =
    timelineFile && new ChromeTraceWriter((text) => timelineFile.write(text), clockHz, activities, run.name);
  const recorder = recordFile && new ScheduleRecorder();
  if (timeline) observer.listen(timeline);
  if (recorder) observer.listen(recorder);
  const profiles = Boolean(profileFile ?? recordFile);
  const places = profiles && elf ? new CodePlaces(elf) : undefined;
  const profiler = profiles ? new Profiler(machine, places?.symbols, observer) : undefined;
  const start = machine.cycles;

  function finish(): void {
    const profile = profiler?.finish() ?? [];
    observer.finish();
    timeline?.finish();
    timelineFile?.commit();
    if (profileFile) {
      commitLines(profileFile, callgrindLines(profile, activities, run.name, sourceFinder(places)));
      stderr.lines(profileTable(profile, activities, stderr.style));
    }
    if (!recordFile || !recorder || !elf) return;
    const record: RunRecord = {
      format: RUN_RECORD_FORMAT,
      version: RUN_RECORD_VERSION,
      imageChecksum: imageChecksum(elf),
      clockHz,
      start,
      end: machine.cycles,
      activities,
      schedule: recorder.schedule,
      stacks: stacks?.usage() ?? [],
      profile: profile.map(({ name, address, activity, calls, self, total }) => ({
        name,
        address,
        activity,
        calls,
        self,
        total,
      })),
    };
    commitLines(recordFile, [JSON.stringify(record)]);
  }

  return {
    finish: ifStarted(run, finish),
    stats() {
      const tasks = followsTasks && system?.idle ? activities : undefined;
      const usage = stacks?.usage();
      const tables = [tasks && activityTable(tasks, stderr.style), usage && stackTable(usage, stderr.style)];
      return {
        lines: tables.flatMap((table) => (table ? ["", ...table] : [])),
        json: { tasks, stacks: usage },
      };
    },
  };
}
