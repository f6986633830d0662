import type { Command } from "commander";
import { type Diagnostic, warning } from "../../base/diagnostics.js";
import { formatSize } from "../../base/units.js";
import type { Board } from "../../board/board.js";
import { Machine } from "../../sim/machine.js";
import type { UartName } from "../../sim/world/stimulus.js";
import { boardFrom } from "../board-options.js";
import type { OutputFile } from "../output-files.js";
import { EXIT, report, stderr } from "../terminal.js";
import type { Attachment, Outcome, RunFeature } from "./feature.js";
import { openOutput } from "./features/outputs.js";
import { type RunFlags, type UartTarget, uartTargets } from "./flags.js";
import { type LoadedImage, obtainImage } from "./image.js";
import { Session } from "./session.js";

/** The whole of `erc32 run`: load, connect, run, and report. */
export async function simulate(
  paths: string[],
  command: Command,
  features: readonly RunFeature[],
): Promise<void> {
  const flags = command.opts<RunFlags>();
  const targets = uartTargets(flags, command);
  const image = await obtainImage(paths, command, flags.loadAddress);
  if (!image) return;
  const board = boardFrom(command, image.program.board);
  report(checkBoard(board, image));
  const machine = new Machine({ board, engine: flags.engine, watchdogHz: flags.watchdogClock });
  machine.load(image.program);

  const session = new Session(machine, image, flags);
  try {
    await runSession(session, features, command, targets);
  } finally {
    session.releaseSignals();
  }
}

async function runSession(
  session: Session,
  features: readonly RunFeature[],
  command: Command,
  targets: Record<UartName, UartTarget>,
): Promise<void> {
  const flags = command.opts<RunFlags>();
  const attachments: Attachment[] = [];
  let outcome: Outcome = { reason: "killed" };
  let statsFile: OutputFile | undefined;
  try {
    for (const feature of features) {
      const attachment = await feature.attach(session, command.opts());
      if (attachment) attachments.push(attachment);
    }
    statsFile = await openOutput(flags.statsJson);
    outcome = await session.start(
      targets,
      attachments.find(({ drive }) => drive),
    );
  } finally {
    await session.close();
    for (const attachment of attachments) await attachment.finish?.(outcome);
  }

  process.exitCode = exitStatus(outcome, session);
  if (!["halted", "elapsed", "killed"].includes(outcome.reason))
    (await import("./outcome-report.js")).reportOutcome(outcome, session, attachments);
  if (!session.wantsStats) return;
  const { lines, json } = (await import("./statistics.js")).statisticsOf(session, outcome, attachments);
  if (flags.stats) stderr.lines(lines);
  statsFile?.commit(`${JSON.stringify(json, undefined, 2)}\n`);
}

function checkBoard({ ramSize }: Board, { name, program }: LoadedImage): Diagnostic[] {
  const builtFor = program.board?.ramSize ?? ramSize;
  if (ramSize >= builtFor) return [];
  const message = `'${name}' was built for ${formatSize(builtFor)} of RAM, and may keep its stack at the top`;
  return [warning(message, { help: `build it with --ram ${formatSize(ramSize)}` })];
}

function exitStatus(outcome: Outcome, session: Session): number {
  switch (outcome.reason) {
    case "halted":
      return outcome.status;
    case "crashed":
    case "aborted":
      return EXIT.crash;
    case "interrupted":
      return session.signalStatus;
    case "limit":
      return EXIT.limit;
    case "asleep":
      // What sleeping to the end of the run would have given.
      return session.end?.reason === "limit" ? EXIT.limit : EXIT.success;
    default:
      return EXIT.success;
  }
}
