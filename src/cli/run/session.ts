import type { Diagnostic } from "../../base/diagnostics.js";
import { toCycles } from "../../base/units.js";
import type { Program } from "../../board/program.js";
import { recogniseIdleKernel } from "../../debug/idle-kernel.js";
import type { ElfFile } from "../../elf/model.js";
import type { Machine } from "../../sim/machine.js";
import type { UartName } from "../../sim/world/stimulus.js";
import { pathsRead } from "../host.js";
import { EXIT, report, stdout } from "../terminal.js";
import type { Attachment, Failure, Outcome, Run } from "./feature.js";
import type { RunFlags, UartTarget } from "./flags.js";
import type { LoadedImage } from "./image.js";
import { openLine } from "./lines/open.js";
import { Progress } from "./progress.js";
import { Slice } from "./slice.js";
import { UartLink } from "./uart-link.js";
import { Wakeup, hostSeconds } from "./wakeup.js";

/** How often the host is served: output, input, signals. */
const SERVICE_SECONDS = 0.01;
/** How far --realtime lets the wall clock get ahead. */
const PACE_SECONDS = 0.002;

const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: EXIT.interrupted, SIGTERM: 143 } as const;

interface RunEnd {
  readonly cycle: number;
  readonly reason: "elapsed" | "limit";
}

/** Both times count from now, which is not power-on if a snapshot was resumed. */
function endOf(flags: RunFlags, { cycles, board }: Machine): RunEnd | undefined {
  const [elapsed, limit] = [flags.for, flags.limit].map((time) =>
    time ? toCycles(time, board.clockHz) : Infinity,
  );
  const cycle = cycles + Math.min(elapsed, limit);
  return cycle === Infinity ? undefined : { cycle, reason: elapsed <= limit ? "elapsed" : "limit" };
}

/** One run of the machine on the host: in slices, with the UARTs, signals and the wall clock served between. */
export class Session implements Run {
  readonly name: string;
  readonly image: Uint8Array;
  readonly elf: ElfFile | undefined;
  readonly program: Program;
  readonly wantsStats: boolean;
  /** The earlier of --for and --limit. */
  end: RunEnd | undefined;
  /** Host seconds spent simulating. */
  busySeconds = 0;
  signalStatus: number = EXIT.interrupted;
  /** The cycle at which the program was found to sleep for ever. */
  fellAsleepAt = 0;

  private readonly wakeup = new Wakeup();
  private readonly progress = new Progress();
  private readonly slice = new Slice();
  private readonly links = new Map<UartName, UartLink>();
  private connected = false;
  private actions: { readonly cycle: number; action(): void }[] = [];
  /** Why the run is to stop at the end of this slice. */
  private verdict: Outcome | undefined;
  private onInterrupt: (outcome: Outcome) => void = () => {};
  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.signalStatus = SIGNAL_STATUS[signal as keyof typeof SIGNAL_STATUS];
    this.decide({ reason: "interrupted" });
    this.onInterrupt({ reason: "interrupted" });
  };

  constructor(
    readonly machine: Machine,
    image: LoadedImage,
    private readonly flags: RunFlags,
  ) {
    ({ name: this.name, bytes: this.image, elf: this.elf, program: this.program } = image);
    this.wantsStats = Boolean(flags.stats || flags.statsJson);
    if (this.elf) recogniseIdleKernel(machine, this.elf, this.name);
    machine.listeners.starved = (uart) => this.links.get(uart)?.starve();
  }

  get inputs(): readonly string[] {
    return [...pathsRead];
  }

  /** Connects the UARTs and runs to the end, or lets `driver` do so. */
  async start(targets: Record<UartName, UartTarget>, driver?: Attachment): Promise<Outcome> {
    this.end = endOf(this.flags, this.machine);
    const interrupted = new Promise<Outcome>((resolve) => (this.onInterrupt = resolve));
    for (const signal of Object.keys(SIGNAL_STATUS)) process.on(signal, this.onSignal);
    const host = { changed: this.wakeup.signal, interrupt: () => this.onSignal("SIGINT") };
    for (const uart of ["A", "B"] as const) {
      const line = await openLine(uart, targets[uart], host);
      if (line) this.links.set(uart, new UartLink(uart, line, this.machine, this.progress));
    }
    this.connected = true;
    this.progress.enabled = !driver && !this.flags.realtime;
    if (driver?.drive) return Promise.race([driver.drive(), interrupted]);
    const outcome = await this.resume();
    if (outcome.reason === "asleep" && this.end?.reason === "elapsed") await this.sleepToEnd(this.end.cycle);
    return outcome;
  }

  async resume(): Promise<Outcome> {
    const { machine, flags, slice } = this;
    slice.reset();
    const end = this.end?.cycle ?? Infinity;
    await this.waitForLines();
    const origin = hostSeconds() - machine.cycles / machine.board.clockHz;
    let servedAt = hostSeconds();
    let outcome = this.takeVerdict();
    while (!outcome) {
      const startedAt = hostSeconds();
      const paced = flags.realtime ? (startedAt - origin) * machine.board.clockHz : Infinity;
      const untilCycle = Math.min(end, paced, this.callDueActions());
      for (const link of this.links.values()) link.feed();
      const sleepThrough = flags.realtime && this.inputMayWake();
      const firstCycle = machine.cycles;
      const stop = machine.run({ untilCycle, busyCycles: slice.cycles, sleepThrough });
      const now = hostSeconds();
      slice.adapt(machine.cycles - firstCycle, now - startedAt);
      this.busySeconds += now - startedAt;

      if (stop.reason === "asleep") outcome = await this.sleep();
      else if (stop.reason !== "time") outcome = this.takeVerdict() ?? stop;
      else if (this.end && machine.cycles >= end) outcome = { reason: this.end.reason };
      else if (machine.cycles >= paced) await this.serve(() => false, PACE_SECONDS);
      else if (
        now - servedAt >= SERVICE_SECONDS ||
        [...this.links.values()].some((link) => link.needsService)
      ) {
        await this.serve();
        servedAt = hostSeconds();
      }
      outcome ??= this.takeVerdict();
    }
    this.flush();
    return outcome;
  }

  at(cycle: number, action: () => void): void {
    this.actions = [...this.actions, { cycle, action }].sort((a, b) => a.cycle - b.cycle);
    this.machine.endSlice();
  }

  pause(): void {
    this.decide({ reason: "paused" });
  }

  abort(failure: Failure): void {
    this.decide({ reason: "aborted", failure });
  }

  warn(diagnostic: Diagnostic): void {
    this.flush();
    this.progress.erase();
    report([diagnostic]);
  }

  flush(): void {
    for (const link of this.links.values()) link.flush();
    if (stdout.closed) this.decide({ reason: "killed" });
  }

  /** Delivers the last output, and gives back the terminal, ports and files. */
  async close(): Promise<void> {
    const links = [...this.links.values()];
    try {
      this.flush();
      await this.wakeup.until(
        () => this.verdict?.reason === "interrupted" || links.every(({ line }) => !line.congested),
      );
    } finally {
      this.progress.finish();
      for (const { line } of links) line.close(this.connected);
    }
  }

  /** From here on a signal kills the process. Until then it cannot leave the run's results half written. */
  releaseSignals(): void {
    for (const signal of Object.keys(SIGNAL_STATUS)) process.off(signal, this.onSignal);
  }

  /** Returns the cycle of the next. */
  private callDueActions(): number {
    while (this.actions.length > 0 && this.actions[0].cycle <= this.machine.cycles) {
      this.actions.shift()?.action();
      this.slice.reset();
    }
    return this.actions[0]?.cycle ?? Infinity;
  }

  /** The first reason stands, except that a pause yields to any other. */
  private decide(outcome: Outcome): void {
    if (!this.verdict || this.verdict.reason === "paused") this.verdict = outcome;
    this.machine.requestStop();
    this.wakeup.signal();
  }

  /** An interrupt holds for good; other verdicts end one `resume`. */
  private takeVerdict(): Outcome | undefined {
    const { verdict } = this;
    if (verdict?.reason !== "interrupted") this.verdict = undefined;
    return verdict;
  }

  /** Serves the host until `done` or a verdict, for at most `seconds`; then until the lines are ready. */
  private async serve(done: () => boolean = () => true, seconds?: number): Promise<boolean> {
    this.flush();
    const happened = await this.wakeup.until(() => this.verdict !== undefined || done(), seconds);
    await this.waitForLines();
    this.progress.update(this.machine);
    return happened;
  }

  private async waitForLines(): Promise<void> {
    for (const link of this.links.values()) {
      if (link.line.congested)
        await this.wakeup.until(() => this.verdict !== undefined || !link.line.congested);
      const patience = link.takePatience();
      if (patience > 0)
        await this.wakeup.until(() => this.verdict !== undefined || !link.isWaiting, patience);
    }
  }

  private inputMayWake(): boolean {
    return [...this.links.values()].some((link) => link.mayWake);
  }

  /**
   * Nothing scheduled can wake the program. Simulated time stands still while input still could,
   * but for no longer than the board would have taken to reach the end of the run.
   */
  private async sleep(): Promise<Outcome | undefined> {
    const { machine, end } = this;
    const links = [...this.links.values()].filter((link) => link.mayWake);
    for (const link of links) link.starve();
    this.progress.erase();
    const left = end ? (end.cycle - machine.cycles) / machine.board.clockHz : Infinity;
    this.fellAsleepAt = machine.cycles;
    if (links.length === 0) return { reason: "asleep" };
    if (await this.serve(() => links.some((link) => !link.isWaiting), left)) return undefined;
    if (end) await this.sleepToEnd(end.cycle);
    return undefined;
  }

  private async sleepToEnd(untilCycle: number): Promise<void> {
    const options = { untilCycle, busyCycles: this.slice.cycles, sleepThrough: true };
    while (this.machine.run(options).reason === "time" && this.machine.cycles < untilCycle && !this.verdict)
      await this.serve();
  }
}
