import { formatCount } from "../../../base/units.js";
import type { FunctionProfile, RunRecord } from "../../../rts/run-record.js";
import { button, count, el, meter, panel, percent, select, table } from "./dom.js";

const FIRST_ROWS = 15;

/** One row a function, over the chosen activities. */
function merge(profile: FunctionProfile[]): FunctionProfile[] {
  const rows = new Map<number, FunctionProfile>();
  for (const entry of profile) {
    const { calls = 0, self = 0, total = 0 } = rows.get(entry.address) ?? {};
    rows.set(entry.address, {
      ...entry,
      calls: calls + entry.calls,
      self: self + entry.self,
      total: total + entry.total,
    });
  }
  return [...rows.values()];
}

export function profileView({ activities, profile }: RunRecord): HTMLElement {
  const scopes: [name: string, includes: (activity: number) => boolean][] = [
    ["all but idle time", (activity) => activities[activity].kind !== "idle"],
    ...activities.map(({ name }, index): (typeof scopes)[number] => [name, (activity) => activity === index]),
  ];
  const orders = ["self", "total", "calls"] as const;
  const choice = { scope: 0, order: 0, rows: FIRST_ROWS };
  const results = el("div");
  const more = button("", () => show({ rows: choice.rows * 4 }));
  const show = (change: Partial<typeof choice>): void => {
    Object.assign(choice, change);
    const order = orders[choice.order];
    const rows = merge(profile.filter(({ activity }) => scopes[choice.scope][1](activity))).sort(
      (a, b) => b[order] - a[order],
    );
    const whole = Math.max(
      rows.reduce((sum, { self }) => sum + self, 0),
      1,
    );
    const share = (cycles: number): (string | HTMLElement)[] => [
      percent(cycles / whole),
      meter(cycles / whole),
    ];
    const cells = rows
      .slice(0, choice.rows)
      .map(({ name, calls, self, total }) => [
        name,
        count(calls),
        count(self),
        share(self),
        count(total),
        share(total),
      ]);
    results.replaceChildren(
      table(["Function", "Calls", "Self", "Share", "Total", "Share"], `name${" number".repeat(5)}`, cells),
    );
    more.hidden = rows.length <= choice.rows;
    more.textContent = `Show more of ${formatCount(rows.length)}`;
  };
  show({});
  const toolbar = el(
    "div",
    { class: "toolbar" },
    select(
      "Activity",
      scopes.map(([name]) => name),
      (scope) => show({ scope }),
    ),
    select("Sort by", [...orders], (order) => show({ order })),
    more,
  );
  return panel(
    "profile",
    "Profile",
    "Exact cycles in each function, and with what it calls.",
    toolbar,
    results,
  );
}
