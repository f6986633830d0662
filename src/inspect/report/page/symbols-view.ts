// Only the rows in sight exist, so the table is as quick with 50,000 symbols as with 50.
import { formatCount, hex, plural } from "../../../base/units.js";
import type { SymbolEntry } from "../../memory/model.js";
import { button, el, panel } from "./dom.js";

const ROW_HEIGHT = 26;
const VISIBLE_ROWS = 16;
const COLUMNS = ["name", "address", "size", "type", "binding", "section", "file"] as const;
type Column = (typeof COLUMNS)[number];

function cellText(symbol: SymbolEntry, column: Column): string {
  if (column === "address") return hex(symbol.address);
  return column === "size" ? formatCount(symbol.size) : (symbol[column] ?? "");
}

/** Every word must be in the name, section or file, or be an address inside the symbol. */
function matcher(query: string): (symbol: SymbolEntry) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return ({ name, section, file, address, size }) => {
    const text = `${name}\n${section}\n${file ?? ""}`.toLowerCase();
    const covers = (word: string): boolean =>
      word.startsWith("0x") && Number(word) >= address && Number(word) < address + Math.max(size, 1);
    return words.every((word) => text.includes(word) || covers(word));
  };
}

class SymbolTable {
  readonly search = el("input", {
    type: "search",
    placeholder: "Name, section, file or 0x address   /",
    "aria-label": "Search symbols",
  });
  readonly tally = el("output", { class: "extent" });
  readonly grid: HTMLElement;
  private readonly headings = COLUMNS.map((column) =>
    el(
      "span",
      { role: "columnheader", class: column },
      button(column, () => this.sortBy(column)),
    ),
  );
  private readonly body = el("div", { role: "rowgroup", class: "rows" });
  private shown: SymbolEntry[] = [];
  private active = 0;

  constructor(
    private readonly symbols: SymbolEntry[],
    private readonly reveal: (address: number, size: number) => void,
  ) {
    const style = `--row: ${ROW_HEIGHT}px; height: ${(Math.min(VISIBLE_ROWS, symbols.length) + 1) * ROW_HEIGHT}px`;
    const head = el("div", { role: "row", class: "head" }, this.headings);
    this.grid = el(
      "div",
      { role: "grid", class: "symbols", tabindex: "0", "aria-label": "Symbols", style },
      head,
      this.body,
    );
    this.grid.addEventListener("scroll", () => this.render());
    this.grid.addEventListener("keydown", (event) => event.target === this.grid && this.onKey(event));
    this.search.addEventListener("input", () => this.filter());
    this.search.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      this.grid.focus();
    });
    this.sortBy("size");
  }

  private sortBy(column: Column): void {
    const heading = this.headings[COLUMNS.indexOf(column)];
    const was = heading.getAttribute("aria-sort") ?? (column === "size" ? "ascending" : "descending");
    const sign = was === "ascending" ? -1 : 1;
    for (const each of this.headings) each.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.symbols.sort((a, b) => {
      const [x, y] = [a[column] ?? "", b[column] ?? ""];
      return x === y ? a.address - b.address : x < y ? -sign : sign;
    });
    this.filter();
  }

  private filter(): void {
    this.shown = this.symbols.filter(matcher(this.search.value));
    this.tally.value = `${formatCount(this.shown.length)} of ${plural(this.symbols.length, "symbol")}`;
    this.grid.setAttribute("aria-rowcount", String(this.shown.length + 1));
    this.body.style.height = `${this.shown.length * ROW_HEIGHT}px`;
    this.grid.scrollTop = this.active = 0;
    this.render();
  }

  private render(): void {
    const first = Math.max(0, Math.floor(this.grid.scrollTop / ROW_HEIGHT) - VISIBLE_ROWS);
    const rows = this.shown.slice(first, first + 3 * VISIBLE_ROWS).map((symbol, offset) => {
      const index = first + offset;
      const attributes = {
        role: "row",
        id: `symbol-${index}`,
        style: `top: ${index * ROW_HEIGHT}px`,
        "aria-rowindex": String(index + 2),
        "aria-selected": String(index === this.active),
      };
      const cell = (column: Column): HTMLElement =>
        el(
          "span",
          { role: "gridcell", class: column, title: cellText(symbol, column) },
          cellText(symbol, column),
        );
      const row = el("div", attributes, COLUMNS.map(cell));
      row.addEventListener("dblclick", () => this.reveal(symbol.address, symbol.size));
      return row;
    });
    this.body.replaceChildren(...rows);
    this.grid.setAttribute("aria-activedescendant", `symbol-${this.active}`);
  }

  private onKey(event: KeyboardEvent): void {
    const moves: Partial<Record<string, number>> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: VISIBLE_ROWS,
      PageUp: -VISIBLE_ROWS,
      End: Infinity,
      Home: -Infinity,
    };
    const [move, symbol] = [moves[event.key], this.shown.at(this.active)];
    if (event.key === "Enter" && symbol) this.reveal(symbol.address, symbol.size);
    if (move === undefined) return;
    event.preventDefault();
    this.active = Math.max(0, Math.min(this.active + move, this.shown.length - 1));
    const top = this.active * ROW_HEIGHT;
    this.grid.scrollTop = Math.min(
      Math.max(this.grid.scrollTop, top + 2 * ROW_HEIGHT - this.grid.clientHeight),
      top,
    );
    this.render();
  }
}

export function symbolsView(
  symbols: SymbolEntry[],
  reveal: (address: number, size: number) => void,
): HTMLElement {
  const { search, tally, grid } = new SymbolTable(symbols, reveal);
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === search) return;
    event.preventDefault();
    search.focus();
  });
  const summary = "Enter or a double click shows a symbol in the address space.";
  return panel("symbols", "Symbols", summary, el("div", { class: "toolbar" }, search, tally), grid);
}
