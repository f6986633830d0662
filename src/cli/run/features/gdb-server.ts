import { once } from "node:events";
import { type AddressInfo, type Socket, createServer } from "node:net";
import { setImmediate } from "node:timers/promises";
import { fail } from "../../../base/diagnostics.js";
import { describeCrash } from "../../../debug/crash-report.js";
import { Debuggee, type Pause, type RunControl } from "../../../debug/gdb/debuggee.js";
import { GdbSession, type SessionEnd } from "../../../debug/gdb/session.js";
import { SIGNAL, signalOf } from "../../../debug/gdb/signals.js";
import { Threads } from "../../../debug/gdb/threads.js";
import { Scene } from "../../../debug/scene.js";
import { readSystem } from "../../../rts/system.js";
import { packagePath } from "../../host.js";
import { stderr } from "../../terminal.js";
import type { Outcome, Run } from "../feature.js";
import { everyFewSlices } from "./slice-timer.js";

const LOOPBACK = "127.0.0.1";
/** GDB reads every answer before it asks again, so a client that leaves this much unread is dropped. */
const MAX_UNREAD_BYTES = 1 << 22;

/** Lets one debugger at a time drive the run. */
export class GdbServer {
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private readonly debuggee: Debuggee;
  private readonly hasRunTime: boolean;
  private readonly stopCheckpoints: () => void;
  private client: Socket | undefined;
  private onClient: (() => void) | undefined;
  /** How the latest stretch of running ended. */
  private outcome: Outcome = { reason: "paused" };

  constructor(
    private readonly run: Run,
    reversible: boolean,
  ) {
    const { machine, elf, name } = run;
    const control: RunControl = {
      resume: () => this.resume(),
      pause: () => run.pause(),
      breathe: () => setImmediate(),
      // Resuming a paused run executes nothing, and takes any verdict that is waiting.
      async forgetFindings(): Promise<void> {
        run.pause();
        await run.resume();
      },
    };
    const system = elf && readSystem(elf, name);
    this.hasRunTime = system !== undefined;
    this.debuggee = new Debuggee(machine, new Threads(machine, system), control, reversible);
    this.stopCheckpoints = everyFewSlices(() => this.debuggee.checkpoint());
  }

  async listen(port: number): Promise<void> {
    try {
      await once(this.server.listen(port, LOOPBACK), "listening");
    } catch (thrown) {
      const { code, message } = thrown as NodeJS.ErrnoException;
      const cause =
        code === "EADDRINUSE" ? "it is in use" : code === "EACCES" ? "permission denied" : message;
      fail(`cannot serve GDB on port ${port}: ${cause}`, {
        help: "choose another, or --gdb 0 for any free one",
      });
    }
  }

  async drive(): Promise<Outcome> {
    const { port } = this.server.address() as AddressInfo;
    if (this.hasRunTime) stderr.lines([`to show GDB the run time's sources: directory ${packagePath("")}`]);
    for (;;) {
      if (!this.client) stderr.lines([`waiting for GDB: target remote ${LOOPBACK}:${port}`]);
      while (!this.client) await new Promise<void>((resolve) => (this.onClient = resolve));
      const end = await this.serve(this.client);
      if (end === "killed") return { reason: "killed" };
      if (end === "over") return this.outcome;
      if (end === "dropped") continue;
      if (this.debuggee.isAtFault) return this.outcome;

      // Detached, the program runs on until it ends or the next debugger comes.
      this.onClient = () => this.debuggee.interrupt();
      const event = await this.debuggee.forward({ step: false });
      if (event.reason !== "stopped" || this.debuggee.isAtFault) return this.outcome;
    }
  }

  close(): void {
    this.stopCheckpoints();
    this.debuggee.interrupt();
    this.server.close();
    this.client?.destroy();
  }

  private accept(socket: Socket): void {
    // An error is followed by 'close', which is all that matters.
    socket.on("error", () => {});
    if (this.client) return void socket.destroy();
    this.client = socket;
    this.onClient?.();
  }

  private async serve(socket: Socket): Promise<SessionEnd> {
    const session = new GdbSession(this.debuggee, (bytes) => {
      if (socket.writableLength > MAX_UNREAD_BYTES) socket.destroy();
      else socket.write(bytes);
    });
    socket.on("data", (bytes) => session.receive(bytes)).on("close", () => session.close());
    if (socket.destroyed) session.close();
    const end = await session.serve();
    this.client = undefined;
    // GDB closes its end once it has the last answer, but the run need not wait for that.
    socket.removeAllListeners("data").removeAllListeners("close").end().unref();
    return end;
  }

  private async resume(): Promise<Pause> {
    const outcome = (this.outcome = await this.run.resume());
    const faulted = (signal: number, message: string): Pause => ({ reason: "faulted", signal, message });
    switch (outcome.reason) {
      case "paused":
      case "requested":
      case "interrupted":
        return { reason: "paused" };
      case "halted":
        return { reason: "exited", status: outcome.status };
      case "elapsed":
      case "killed":
        return { reason: "exited", status: 0 };
      case "crashed":
        return faulted(
          signalOf(outcome),
          describeCrash(outcome, new Scene(this.run.machine, this.run.elf)).message,
        );
      case "aborted":
        // Not SIGSEGV: where it has a breakpoint, as after a step, GDB takes that for a hit and runs on.
        return faulted(SIGNAL.abrt, outcome.failure.message);
      case "limit":
        return faulted(SIGNAL.xcpu, "the run has reached its --limit");
      case "asleep":
        return faulted(SIGNAL.none, "the program sleeps for ever: no event is left that could wake it");
    }
  }
}
