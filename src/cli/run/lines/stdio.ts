import { fstatSync } from "node:fs";
import type { Socket } from "node:net";
import { stdout } from "../../terminal.js";
import { LineInput } from "./input.js";
import type { Line, LineHost } from "./line.js";

const CTRL_C = 0x03;
const RETURN = 0x0d;
const NEWLINE = 0x0a;
/** Long enough for a writer that has its data ready, on a busy host. */
const PIPE_PATIENCE_SECONDS = 0.25;
/** A pipe takes this much without blocking. */
const PIPE_CAPACITY = 1 << 14;

/** Standard input and output: a terminal, pipes or files. */
export class StdioLine implements Line {
  readonly input: LineInput;
  readonly isTerminal = stdout.isTerminal;
  private reading = false;
  private written = 0;
  /** Takes over once a write could block, since a blocked process cannot answer Ctrl-C. */
  private pipe: Socket | undefined;

  constructor(private readonly host: LineHost) {
    this.input = new LineInput(host.changed, () => this.startReading());
  }

  get congested(): boolean {
    return this.pipe !== undefined && this.pipe.writableLength > 0 && !stdout.closed;
  }

  write(bytes: Uint8Array): void {
    const wasSafe = this.written <= PIPE_CAPACITY;
    this.written += bytes.length;
    if (wasSafe && this.written > PIPE_CAPACITY) this.pipe = this.openPipe();
    if (!this.pipe) return stdout.write(bytes);
    this.pipe.write(bytes, (failure) => {
      if (failure) stdout.closed = true;
      this.host.changed();
    });
  }

  close(): void {
    if (this.congested) this.pipe?.destroy();
    if (!this.reading) return;
    if (process.stdin.isTTY) process.stdin.setRawMode(false);
    process.stdin.destroy();
  }

  private openPipe(): Socket | undefined {
    const status = fstatSync(1);
    if (process.platform === "win32" || !(status.isFIFO() || status.isSocket())) return undefined;
    const { Socket } = process.getBuiltinModule("node:net");
    // A failed write reports to its own callback.
    return new Socket({ fd: 1, readable: false }).on("error", () => {});
  }

  private startReading(): void {
    const { input } = this;
    const { stdin } = process;
    this.reading = true;
    if (!stdin.isTTY) {
      input.patience = fstatSync(0).isFile() ? Infinity : PIPE_PATIENCE_SECONDS;
      return input.follow(stdin);
    }
    input.isTerminal = true;
    stdin.setRawMode(true);
    input.follow(stdin, (keys) => {
      if (keys.includes(CTRL_C)) this.host.interrupt();
      // Enter gives a newline, so that a program reads the same lines as from a pipe.
      return keys.map((key) => (key === RETURN ? NEWLINE : key));
    });
  }
}
