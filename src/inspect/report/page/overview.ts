import { formatCount, formatSeconds, formatSize, plural } from "../../../base/units.js";
import type { RunRecord } from "../../../rts/run-record.js";
import { ORIGINS, ORIGIN_NAMES, type Piece, type Region, inFootprint } from "../../memory/model.js";
import type { StackBound } from "../../stack/model.js";
import type { ReportData } from "../data.js";
import { type Child, el, meter, percent } from "./dom.js";

function figure(name: string, value: string, note: string, extra: Child = null, tone = ""): HTMLElement {
  return el(
    "div",
    { class: "figure" },
    el("dt", {}, name),
    el("dd", {}, el("b", { class: tone }, value), extra, el("span", {}, note)),
  );
}

function footprintFigure(all: Piece[]): HTMLElement {
  const sum = (pieces: Piece[]): number => pieces.reduce((total, { size }) => total + size, 0);
  const pieces = all.filter(({ content }) => inFootprint(content));
  const parts = ORIGINS.filter((origin) => origin !== "other")
    .map((origin) => [ORIGIN_NAMES[origin], sum(pieces.filter((piece) => piece.origin === origin))] as const)
    .filter(([, size]) => size > 0);
  const note = parts.map(([name, size]) => `${name} ${formatCount(size)}`).join(" · ");
  return figure("Footprint", plural(sum(pieces), "byte"), note || "code and data");
}

function regionFigure({ name, used, length }: Region): HTMLElement {
  const tone = used > length ? "bad" : "";
  return figure(
    name,
    percent(used / length),
    `${plural(used, "byte")} of ${formatSize(length)}`,
    meter(used / length, tone || "accent"),
    tone,
  );
}

function stacksFigure(stacks: StackBound[]): HTMLElement {
  const margins = stacks.flatMap(({ name, margin }) => (margin === null ? [] : [{ name, margin }]));
  const tightest = margins.toSorted((a, b) => a.margin - b.margin).at(0);
  const proven = margins.filter(({ margin }) => margin >= 0).length;
  const note = tightest
    ? `least margin ${formatCount(tightest.margin)}, in ${tightest.name}`
    : "no margin is known";
  const tone = proven === stacks.length ? "good" : proven < margins.length ? "bad" : "warn";
  return figure("Stacks", `${proven} of ${stacks.length} proven`, note, null, tone);
}

function runFigure({ start, end, clockHz, activities }: RunRecord): HTMLElement {
  const busy = activities.reduce((sum, { kind, cycles }) => sum + (kind === "idle" ? 0 : cycles), 0);
  const load = busy / Math.max(end - start, 1);
  return figure(
    "Processor load",
    percent(load),
    `over ${formatSeconds((end - start) / clockHz)}`,
    meter(load),
  );
}

export function overview({ map, stacks, run }: ReportData, pieces: Piece[]): HTMLElement {
  return el(
    "dl",
    { class: "figures" },
    footprintFigure(pieces),
    map.regions.filter(({ used }) => used > 0).map(regionFigure),
    stacks.some(({ size }) => size !== null) && stacksFigure(stacks),
    run && runFigure(run),
  );
}
