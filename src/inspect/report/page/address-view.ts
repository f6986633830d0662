import { hex, plural } from "../../../base/units.js";
import { CONTENTS, CONTENT_NAMES, type MemoryMap, type Piece } from "../../memory/model.js";
import { button, el, panel, shortName, swatch } from "./dom.js";
import { StripChart } from "./strip-chart.js";
import type { Lane, Span } from "./strip-painter.js";

interface AddressView {
  element: HTMLElement;
  reveal(address: number, size: number): void;
}

function span(start: number, size: number, label: string, colour: string, ...facts: (string | null)[]): Span {
  const describe = (): string =>
    [label, `${hex(start)} – ${hex(start + size - 1)}`, plural(size, "byte"), ...facts]
      .filter(Boolean)
      .join(" · ");
  return { start, end: start + size, label: shortName(label), colour, describe };
}

function lane(name: string, spans: Span[]): Lane {
  return { name, layers: [{ shape: "block", spans: spans.sort((a, b) => a.start - b.start) }] };
}

function fileSpans(pieces: Piece[]): Span[] {
  const runs: Piece[] = [];
  for (const piece of pieces.filter(({ file }) => file !== null)) {
    const last = runs.at(-1);
    if (
      last?.file === piece.file &&
      last.section === piece.section &&
      last.address + last.size === piece.address
    ) {
      last.size += piece.size;
    } else runs.push({ ...piece });
  }
  return runs.map(({ address, size, file, origin }) => span(address, size, file ?? "", origin));
}

export function addressView({ regions, sections }: MemoryMap, pieces: Piece[]): AddressView {
  const copies = sections.filter(({ address, loadAddress }) => address !== loadAddress);
  const lanes = [
    lane(
      "Regions",
      regions.map(({ name, origin, length, used }) =>
        span(origin, length, name, "region", `${plural(used, "byte")} used`),
      ),
    ),
    lane("Sections", [
      ...sections.map(({ name, address, size, content }) =>
        span(address, size, name, content, CONTENT_NAMES[content]),
      ),
      ...copies.map(({ name, loadAddress, size }) =>
        span(loadAddress, size, `${name} (stored copy)`, "constants"),
      ),
    ]),
    lane("Files", fileSpans(pieces)),
    lane(
      "Symbols",
      pieces.map(({ address, size, symbol, content, file }) =>
        span(address, size, symbol, content, CONTENT_NAMES[content], file),
      ),
    ),
  ].filter(({ layers }) => layers[0].spans.length > 0);
  const all = lanes.flatMap(({ layers }) => layers[0].spans);
  const axis = {
    start: all.reduce((least, { start }) => Math.min(least, start), all[0]?.start ?? 0),
    end: all.reduce((most, { end }) => Math.max(most, end), 1),
    finest: 32,
    tickStep: (least: number): number => 2 ** Math.max(0, Math.ceil(Math.log2(least))),
    format: (address: number): string => hex(Math.round(address)),
  };
  const fullest = regions.toSorted((a, b) => b.used - a.used).at(0);
  const showUsed = (): void => fullest && chart.show(fullest.origin, fullest.origin + fullest.used);
  const chart: StripChart = new StripChart("Address space", axis, lanes, [
    button("All", () => chart.show(axis.start, axis.end)),
    ...regions.map(({ name, origin, length }) => button(name, () => chart.show(origin, origin + length))),
    fullest && button("In use", showUsed),
  ]);
  showUsed();
  const present = new Set(pieces.map(({ content }) => content));
  const keys = CONTENTS.filter((each) => present.has(each)).map((each) => swatch(each, CONTENT_NAMES[each]));
  if (pieces.some(({ origin }) => origin === "runtime"))
    keys.push(swatch("application", "application file"), swatch("runtime", "run-time file"));
  return {
    element: panel(
      "memory",
      "Address space",
      "Drawn to scale.",
      chart.element,
      el("div", { class: "legend" }, keys),
    ),
    reveal: (address, size) => chart.reveal(address, address + Math.max(size, 1), lanes.length - 1),
  };
}
