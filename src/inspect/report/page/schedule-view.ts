import { formatCount, formatSeconds, plural } from "../../../base/units.js";
import type { Mark, RunRecord, Slice, Spread } from "../../../rts/run-record.js";
import { button, count, el, meter, panel, percent, seriesColour, swatch, table } from "./dom.js";
import { StripChart } from "./strip-chart.js";
import type { Axis, Lane, Span } from "./strip-painter.js";

const MARKS: Record<Mark["kind"], { colour: string; verb: string }> = {
  release: { colour: "good", verb: "released" },
  preemption: { colour: "bad", verb: "preempted" },
  fpu: { colour: "accent", verb: "takes the FPU" },
};

const activityColour = ({ activities }: RunRecord, index: number): string =>
  activities[index].kind === "idle" ? "padding" : seriesColour(index);

function timeAxis({ start, end, clockHz, schedule }: RunRecord): Axis {
  return {
    start,
    end: schedule.truncatedAt ?? end,
    finest: 100,
    tickStep(least: number): number {
      const decade = clockHz * 10 ** Math.floor(Math.log10(least / clockHz));
      return decade * ([1, 2, 5].find((factor) => decade * factor >= least) ?? 10);
    },
    format(cycle: number, step: number): string {
      const [unit, perSecond] = step / clockHz >= 0.1 || cycle / clockHz >= 10 ? ["s", 1] : ["ms", 1e3];
      const decimals = Math.max(0, Math.ceil(-Math.log10((step / clockHz) * perSecond) - 1e-9));
      return `${((cycle / clockHz) * perSecond).toFixed(decimals)} ${unit}`;
    },
  };
}

/** Activities by index, in the order of their lanes: highest priority first, idle last. */
function byPriority({ activities }: RunRecord): number[] {
  const rank = (index: number): number =>
    activities[index].priority ?? (activities[index].kind === "handler" ? 256 : -1);
  return [...activities.keys()].sort((a, b) => rank(b) - rank(a));
}

function lanesOf(run: RunRecord): Lane[] {
  const time = (cycles: number): string => formatSeconds(cycles / run.clockHz);
  const lanes = run.activities.map(({ name }): Lane => {
    const shapes = ["block", "underline", "marker"] as const;
    return { name, layers: shapes.map((shape) => ({ shape, spans: [] })) };
  });
  const interval = ({ activity, start, end }: Slice, verb: string, label: string, colour: string): Span => {
    const describe = (): string =>
      `${lanes[activity].name} ${verb} from ${time(start)} for ${time(end - start)} · ${plural(end - start, "cycle")} from cycle ${formatCount(start)}`;
    return { start, end, label, colour, describe };
  };
  const { slices, actions, marks } = run.schedule;
  for (const slice of slices) {
    const span = interval(slice, "runs", time(slice.end - slice.start), activityColour(run, slice.activity));
    lanes[slice.activity].layers[0].spans.push(span);
  }
  for (const action of actions.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const { spans } = lanes[action.activity].layers[1];
    const nested = action.start < (spans.at(-1)?.end ?? 0);
    if (!nested) spans.push(interval(action, `is in ${action.object}`, action.object, "text"));
  }
  for (const { activity, cycle, kind } of marks.toSorted((a, b) => a.cycle - b.cycle)) {
    const { colour, verb } = MARKS[kind];
    const describe = (): string =>
      `${lanes[activity].name} ${verb} at ${time(cycle)} · cycle ${formatCount(cycle)}`;
    lanes[activity].layers[2].spans.push({ start: cycle, end: cycle, label: verb, colour, describe });
  }
  return byPriority(run).map((index) => lanes[index]);
}

function statistics(run: RunRecord): HTMLElement {
  const worst = (spread: Spread | null): string => (spread ? formatSeconds(spread.worst / run.clockHz) : "–");
  const rows = byPriority(run).map((index) => {
    const { name, priority, cycles, activations, preemptions, execution, response, jitter } =
      run.activities[index];
    const [colour, share] = [activityColour(run, index), cycles / Math.max(run.end - run.start, 1)];
    return [
      swatch(colour, name),
      count(priority),
      [percent(share), meter(share, colour)],
      count(activations),
      count(preemptions),
      ...[execution, response, jitter].map(worst),
    ];
  });
  const headings = [
    "Activity",
    "Priority",
    "CPU",
    "Activations",
    "Preempted",
    "Worst execution",
    "Worst response",
    "Worst jitter",
  ];
  return table(headings, `name${" number".repeat(7)}`, rows);
}

/** The longest stretch without idling, start-up aside. */
function busiestPeriod({ activities, schedule }: RunRecord): [start: number, end: number] | undefined {
  let longest: [number, number] | undefined;
  let start: number | undefined;
  for (const slice of schedule.slices) {
    if (activities[slice.activity].kind === "idle")
      start = slice === schedule.slices[0] ? undefined : slice.end;
    else if (start !== undefined && slice.end - start > (longest ? longest[1] - longest[0] : 0))
      longest = [start, slice.end];
  }
  return longest;
}

export function scheduleView(run: RunRecord): HTMLElement {
  const axis = timeAxis(run);
  const busiest = busiestPeriod(run);
  const chart: StripChart = new StripChart("Schedule", axis, lanesOf(run), [
    button("Whole run", () => chart.show(axis.start, axis.end)),
    busiest && button("Longest busy period", () => chart.reveal(...busiest)),
  ]);
  const { truncatedAt } = run.schedule;
  const cut =
    truncatedAt === null
      ? ""
      : ` The chart stops at ${formatSeconds(truncatedAt / run.clockHz)}, where the record was full; the table covers the whole run.`;
  const keys = [
    ...Object.values(MARKS).map(({ colour, verb }) => swatch(colour, verb)),
    swatch("text", "protected action"),
  ];
  return panel(
    "schedule",
    "Schedule",
    `Who had the processor, highest priority first.${cut}`,
    chart.element,
    el("div", { class: "legend" }, keys),
    statistics(run),
  );
}
