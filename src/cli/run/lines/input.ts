import type { Readable } from "node:stream";

/** The bytes that a line has received and the program has not yet asked for. */
export class LineInput {
  /** Seconds that the run may wait for a chunk that the program wants. */
  patience = 0;
  isTerminal = false;
  private readonly chunks: Uint8Array[] = [];
  private stream: Readable | undefined;
  private ended = false;

  /** `start` is called when the program first wants input. */
  constructor(
    private readonly changed: () => void,
    private start?: () => void,
  ) {}

  open(): void {
    const { start } = this;
    this.start = undefined;
    start?.();
  }

  /** Takes chunks from `stream`, in place of any earlier one. */
  follow(stream: Readable, translate: (chunk: Uint8Array) => Uint8Array = (chunk) => chunk): void {
    this.stream = stream;
    this.ended = false;
    stream.on("data", (chunk: Uint8Array) => {
      this.chunks.push(translate(chunk));
      // One chunk at a time bounds memory. A terminal must always be read, or Ctrl-C would go unseen.
      if (!this.isTerminal) stream.pause();
      this.changed();
    });
    for (const event of ["end", "error", "close"]) {
      stream.on(event, () => {
        if (this.stream === stream) this.ended = true;
        this.changed();
      });
    }
  }

  get isSilent(): boolean {
    return this.chunks.length === 0 && !this.ended;
  }

  get isExhausted(): boolean {
    return this.chunks.length === 0 && this.ended;
  }

  take(): Uint8Array | undefined {
    const chunk = this.chunks.shift();
    if (chunk && this.chunks.length === 0) this.stream?.resume();
    return chunk;
  }
}
