import { formatCount, formatSeconds } from "../../base/units.js";
import type { Machine } from "../../sim/machine.js";
import { stderr } from "../terminal.js";
import { hostSeconds } from "./wakeup.js";

/** The line appears once the terminal has been quiet for this long. */
const QUIET_SECONDS = 2;
const REFRESH_SECONDS = 0.25;
const ERASE_LINE = "\r\x1b[K";
const NEWLINE = 0x0a;

/** A line on the terminal that shows a long, quiet run to be alive. It never mixes with the program's output. */
export class Progress {
  enabled = false;
  private shown = false;
  private atLineStart = true;
  private dueAt = hostSeconds() + QUIET_SECONDS;

  update({ cycles, instructions, board }: Machine): void {
    if (!this.enabled || !this.atLineStart || hostSeconds() < this.dueAt) return;
    this.dueAt = hostSeconds() + REFRESH_SECONDS;
    this.enabled = stderr.isTerminal && process.env.TERM !== "dumb";
    if (!this.enabled) return;
    const text = `${formatSeconds(cycles / board.clockHz)} simulated, ${formatCount(instructions)} instructions; Ctrl-C stops`;
    stderr.write(ERASE_LINE + stderr.style.dim(text.slice(0, (process.stderr.columns || 80) - 1)));
    this.shown = true;
  }

  erase(): void {
    if (this.shown) stderr.write(ERASE_LINE);
    this.shown = false;
  }

  /** The program is about to write these bytes to the terminal. */
  makeWayFor(bytes: Uint8Array): void {
    this.erase();
    this.atLineStart = bytes.at(-1) === NEWLINE;
    this.dueAt = hostSeconds() + QUIET_SECONDS;
  }

  /** Leaves the cursor at the start of an empty line, for a report or the shell's prompt. */
  finish(): void {
    this.erase();
    if (!this.atLineStart && stderr.isTerminal) stderr.write("\n");
  }
}
