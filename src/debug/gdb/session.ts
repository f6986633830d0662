import { latin1 } from "../../base/text.js";
import { Requests } from "./requests.js";
import type { Debuggee } from "./debuggee.js";
import { PacketReader, frame } from "./packets.js";

/** GDB waits for each answer, so only a faulty client has more packets than this outstanding. */
const MAX_WAITING_PACKETS = 16;

/** How a session ended: `dropped` leaves the machine standing for the next debugger. */
export type SessionEnd = "detached" | "killed" | "over" | "dropped";

/** One debugger's connection, from bytes to bytes. */
export class GdbSession {
  private readonly reader = new PacketReader();
  private readonly requests: Requests;
  private readonly waiting: string[] = [];
  private lastSent = "";
  private closed = false;
  private interruptWaits = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly write: (bytes: Uint8Array) => void,
  ) {
    this.requests = new Requests(debuggee, (packet) => this.send((this.lastSent = frame(packet))));
  }

  /** Answers requests until the session ends. */
  async serve(): Promise<SessionEnd> {
    while (!this.closed && !this.requests.end) {
      const packet = this.waiting.shift();
      if (packet === undefined) await new Promise<void>((resolve) => (this.wake = resolve));
      else await this.answer(packet);
    }
    this.debuggee.points.clear();
    this.debuggee.catchesTraps = false;
    return this.requests.end ?? "dropped";
  }

  receive(bytes: Uint8Array): void {
    for (const incoming of this.reader.read(latin1(bytes))) {
      const accepted = incoming.kind === "packet" && this.waiting.length < MAX_WAITING_PACKETS;
      if (accepted) this.waiting.push(incoming.data);
      if (incoming.kind === "interrupt") this.interrupt();
      else if (!this.requests.acknowledges) continue;
      else if (incoming.kind === "repeat") this.send(this.lastSent);
      else this.send(accepted ? "+" : "-");
    }
    this.wake?.();
  }

  /** The connection is gone. */
  close(): void {
    this.closed = true;
    this.debuggee.interrupt();
    this.wake?.();
  }

  /** A Ctrl-C that finds the program stopped, as between the steps of a `next`, stops it when it is resumed. */
  private interrupt(): void {
    this.interruptWaits = !this.debuggee.interrupt();
  }

  private answer(packet: string): Promise<void> {
    const answered = this.requests.answer(packet);
    if (this.interruptWaits) this.interrupt();
    return answered;
  }

  private send(text: string): void {
    if (!this.closed) this.write(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  }
}
