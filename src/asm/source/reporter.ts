import { type Diagnostic, DiagnosticError, error } from "../../base/diagnostics.js";
import { MAX_DIAGNOSTICS } from "../limits.js";
import { describePlace, spanOf } from "./locate.js";
import { parentOf, type Place } from "./source.js";

export interface Extras {
  help?: string;
  details?: string[];
  /** Another place that matters, such as an earlier definition. */
  related?: { message: string; place: Place | undefined };
}

/** Abandons the statement being read. */
class SourceError extends Error {
  constructor(
    message: string,
    readonly place: Place,
    readonly extras: Extras = {},
  ) {
    super(message);
  }
}

/** A limit was passed, and going on would only pass it again: abandons the whole source. */
export class LimitError extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

/** Unwinds to `assemble` once the reason has been reported. */
export class Abandoned extends Error {}

export function failAt(place: Place, message: string, extras?: Extras): never {
  throw new SourceError(message, place, extras);
}

/** The offset in the top file of the line that led to a place. */
function readingOrder(place: Place): number {
  for (let parent; (parent = parentOf(place.source));) place = parent;
  return place.start;
}

/** Collects the diagnostics of one assembly: each once, however often its line is repeated. */
export class Reporter {
  private readonly counts = { error: 0, warning: 0, note: 0 };
  private readonly entries: { order: number; diagnostic: Diagnostic }[] = [];
  private readonly seen = new Set<string>();

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  /** In the order of their lines, though some are found only after the last line has been read. */
  get diagnostics(): Diagnostic[] {
    return this.entries.toSorted((a, b) => a.order - b.order).map((entry) => entry.diagnostic);
  }

  error(place: Place, message: string, extras?: Extras): void {
    this.report("error", place, message, extras);
    if (this.counts.error < MAX_DIAGNOSTICS) return;
    this.add(error(`stopped after ${MAX_DIAGNOSTICS} errors`), Infinity);
    throw new Abandoned();
  }

  warning(place: Place, message: string, extras?: Extras): void {
    this.report("warning", place, message, extras);
  }

  note(place: Place, message: string): void {
    this.report("note", place, message);
  }

  /** Adds a diagnostic that is already complete. */
  add(diagnostic: Diagnostic, order = -1): void {
    this.counts[diagnostic.severity]++;
    this.entries.push({ order, diagnostic });
  }

  /** Reports what was thrown, at `place` unless it knows better. A fault of ours is thrown on. */
  caught(thrown: unknown, place: Place): void {
    if (thrown instanceof SourceError) this.error(thrown.place, thrown.message, thrown.extras);
    else if (thrown instanceof DiagnosticError) {
      for (const { message, help } of thrown.diagnostics) this.error(place, message, { help });
    } else if (thrown instanceof LimitError) {
      this.error(place, thrown.message, { help: thrown.help });
      throw new Abandoned();
    } else throw thrown;
  }

  /** Runs `work`; a problem in it is reported at `place`, and gives undefined. */
  attempt<T>(place: Place, work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      this.caught(thrown, place);
      return undefined;
    }
  }

  private report(severity: Diagnostic["severity"], place: Place, message: string, extras: Extras = {}): void {
    if (++this.counts[severity] > MAX_DIAGNOSTICS) return;
    const order = readingOrder(place);
    const { file, line, column } = spanOf(place);
    const key = `${order} ${file} ${line} ${column} ${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const described = describePlace(place);
    const { help, related } = extras;
    const details = [...described.details, ...(extras.details ?? [])];
    const notes = described.notes;
    if (related?.place) notes.push({ message: related.message, span: spanOf(related.place) });
    const diagnostic: Diagnostic = { severity, message, span: described.span };
    if (details.length > 0) diagnostic.details = details;
    if (notes.length > 0) diagnostic.notes = notes;
    if (help !== undefined) diagnostic.help = help;
    this.entries.push({ order, diagnostic });
  }
}
