import type { Activity, Spread } from "../../rts/run-record.js";

type Suspension = "delay" | "wait" | "finish" | "yield";
type Measure = "execution" | "response" | "jitter";

/** One activation: from a release to the next suspension. */
interface Job {
  readonly due: number;
  /** The activity's processor time when it began to run. */
  usedBefore?: number;
}

/** The figures of one task or handler. Times called `used` are its own processor time so far. */
export class ActivityAccount {
  readonly activity: Activity;
  /** The protected objects that it holds, outermost first. */
  readonly locks: { object: number; start: number }[] = [];
  /** Why it last gave up the processor, until it runs again. */
  suspension: Suspension | undefined;
  private job: Job | undefined;
  private lastWake = 0n;
  private readonly samples = { execution: 0, response: 0, jitter: 0 };

  constructor(
    readonly index: number,
    identity: Pick<Activity, "name" | "kind" | "priority">,
  ) {
    const spreads = { execution: null, response: null, jitter: null };
    this.activity = { ...identity, cycles: 0, activations: 0, preemptions: 0, ...spreads };
  }

  /** After a delay, `wake` is the time that the task asked for, which was `late` cycles ago. */
  release(now: number, wake: bigint | undefined, late: number): void {
    this.activity.activations++;
    // A delay until a time that does not move on is a yield, not a late release. And Ada's
    // activation ends a delay before its time.
    const isDue = wake !== undefined && wake > this.lastWake && late >= 0;
    if (isDue) this.lastWake = wake;
    // A task's start is not measured: it waits for all the others to start, and sets itself up.
    this.job = this.suspension === undefined ? undefined : { due: isDue ? now - late : now };
  }

  /** When the interrupt was requested is not known, so a handler has no jitter. */
  enterHandler(now: number): void {
    this.activity.activations++;
    this.suspension = undefined;
    this.job = { due: now, usedBefore: this.activity.cycles };
  }

  resume(now: number, used: number): void {
    this.suspension = undefined;
    if (!this.job || this.job.usedBefore !== undefined) return;
    this.job.usedBefore = used;
    this.sample("jitter", now - this.job.due);
  }

  suspend(reason: Suspension, now: number, used: number): void {
    this.suspension = reason;
    if (reason === "yield" || this.job?.usedBefore === undefined) return;
    this.sample("execution", used - this.job.usedBefore);
    this.sample("response", now - this.job.due);
    this.job = undefined;
  }

  private sample(measure: Measure, cycles: number): void {
    const spread: Spread = (this.activity[measure] ??= { best: cycles, mean: cycles, worst: cycles });
    spread.best = Math.min(spread.best, cycles);
    spread.worst = Math.max(spread.worst, cycles);
    spread.mean += (cycles - spread.mean) / ++this.samples[measure];
  }
}
