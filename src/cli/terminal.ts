import { type Diagnostic, hasErrors } from "../base/diagnostics.js";
import { renderDiagnostic, renderHelp } from "../base/render-diagnostic.js";
import { COLOURED, PLAIN, type Style } from "../base/style.js";
import { fstatSync, writeSync } from "node:fs";
import { failOnFile, waitForPipe } from "./host.js";

/**
 * Standard output or error, written synchronously: order is kept, nothing piles up in memory,
 * and Node's stream machinery stays unloaded.
 */
class Output {
  /** The reader has gone, as in `erc32 dis image | head`. Later writes are dropped. */
  closed = false;

  constructor(private readonly descriptor: 1 | 2) {}

  get isTerminal(): boolean {
    if (!fstatSync(this.descriptor).isCharacterDevice()) return false;
    return (this.descriptor === 1 ? process.stdout : process.stderr).isTTY === true;
  }

  get style(): Style {
    return !process.env.NO_COLOR && process.env.TERM !== "dumb" && this.isTerminal ? COLOURED : PLAIN;
  }

  write(data: string | Uint8Array): void {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    for (let done = 0; done < bytes.length && !this.closed;) {
      try {
        done += writeSync(this.descriptor, bytes, done);
      } catch (thrown) {
        this.recover(thrown as NodeJS.ErrnoException);
      }
    }
  }

  private recover(cause: NodeJS.ErrnoException): void {
    if (cause.code === "EAGAIN") {
      waitForPipe();
      return;
    }
    this.closed = true;
    if (cause.code !== "EPIPE" && this.descriptor === 1) failOnFile("write", "standard output", cause);
  }

  /** Writes lines in batches, and stops asking for more once the reader has gone. */
  lines(lines: Iterable<string>): void {
    let batch = "";
    for (const line of lines) {
      batch += `${line}\n`;
      if (batch.length < 1 << 16) continue;
      this.write(batch);
      batch = "";
      if (this.closed) return;
    }
    this.write(batch);
  }

  json(value: unknown): void {
    this.write(`${JSON.stringify(value, undefined, 2)}\n`);
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);

export const EXIT = {
  success: 0,
  badInput: 1,
  badUsage: 2,
  limit: 124,
  interrupted: 130,
  crash: 134,
} as const;

/** Adds a cure to a usage error that commander has printed. */
export function printHelp(help: string): void {
  stderr.lines([renderHelp(help, stderr.style)]);
}

/** Prints diagnostics. If one is an error, sets the exit status and gives false. */
export function report(diagnostics: readonly Diagnostic[]): boolean {
  if (diagnostics.length === 0) return true;
  const style = stderr.style;
  stderr.lines(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, style)));
  if (!hasErrors(diagnostics)) return true;
  process.exitCode = EXIT.badInput;
  return false;
}
