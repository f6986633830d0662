import { formatCount, plural } from "../../../base/units.js";
import type { StackUse } from "../../../rts/run-record.js";
import { type Frame, type Place, type StackBound, bytesOf } from "../../stack/model.js";
import { count, el, panel, swatch, table } from "./dom.js";

/** The bar of a stack that is larger than its use by more than this is shown with a break. */
const MOST_EMPTINESS = 50;

const sourceOf = ({ file, line }: Place): string => (file === undefined ? "" : `${file}:${line}`);

function verdict({ worstCase, margin }: StackBound): HTMLElement {
  if (worstCase === null) return el("span", { class: "verdict warn" }, "no bound");
  if (margin === null) return el("span", { class: "verdict" }, "size unknown");
  if (margin < 0) return el("span", { class: "verdict bad" }, `${formatCount(-margin)} short`);
  return el("span", { class: "verdict good" }, `${formatCount(margin)} spare`);
}

function bar({ chain, size, worstCase }: StackBound, measured: number | undefined): HTMLElement {
  const used = Math.max(bytesOf(chain), measured ?? 0, 1);
  const shortened = size !== null && size > used * MOST_EMPTINESS;
  const whole = shortened ? used * 4 : Math.max(size ?? 0, used);
  const share = (bytes: number): string => `${(bytes / whole) * 100}%`;
  const segment = ({ kind, bytes, repeats, function: name }: Frame): HTMLElement =>
    el(
      "i",
      {
        class: kind,
        style: `width: ${share(bytes * repeats)}`,
        title: `${name}: ${plural(bytes * repeats, "byte")}`,
      },
      bytes * repeats > whole / 20 && name,
    );
  return el(
    "span",
    { class: "stack-bar", "aria-hidden": "true" },
    chain.filter(({ bytes }) => bytes > 0).map(segment),
    worstCase === null && el("i", { class: "unbounded" }),
    shortened && el("b", { class: "break" }, "⋯"),
    size !== null && size < whole && el("b", { class: "excess", style: `left: ${share(size)}` }),
    measured !== undefined && el("b", { class: "measured", style: `left: ${share(measured)}` }),
  );
}

function chainTable(chain: Frame[]): HTMLElement {
  let total = 0;
  const rows = chain.map((frame) => [
    frame.kind === "reserved" ? el("em", {}, frame.function) : frame.function,
    frame.repeats > 1 ? `${count(frame.repeats)} × ${count(frame.bytes)}` : count(frame.bytes),
    count((total += frame.bytes * frame.repeats)),
    frame.kind === "stated" ? "stated by an annotation" : sourceOf(frame),
  ]);
  return table(["Deepest call chain", "Frame", "Total", "Source"], "name number number text", rows);
}

export function stacksView(stacks: StackBound[], uses: StackUse[] | undefined): HTMLElement {
  const row = (stack: StackBound): HTMLElement => {
    const measured = uses?.find(({ base }) => base === stack.base)?.used;
    const figure = (name: string, value: number | null): HTMLElement =>
      el("span", { class: "number" }, el("span", { class: "hidden" }, ` ${name} `), count(value));
    return el(
      "details",
      {},
      el(
        "summary",
        { class: "stack-row" },
        el("span", { class: "name", title: stack.name }, stack.name),
        bar(stack, measured),
        uses && figure("measured", measured ?? null),
        figure("bound", stack.worstCase),
        figure("size", stack.size),
        verdict(stack),
      ),
      stack.unknowns.map((unknown) =>
        el("p", { class: "unknown" }, unknown.message, " ", el("span", {}, sourceOf(unknown))),
      ),
      chainTable(stack.chain),
    );
  };
  const figures = [...(uses ? ["Measured"] : []), "Bound", "Size", "Margin"];
  return panel(
    "stacks",
    "Stacks",
    "Each bar is a whole stack, filled with its deepest call chain. Open a row for the chain.",
    el(
      "div",
      { style: `--figures: ${figures.length - 1}` },
      el(
        "div",
        { class: "stack-row heading", "aria-hidden": "true" },
        el("span"),
        el("span"),
        figures.map((name) => el("span", { class: "number" }, name)),
      ),
      stacks.map(row),
    ),
    el(
      "div",
      { class: "legend" },
      swatch("code", "frames"),
      swatch("stacks", "run time's share"),
      swatch("track", "never used"),
      uses && swatch("text", "high-water mark of the run"),
    ),
  );
}
