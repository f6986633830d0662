/** A place in a text file. Only `file` is needed: a binary file has no lines. */
export interface SourceSpan {
  file: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1, in UTF-16 units of `lineText`. */
  column?: number;
  /** How many characters to underline; 1 if absent. */
  length?: number;
  /** The whole line, so that the diagnostic can be shown without the file. */
  lineText?: string;
}

/** A related place or fact, such as one step of a macro chain. */
export interface Note {
  message: string;
  span?: SourceSpan;
}

/** A problem as data. Messages start in lower case and have no final full stop. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  message: string;
  span?: SourceSpan;
  /** Ready-aligned lines shown indented under the message: a table or a call chain. */
  details?: string[];
  notes?: Note[];
  /** What to do about it. */
  help?: string;
}

type DiagnosticExtras = Omit<Diagnostic, "severity" | "message">;

export function error(message: string, extras: DiagnosticExtras = {}): Diagnostic {
  return { severity: "error", message, ...extras };
}

export function warning(message: string, extras: DiagnosticExtras = {}): Diagnostic {
  return { severity: "warning", message, ...extras };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** Carries bad input out of code that cannot go on. Any other exception is a fault of ours. */
export class DiagnosticError extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
  }
}

export function fail(message: string, extras?: DiagnosticExtras): never {
  throw new DiagnosticError([error(message, extras)]);
}

/** Runs `work`; if it meets bad input, adds the reasons to `diagnostics` and gives undefined. */
export function collecting<T>(diagnostics: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    for (const diagnostic of thrown.diagnostics) diagnostics.push(diagnostic);
    return undefined;
  }
}
