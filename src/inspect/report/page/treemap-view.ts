import { groupBy } from "../../../base/group.js";
import { formatCount, plural } from "../../../base/units.js";
import { CONTENT_NAMES, ORIGIN_NAMES, type Piece, inFootprint } from "../../memory/model.js";
import { button, el, panel, percent, select, shortName } from "./dom.js";
import { type Box, squarify } from "./squarify.js";

interface TreeNode {
  name: string;
  size: number;
  parent?: TreeNode;
  /** Largest first. A symbol has none. */
  children: TreeNode[];
  first?: Piece;
}

type Level = (piece: Piece) => string;

const byFile: Level = ({ file }) => file ?? "(no file)";
const GROUPINGS: [name: string, ...levels: Level[]][] = [
  ["origin and file", ({ origin }) => ORIGIN_NAMES[origin], byFile],
  ["section and file", ({ section }) => section, byFile],
  ["content", ({ content }) => CONTENT_NAMES[content]],
];

/** In square pixels. Smaller nodes share one tile, which opens like a group. */
const SMALLEST_TILE = 500;
const TITLE_HEIGHT = 21;

function grow(name: string, pieces: Piece[], [level, ...deeper]: Level[], parent?: TreeNode): TreeNode {
  const node: TreeNode = {
    name,
    size: pieces.reduce((sum, { size }) => sum + size, 0),
    parent,
    children: [],
  };
  if (!level) return { ...node, first: pieces[0] };
  const groups = groupBy(pieces, level);
  // An image from another linker has neither origins nor files, and a level that says so is only in the way.
  if (groups.size === 1 && deeper.length > 0 && pieces[0].origin === "other")
    return grow(name, pieces, deeper, parent);
  node.children = [...groups]
    .map(([key, group]) => grow(key, group, deeper, node))
    .sort((a, b) => b.size - a.size);
  return node;
}

function pathTo(node: TreeNode): TreeNode[] {
  return node.parent ? [...pathTo(node.parent), node] : [node];
}

/** The children that get a tile in `area`, then one node for the rest. */
function visibleChildren(node: TreeNode, area: number): TreeNode[] {
  const { children, size } = node;
  const tooSmall = children.findIndex((child) => (child.size / size) * area < SMALLEST_TILE);
  // Among very many equals none is large enough, yet opening the rest must get somewhere.
  const shown = tooSmall < 0 ? children.length : Math.max(tooSmall, Math.floor(area / SMALLEST_TILE / 8));
  if (children.length - shown < 2) return children;
  const rest = children.slice(shown);
  const restSize = rest.reduce((sum, child) => sum + child.size, 0);
  return [
    ...children.slice(0, shown),
    { name: `${formatCount(rest.length)} more`, size: restSize, parent: node, children: rest },
  ];
}

class Treemap {
  readonly area = el("div", { class: "treemap" });
  readonly trail = el("nav", { class: "trail", "aria-label": "Treemap path" });
  readonly readout = el(
    "p",
    { class: "readout" },
    "Open a group to zoom in; Escape goes back. Arrow keys move between tiles.",
  );
  private current?: TreeNode;

  constructor(private readonly reveal: (address: number, size: number) => void) {
    new ResizeObserver(() => this.current && this.open(this.current)).observe(this.area);
    this.area.addEventListener("keydown", (event) => this.onKey(event));
  }

  open(node: TreeNode, focus = false): void {
    this.current = node;
    this.trail.replaceChildren(...pathTo(node).map((step) => button(step.name, () => this.open(step, true))));
    const box = { x: 0, y: 0, width: this.area.clientWidth, height: this.area.clientHeight };
    this.area.replaceChildren(...(box.width > 0 ? this.tilesIn(node, box) : []));
    // One stop for the Tab key, however many tiles there are.
    const first = this.area.querySelector("button");
    if (first) first.tabIndex = 0;
    if (focus) first?.focus();
  }

  private tilesIn(node: TreeNode, box: Box): HTMLElement[] {
    const children = visibleChildren(node, box.width * box.height);
    const boxes = squarify(
      children.map(({ size }) => size),
      box,
    );
    return children.flatMap((child, index) => {
      const { x, y, width, height } = boxes[index];
      const nested = child.children[0]?.parent === child && width > 56 && height > 2 * TITLE_HEIGHT;
      const inner = { x: x + 3, y: y + TITLE_HEIGHT, width: width - 6, height: height - TITLE_HEIGHT - 3 };
      return [this.tile(child, boxes[index], nested), ...(nested ? this.tilesIn(child, inner) : [])];
    });
  }

  private tile(node: TreeNode, { x, y, width, height }: Box, nested: boolean): HTMLElement {
    const { first, size } = node;
    const [root, ...path] = pathTo(node);
    const names = path.map(({ name }) => name).join(" › ");
    const description = `${names} · ${plural(size, "byte")} · ${percent(size / root.size)} of the footprint`;
    const colour = first ? `; background: var(--${first.content})` : "";
    const label = width > 30 &&
      height > 18 && [
        el("b", {}, first ? node.name : shortName(node.name)),
        (nested ? width > 110 : height > 36) && el("span", {}, formatCount(size)),
      ];
    const tile = button(
      label,
      () => (first ? this.reveal(first.address, first.size) : this.open(node, true)),
      {
        class: first ? "leaf" : nested ? "group" : "closed",
        style: `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px${colour}`,
        tabindex: "-1",
        "aria-label": description,
      },
    );
    for (const type of ["pointerenter", "focus"])
      tile.addEventListener(type, () => (this.readout.textContent = description));
    return tile;
  }

  private onKey(event: KeyboardEvent): void {
    const tile = event.target as HTMLElement;
    if (["ArrowRight", "ArrowDown"].includes(event.key))
      (tile.nextElementSibling as HTMLElement | null)?.focus();
    else if (["ArrowLeft", "ArrowUp"].includes(event.key))
      (tile.previousElementSibling as HTMLElement | null)?.focus();
    else if (["Escape", "Backspace"].includes(event.key) && this.current?.parent)
      this.open(this.current.parent, true);
    else return;
    event.preventDefault();
  }
}

export function treemapView(all: Piece[], reveal: (address: number, size: number) => void): HTMLElement {
  const pieces = all.filter(({ content }) => inFootprint(content));
  const treemap = new Treemap(reveal);
  const group = (index: number): void => {
    const [, ...levels] = GROUPINGS[index];
    treemap.open(grow("footprint", pieces, [...levels, ({ symbol }) => symbol]));
  };
  group(0);
  const toolbar = el(
    "div",
    { class: "toolbar" },
    treemap.trail,
    select(
      "Group by",
      GROUPINGS.map(([name]) => name),
      group,
    ),
  );
  return panel(
    "footprint",
    "Footprint",
    "Code and data, without stacks and the trap table.",
    toolbar,
    treemap.area,
    treemap.readout,
  );
}
