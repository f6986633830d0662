// Names from the image reach the page only as text nodes, attribute values and canvas text.
import { baseName } from "../../../base/files.js";
import { formatCount } from "../../../base/units.js";

export type Child = Node | string | null | undefined | false;

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Child | Child[])[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

export function button(
  label: Child | Child[],
  action: () => void,
  attributes: Record<string, string> = {},
): HTMLElement {
  const element = el("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

export function select(label: string, options: string[], choose: (index: number) => void): HTMLElement {
  const list = el(
    "select",
    {},
    options.map((option) => el("option", {}, option)),
  );
  list.addEventListener("change", () => choose(list.selectedIndex));
  return el("label", {}, label, list);
}

export function panel(
  id: string,
  title: string,
  summary: string,
  ...children: (Child | Child[])[]
): HTMLElement {
  const heading = el("header", {}, el("h2", { id: `${id}-title` }, title), el("p", {}, summary));
  return el("section", { id, "aria-labelledby": `${id}-title` }, heading, ...children);
}

/** `classes` has a word for each column: `text`, `name` or `number`. */
export function table(headings: string[], classes: string, rows: (Child | Child[])[][]): HTMLElement {
  const kinds = classes.split(" ");
  const head = el(
    "tr",
    {},
    headings.map((text, column) => el("th", { class: kinds[column], scope: "col" }, text)),
  );
  const body = rows.map((row) =>
    el(
      "tr",
      {},
      row.map((cell, column) => el("td", { class: kinds[column] }, cell)),
    ),
  );
  return el("div", { class: "scroll" }, el("table", {}, el("thead", {}, head), el("tbody", {}, body)));
}

/** `colour` names a custom property of the style sheet. */
export function swatch(colour: string, label: string): HTMLElement {
  return el("span", { class: "key" }, el("i", { style: `background: var(--${colour})` }), label);
}

export function meter(share: number, colour = "accent"): HTMLElement {
  const style = `width: ${Math.min(share, 1) * 100}%; background: var(--${colour})`;
  return el("span", { class: "meter", "aria-hidden": "true" }, el("i", { style }));
}

/** For a narrow label: `boot.o` from `lib/libravenscar.a(boot.o)`, `gyro` from `(stack of gyro)`. */
export function shortName(name: string): string {
  return /^\(stack of (.*)\)$/.exec(name)?.[1] ?? /.\(([^()]+)\)$/.exec(name)?.[1] ?? baseName(name);
}

export function percent(share: number): string {
  return share > 0 && share < 0.001 ? "<0.1%" : `${(share * 100).toFixed(1)}%`;
}

export const count = (value: number | null): string => (value === null ? "–" : formatCount(value));

const SERIES_COLOURS = 8;

export const seriesColour = (index: number): string => `series-${index % SERIES_COLOURS}`;
