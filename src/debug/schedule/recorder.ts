import type { Mark, ProtectedAction, Schedule, ScheduleListener, Slice } from "../../rts/run-record.js";

/** As many as a page can draw briskly. A timeline file has no such limit. */
export const MAX_RECORDED_EVENTS = 200_000;

/** Keeps the beginning of a schedule in memory. */
export class ScheduleRecorder implements ScheduleListener {
  readonly schedule: Schedule = { slices: [], actions: [], marks: [], truncatedAt: null };
  private room = MAX_RECORDED_EVENTS;

  slice(slice: Slice): void {
    this.keep(this.schedule.slices, slice, slice.start);
  }

  action(action: ProtectedAction): void {
    this.keep(this.schedule.actions, action, action.start);
  }

  mark(mark: Mark): void {
    this.keep(this.schedule.marks, mark, mark.cycle);
  }

  private keep<T>(list: T[], event: T, cycle: number): void {
    if (this.room-- > 0) list.push(event);
    else this.schedule.truncatedAt ??= this.schedule.slices.at(-1)?.end ?? cycle;
  }
}
