import type { Stimulus, TimedStimulus } from "./stimulus.js";

export interface TimelineSnapshot {
  readonly waiting: readonly TimedStimulus[];
  /** How many stimuli had ever been scheduled. */
  readonly scheduled: number;
}

/** The stimuli that are yet to happen, and on request a record of them for replay. */
export class Timeline {
  /** In order from `first` on; stimuli of one cycle stay in the order that they were scheduled in. */
  private waiting: TimedStimulus[] = [];
  private first = 0;
  private scheduled = 0;
  /** The last stimuli that were scheduled, if they are being recorded. */
  private record: TimedStimulus[] | undefined;

  get nextEvent(): number {
    return this.first < this.waiting.length ? this.waiting[this.first].cycle : Infinity;
  }

  add(timed: TimedStimulus): void {
    let index = this.waiting.length;
    while (index > this.first && this.waiting[index - 1].cycle > timed.cycle) index--;
    this.waiting.splice(index, 0, timed);
    this.scheduled++;
    this.record?.push(timed);
  }

  /** Removes the stimulus at `nextEvent`. */
  take(): Stimulus {
    const { stimulus } = this.waiting[this.first++];
    if (2 * this.first >= this.waiting.length) {
      this.waiting = this.waiting.slice(this.first);
      this.first = 0;
    }
    return stimulus;
  }

  startRecording(): void {
    this.record ??= [];
  }

  snapshot(): TimelineSnapshot {
    return { waiting: this.waiting.slice(this.first), scheduled: this.scheduled };
  }

  restore({ waiting, scheduled }: TimelineSnapshot, replay: boolean): void {
    const since = Math.max(this.scheduled - scheduled, 0);
    const later = this.record?.splice(Math.max(this.record.length - since, 0)) ?? [];
    this.waiting = waiting.slice();
    this.first = 0;
    this.scheduled = scheduled;
    if (replay) for (const timed of later) this.add(timed);
  }
}
