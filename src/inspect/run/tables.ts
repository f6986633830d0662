/** What a run measured, for the terminal. */
import type { Style } from "../../base/style.js";
import { alignTable } from "../../base/table.js";
import { printable } from "../../base/text.js";
import { formatCount, plural } from "../../base/units.js";
import type { Activity, FunctionProfile, Spread, StackUse } from "../../rts/run-record.js";

/** The profile's file has them all. */
const FUNCTIONS_SHOWN = 20;

const percent = (part: number, whole: number): string => `${((100 * part) / (whole || 1)).toFixed(1)}%`;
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
      if (kind === "idle") return [rowName(name), "", percent(cycles, all)];
      const counts = [activations, preemptions].map(formatCount);
      const times = [execution, response, jitter].flatMap(spreadCells);
      return [rowName(name), String(priority ?? "-"), percent(cycles, all), ...counts, ...times];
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

export function profileTable(
  profile: readonly FunctionProfile[],
  activities: readonly Activity[],
  style: Style,
): string[] {
  const all = profile.reduce((sum, { self }) => sum + self, 0);
  const tasked = activities.length > 1;
  const heading = [style.bold("Profile"), tasked ? "task" : "", "calls", "self", "", "total", ""];
  const rows = profile.slice(0, FUNCTIONS_SHOWN).map(({ name, activity, calls, self, total }) => {
    const owner = tasked ? printable(activities[activity].name) : "";
    const cycles = [self, total].flatMap((count) => [formatCount(count), percent(count, all)]);
    return [rowName(name), owner, formatCount(calls), ...cycles];
  });
  const rest = profile.slice(FUNCTIONS_SHOWN);
  if (rest.length > 0) {
    const self = rest.reduce((sum, each) => sum + each.self, 0);
    rows.push([rowName(plural(rest.length, "other")), "", "", formatCount(self), percent(self, all)]);
  }
  return alignTable([heading, ...rows], "llrrrrr");
}
