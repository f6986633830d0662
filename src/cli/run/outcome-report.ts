import { type Diagnostic, error } from "../../base/diagnostics.js";
import { renderDiagnostic } from "../../base/render-diagnostic.js";
import { formatSeconds } from "../../base/units.js";
import { describeCrash } from "../../debug/crash-report.js";
import { Scene } from "../../debug/scene.js";
import { stderr } from "../terminal.js";
import type { Attachment, Outcome } from "./feature.js";
import type { Session } from "./session.js";

function describe(outcome: Outcome, session: Session): Diagnostic | undefined {
  const { machine, elf, end } = session;
  const scene = new Scene(machine, elf);
  const seconds = (cycles: number): string => formatSeconds(cycles / machine.board.clockHz);
  switch (outcome.reason) {
    case "crashed":
      return describeCrash(outcome, scene);
    case "aborted": {
      const { message, details = [], help } = outcome.failure;
      const pc = outcome.failure.pc ?? scene.pc;
      return error(message, {
        span: scene.places.span(pc),
        details: [...details, ...scene.describe(pc)],
        help,
      });
    }
    case "limit":
      return error(`the program was still running at the limit of ${seconds(end?.cycle ?? 0)}`, {
        details: scene.describe(),
        help: "if it is meant to run for ever, use --for in place of --limit",
      });
    case "interrupted":
      return { severity: "note", message: "interrupted", details: scene.describe() };
    case "asleep":
      return {
        severity: "note",
        message: `the program sleeps for ever: at ${seconds(session.fellAsleepAt)}, no event is left that could wake it`,
        details: scene.describeSleep(),
      };
    default:
      return undefined;
  }
}

/** Says why the run ended, and where the program was. */
export function reportOutcome(outcome: Outcome, session: Session, attachments: readonly Attachment[]): void {
  const diagnostic = describe(outcome, session);
  if (!diagnostic) return;
  const crashed = outcome.reason === "crashed" || outcome.reason === "aborted";
  const added = crashed ? attachments.flatMap((attachment) => attachment.crashLines?.() ?? []) : [];
  const details = [...(diagnostic.details ?? []), ...added];
  stderr.lines([renderDiagnostic({ ...diagnostic, details }, stderr.style)]);
}
