/** What a run measured, for the terminal. */
import type { Style } from "../../base/style.js";
import { alignTable } from "../../base/table.js";
import { printable } from "../../base/text.js";
import { formatCount, plural } from "../../base/units.js";
import type { Activity, FunctionProfile, Spread, StackUse } from "../../rts/run-record.js";

/** The profile's file has them all. */
const FUNCTIONS_SHOWN = 20;
const FUNCTIONS_SHOWN_PER_TASK = 5;

const percent = (part: number, whole: number, digits = 1): string =>
  `${((100 * part) / (whole || 1)).toFixed(digits)}%`;
const rowName = (name: string): string => `  ${printable(name)}`;

function spreadCells(spread: Spread | null): string[] {
  if (!spread) return ["-", "-", "-"];
  return [spread.best, Math.round(spread.mean), spread.worst].map(formatCount);
}

export function activityTable(activities: readonly Activity[], style: Style): string[] {
  const all = activities.reduce((sum, { cycles }) => sum + cycles, 0);
  const spreads = ["Execution", "Response", "Jitter"];
  const headings = [
    ["Tasks", "", "", "", "", ...spreads.flatMap((name) => [name, "", ""])].map(
      (text) => text && style.bold(text),
    ),
    [
      "  in cycles",
      "priority",
      "CPU",
      "released",
      "preempted",
      ...spreads.flatMap(() => ["best", "mean", "worst"]),
    ],
  ];
  const rows = [...activities]
    .sort((a, b) => (b.priority ?? -1) - (a.priority ?? -1))
    .map(({ name, kind, priority, cycles, activations, preemptions, execution, response, jitter }) => {
      if (kind === "idle") return [rowName(name), "", percent(cycles, all, 2)];
      const counts = [activations, preemptions].map(formatCount);
      const times = [execution, response, jitter].flatMap(spreadCells);
      return [rowName(name), String(priority ?? "-"), percent(cycles, all, 2), ...counts, ...times];
    });
  return alignTable([...headings, ...rows], "l".padEnd(headings[1].length, "r"));
}

export function stackTable(stacks: readonly StackUse[], style: Style): string[] {
  const rows = stacks.map(({ name, size, used }) => {
    const share = used > size ? style.red(percent(used, size)) : percent(used, size);
    return [rowName(name), formatCount(used), formatCount(size), share];
  });
  return alignTable([[style.bold("Stacks"), "high-water mark", "size", "used"], ...rows], "lrrr");
}

type Costs = Pick<FunctionProfile, "name" | "calls" | "self" | "total">;

function sumOf(name: string, parts: readonly Costs[]): Costs {
  const sum = (key: "calls" | "self" | "total"): number =>
    parts.reduce((total, part) => total + part[key], 0);
  return { name, calls: sum("calls"), self: sum("self"), total: sum("total") };
}

function acrossActivities(profile: readonly FunctionProfile[]): Costs[] {
  const functions = new Map<number, Costs>();
  for (const part of profile) {
    const earlier = functions.get(part.address);
    functions.set(part.address, earlier ? sumOf(part.name, [earlier, part]) : part);
  }
  return [...functions.values()].sort((a, b) => b.self - a.self);
}

/** The costliest functions of the whole run, and then of each task. */
export function profileTable(
  profile: readonly FunctionProfile[],
  activities: readonly Activity[],
  style: Style,
): string[] {
  const all = sumOf("", profile).self;
  const cells = (cycles: number): string[] => [formatCount(cycles), percent(cycles, all, 2)];
  const rowsOf = (functions: readonly Costs[], limit: number): string[][] => {
    const rows = functions
      .slice(0, limit)
      .map(({ name, calls, self, total }) => [
        rowName(name),
        formatCount(calls),
        ...cells(self),
        ...cells(total),
      ]);
    const rest = functions.slice(limit);
    if (rest.length > 0)
      rows.push([rowName(plural(rest.length, "other")), "", ...cells(sumOf("", rest).self)]);
    return rows;
  };
  const byActivity = activities.flatMap(({ name, cycles }, index) => {
    const own = profile.filter(({ activity }) => activity === index);
    if (own.length === 0 || activities.length === 1) return [];
    return [
      [],
      [style.bold(printable(name)), "", "", "", ...cells(cycles)],
      ...rowsOf(own, FUNCTIONS_SHOWN_PER_TASK),
    ];
  });
  const heading = [style.bold("Cycles by function"), "calls", "self", "", "total"];
  return alignTable(
    [heading, ...rowsOf(acrossActivities(profile), FUNCTIONS_SHOWN), ...byActivity],
    "lrrrrr",
  );
}
