import type { Diagnostic, SourceSpan } from "./diagnostics.js";
import { PLAIN, type Style } from "./style.js";
import { printable } from "./text.js";

/** Generated sources have lines of megabytes; show only this much around the caret. */
const EXCERPT_WIDTH = 160;

function formatSpan({ file, line, column }: SourceSpan): string {
  return [file, line, line === undefined ? undefined : column].filter((part) => part !== undefined).join(":");
}

function excerpt(span: SourceSpan | undefined, style: Style): string[] {
  if (span?.lineText === undefined) return [];
  const caret = (span.column ?? 1) - 1;
  const start = caret > EXCERPT_WIDTH * 0.75 ? caret - EXCERPT_WIDTH / 2 : 0;
  const end = start + EXCERPT_WIDTH;
  const shown = (to: number): string =>
    (start > 0 ? "…" : "") + printable(span.lineText?.slice(start, to) ?? "");
  const gutter = String(span.line ?? "").padStart(5);
  const lines = [`${style.dim(`${gutter} |`)} ${shown(end)}${span.lineText.length > end ? "…" : ""}`];
  if (span.column !== undefined) {
    // Tabs are kept, so the caret lines up whatever the terminal's tab width.
    const indent = shown(caret).replace(/[^\t]/gu, " ");
    const underline = "^".padEnd(Math.min(span.length ?? 1, end - caret), "~");
    lines.push(`${style.dim(`${" ".repeat(gutter.length)} |`)} ${indent}${style.green(underline)}`);
  }
  return lines;
}

function block(label: string, message: string, span: SourceSpan | undefined, style: Style): string[] {
  const place = span ? `${style.bold(`${printable(formatSpan(span))}:`)} ` : "";
  return [`${place}${label} ${printable(message)}`, ...excerpt(span, style)];
}

export function renderHelp(help: string, style: Style): string {
  return `${style.green("help:")} ${printable(help)}`;
}

/** Lays a diagnostic out as `file:line:column: error: message`, which editors can follow. No final newline. */
export function renderDiagnostic(diagnostic: Diagnostic, style: Style = PLAIN): string {
  const { severity, message, span, details = [], notes = [], help } = diagnostic;
  const colour = { error: style.red, warning: style.yellow, note: style.cyan }[severity];
  return [
    ...block(style.bold(colour(`${severity}:`)), message, span, style),
    ...details.map((line) => `  ${printable(line)}`.trimEnd()),
    ...notes.flatMap((note) => block(style.cyan("note:"), note.message, note.span, style)),
    ...(help === undefined ? [] : [renderHelp(help, style)]),
  ].join("\n");
}
