import { alignTable } from "../../base/table.js";
import { formatCount, formatFrequency, formatSeconds, hex } from "../../base/units.js";
import { trapName } from "../../isa/traps.js";
import type { Stalls } from "../../sim/cpu/counters.js";
import type { Attachment, Outcome } from "./feature.js";
import type { Session } from "./session.js";

const STALL_LABELS: Record<keyof Stalls, string> = {
  multicycle: "loads, stores and jumps",
  waitStates: "wait states",
  interlock: "load-use interlocks",
  annulled: "annulled delay slots",
  fpu: "waiting for the FPU",
  traps: "trap entry",
  idle: "idle",
};

interface Report {
  readonly lines: string[];
  readonly json: Record<string, unknown>;
}

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** What --stats shows and --stats-json writes. All but `host` is the same in every run. */
export function statisticsOf(session: Session, outcome: Outcome, attachments: readonly Attachment[]): Report {
  const { machine, busySeconds } = session;
  const { clockHz } = machine.board;
  const { cycles, instructions, stalls, traps } = machine.statistics();
  const { idle, ...busyStalls } = stalls;
  const seconds = cycles / clockHz;
  const cpi = ratio(cycles - idle, instructions);
  const idleShare = ratio(idle, cycles);
  const mips = ratio(instructions / 1e6, busySeconds);
  const speed = `${mips.toFixed(1)} MIPS, ${ratio(seconds, busySeconds).toFixed(1)} times real time`;
  const cycleRow = (label: string, count: number): string[] => [
    label,
    formatCount(count),
    percent(ratio(count, cycles)),
  ];
  const trapRows = [...traps].map(([type, count]) => [trapName(type), hex(type, 2), formatCount(count)]);

  const tables = [
    alignTable(
      [
        ["simulated time", formatSeconds(seconds), `at ${formatFrequency(clockHz)}`],
        ["cycles", formatCount(cycles)],
        ["instructions", formatCount(instructions)],
        ["CPI", cpi.toFixed(3), "while awake"],
        ["idle", percent(idleShare)],
        ["host time", formatSeconds(busySeconds), speed],
      ],
      "lrl",
    ),
    alignTable(
      [
        ["cycles spent on", "count", "share"],
        cycleRow("one for each instruction", instructions),
        ...Object.entries(STALL_LABELS).map(([key, label]) => cycleRow(label, stalls[key as keyof Stalls])),
      ],
      "lrr",
    ),
    trapRows.length > 0 ? alignTable([["traps", "type", "count"], ...trapRows], "lrr") : [],
  ];
  const json = {
    outcome: outcome.reason,
    cycles,
    instructions,
    seconds,
    clockHz,
    cpi,
    idleCycles: idle,
    idleShare,
    stalls: busyStalls,
    traps: Object.fromEntries([...traps].map(([type, count]) => [trapName(type), count])),
    host: { seconds: busySeconds, mips },
  };
  const added = attachments.flatMap((attachment) => attachment.stats?.() ?? []);
  return {
    lines: [...tables, ...added.map(({ lines }) => lines)].flatMap((table) =>
      table.length > 0 ? ["", ...table] : [],
    ),
    json: Object.assign(json, ...added.map((part) => part.json)),
  };
}
