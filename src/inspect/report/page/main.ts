// The report's page. It runs in the browser, bundled and inlined by ../render.ts.
import { formatFrequency, hex } from "../../../base/units.js";
import { DATA_ID, type ReportData, unpack } from "../data.js";
import { addressView } from "./address-view.js";
import { button, el } from "./dom.js";
import { overview } from "./overview.js";
import { profileView } from "./profile-view.js";
import { scheduleView } from "./schedule-view.js";
import { stacksView } from "./stacks-view.js";
import { symbolsView } from "./symbols-view.js";
import { systemView } from "./system-view.js";
import { treemapView } from "./treemap-view.js";

/** Follows the system's theme, and switches it on request. */
function themeSwitch(): HTMLElement {
  const { dataset } = document.documentElement;
  const use = (dark: boolean): void => {
    dataset.theme = dark ? "dark" : "light";
    dispatchEvent(new Event("themechange"));
  };
  const system = matchMedia("(prefers-color-scheme: dark)");
  system.addEventListener("change", () => use(system.matches));
  use(system.matches);
  return button("◐", () => use(dataset.theme === "light"), { "aria-label": "Switch between light and dark" });
}

function showReport(data: ReportData): void {
  const { map, stacks, run } = data;
  const [pieces, symbols] = [unpack(data.pieces), unpack(data.symbols)];
  const memory = addressView(map, pieces);
  const panels = [
    memory.element,
    treemapView(pieces, memory.reveal),
    stacks.length > 0 && stacksView(stacks, run?.stacks),
    run && scheduleView(run),
    run && profileView(run),
    map.tasks.length > 1 && systemView(map),
    symbols.length > 0 && symbolsView(symbols, memory.reveal),
  ].filter((panel) => panel instanceof HTMLElement);
  const facts = [
    "ERC32",
    formatFrequency(map.board.clockHz),
    map.profile && `${map.profile} profile`,
    `entry ${hex(map.entry)}`,
  ];
  const links = panels.map((panel) =>
    el("a", { href: `#${panel.id}` }, panel.querySelector("h2")?.textContent),
  );
  document.body.append(
    el(
      "header",
      { class: "top" },
      el("h1", {}, data.name),
      el("p", {}, facts.filter(Boolean).join(" · ")),
      el("nav", { "aria-label": "Sections" }, links),
      themeSwitch(),
    ),
    el("main", {}, overview(data, pieces), panels),
  );
}

showReport(JSON.parse(document.getElementById(DATA_ID)?.textContent ?? "") as ReportData);
