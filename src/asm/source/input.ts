import { fail } from "../../base/diagnostics.js";
import { formatSize } from "../../base/units.js";
import {
  EXPANSION_ALLOWANCE,
  EXPANSION_OVERHEAD,
  EXPANSION_PER_CHARACTER,
  MAX_INCLUDE_DEPTH,
  MAX_MACRO_DEPTH,
} from "../limits.js";
import { LimitError } from "./reporter.js";
import type { Scanner } from "./scanner.js";
import type { Place, Source } from "./source.js";

/** A stretch of text to read: a file, a macro's expansion, or the body of a repeat. */
interface Frame extends Place {
  role: "file" | "macro" | "repeat";
  /** Where to go on when the frames above this one have ended. */
  resume: number;
  /** After this one ends, gives the next stretch of a repeat. */
  next?: () => Place | undefined;
  /** The statement that started it, for an error between two stretches. */
  calledAt: Place;
  /** How many conditionals were open when it started. */
  conditions: number;
}

/** Even an empty body takes this long to go round, in characters. */
const LEAST_ROUND_COST = 4;
const ROUNDS_TO_FORECAST = 4;
/** Later rounds may cost less than the last one did. */
const FORECAST_MARGIN = 3;

function refuseExpansion(): never {
  const limit = `${formatSize(EXPANSION_ALLOWANCE)} plus ${EXPANSION_PER_CHARACTER} times the source's size`;
  throw new LimitError(
    `macros and repeats expand to more text than the limit of ${limit}`,
    "look for a wrong count or a recursion that does not end; for plain data, use .fill or .skip",
  );
}

/** The stack of texts being read. A new one starts only when the current statement has ended. */
export class Input {
  private readonly frames: Frame[] = [];
  private readonly depths = { file: 0, macro: 0, repeat: 0 };
  private pending: Frame | undefined;
  private end = 0;
  private allowance = EXPANSION_ALLOWANCE;
  private spent = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly conditions: { readonly depth: number },
  ) {}

  /** Moves to the next statement; false when there is none. */
  advance(): boolean {
    return (this.pending === undefined && this.scanner.at < this.end) || this.changeFrame();
  }

  /** Where the stretch being read ends. */
  get limit(): number {
    return this.end;
  }

  enterFile(source: Source): void {
    if (this.depths.file >= MAX_INCLUDE_DEPTH) {
      throw new LimitError(
        `includes are nested more than ${MAX_INCLUDE_DEPTH} deep`,
        "does the file include itself?",
      );
    }
    this.enter("file", { source, start: 0, end: source.text.length });
  }

  enterMacro(source: Source): void {
    this.checkDepth();
    this.enter("macro", { source, start: 0, end: source.text.length });
  }

  /** Reads the stretches that `next` gives, until it gives none. */
  enterRepeat(next: () => Place | undefined): void {
    this.checkDepth();
    const first = next();
    if (first) this.enter("repeat", first, next);
  }

  /** Drops the rest of the innermost macro or repeat, and gives the number of conditionals open outside it. */
  exitMacro(): number {
    const index = this.frames.findLastIndex((frame) => frame.role !== "file");
    if (index < 0) fail("'.exitm' is outside any macro");
    this.dropFrom(index);
    return this.frames[index].conditions;
  }

  stop(): void {
    this.dropFrom(0);
  }

  /** Raises the allowance for expansions by the share of a file that is read for the first time. */
  earn(characters: number): void {
    this.allowance += characters * EXPANSION_PER_CHARACTER;
  }

  /** Accounts for an expansion before it is made. */
  charge(characters: number): void {
    this.spent += characters + EXPANSION_OVERHEAD;
    if (this.spent > this.allowance) refuseExpansion();
  }

  /**
   * Reads a stretch `count` times. If what each round expands to would add up to far more than is allowed,
   * it stops after a few rounds rather than work its way to the limit.
   */
  enterCounted(body: Place, count: number): void {
    this.charge(count * Math.max(body.end - body.start, LEAST_ROUND_COST));
    let rounds = 0;
    let before = this.spent;
    this.enterRepeat(() => {
      const forecast = (this.spent - before) * (count - rounds);
      if (rounds >= ROUNDS_TO_FORECAST && forecast > FORECAST_MARGIN * this.allowance) refuseExpansion();
      before = this.spent;
      return rounds++ < count ? body : undefined;
    });
  }

  private checkDepth(): void {
    if (this.depths.macro + this.depths.repeat < MAX_MACRO_DEPTH) return;
    throw new LimitError(
      `macros and repeats are nested more than ${MAX_MACRO_DEPTH} deep`,
      "a macro that calls itself needs an .if that ends the recursion",
    );
  }

  private enter(role: Frame["role"], { source, start, end }: Place, next?: Frame["next"]): void {
    const calledAt = this.scanner.statement();
    this.pending = {
      role,
      source,
      start,
      end,
      resume: start,
      next,
      calledAt,
      conditions: this.conditions.depth,
    };
  }

  private dropFrom(index: number): void {
    for (const frame of this.frames.slice(index)) {
      frame.end = 0;
      frame.next = undefined;
    }
    this.end = 0;
  }

  private changeFrame(): boolean {
    const { frames, scanner, pending } = this;
    if (frames.length > 0) frames[frames.length - 1].resume = scanner.at;
    if (pending) {
      this.pending = undefined;
      this.depths[pending.role]++;
      frames.push(pending);
    }
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      if (frame.resume < frame.end) {
        scanner.moveTo(frame.source, frame.resume);
        this.end = frame.end;
        return true;
      }
      if (frame.next) scanner.moveTo(frame.calledAt.source, frame.calledAt.start);
      const next = frame.next?.();
      if (next) {
        frame.source = next.source;
        frame.resume = next.start;
        frame.end = next.end;
      } else {
        this.depths[frame.role]--;
        frames.pop();
      }
    }
    this.end = 0;
    return false;
  }
}
