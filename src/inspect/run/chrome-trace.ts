import type { Activity, Mark, ProtectedAction, ScheduleListener, Slice } from "../../rts/run-record.js";

const MARK_NAMES: Record<Mark["kind"], string> = {
  release: "released",
  preemption: "preempted",
  fpu: "takes the FPU",
};

/**
 * Streams a schedule in the Trace Event format of Chrome and Perfetto. An activity has two tracks:
 * its protected actions go on through preemptions, so they would not nest in its slices.
 */
export class ChromeTraceWriter implements ScheduleListener {
  private readonly tracksWithActions = new Set<number>();

  constructor(
    private readonly write: (text: string) => void,
    private readonly clockHz: number,
    private readonly activities: readonly Pick<Activity, "name" | "kind" | "priority">[],
    program: string,
  ) {
    const process = { ph: "M", pid: 1, name: "process_name", args: { name: program } };
    write(`{"displayTimeUnit":"ns","traceEvents":[\n${JSON.stringify(process)}`);
  }

  slice(slice: Slice): void {
    const { name, kind } = this.activities[slice.activity];
    this.span(runTrack(slice.activity), name, kind, slice);
  }

  action(action: ProtectedAction): void {
    this.tracksWithActions.add(action.activity);
    this.span(runTrack(action.activity) + 1, action.object, "protected", action);
  }

  mark({ activity, cycle, kind }: Mark): void {
    const ts = this.nanoseconds(cycle) / 1000;
    this.event({
      ph: "i",
      s: "t",
      tid: runTrack(activity),
      ts,
      name: MARK_NAMES[kind],
      cat: kind,
      args: { cycle },
    });
  }

  /** Names the tracks, with the highest priority on top, and closes the file. */
  finish(): void {
    const order = [...this.activities.entries()].sort(
      ([, a], [, b]) => (b.priority ?? -1) - (a.priority ?? -1),
    );
    for (const [place, [index, { name, priority }]] of order.entries()) {
      this.nameTrack(runTrack(index), priority === null ? name : `${name} (priority ${priority})`, 2 * place);
      if (!this.tracksWithActions.has(index)) continue;
      this.nameTrack(runTrack(index) + 1, `${name}: protected actions`, 2 * place + 1);
    }
    this.write("\n]}\n");
  }

  private nameTrack(tid: number, name: string, place: number): void {
    this.event({ ph: "M", tid, name: "thread_name", args: { name } });
    this.event({ ph: "M", tid, name: "thread_sort_index", args: { sort_index: place } });
  }

  private span(tid: number, name: string, cat: string, { start, end }: Slice): void {
    // Both ends are rounded, not the length: Perfetto drops a slice that overlaps another by a nanosecond.
    const [from, to] = [this.nanoseconds(start), this.nanoseconds(end)];
    const [ts, dur] = [from / 1000, (to - from) / 1000];
    this.event({ ph: "X", tid, ts, dur, name, cat, args: { cycle: start, cycles: end - start } });
  }

  private nanoseconds(cycles: number): number {
    return Math.round((cycles * 1e9) / this.clockHz);
  }

  private event(fields: object): void {
    this.write(`,\n${JSON.stringify({ pid: 1, ...fields })}`);
  }
}

/** From 2: a viewer takes the thread that has its process's number for the main one. */
const runTrack = (activity: number): number => 2 * activity + 2;
