// Lanes of spans along one zoomable axis: addresses for the memory view, cycles for the schedule.
import { lastAtOrBelow } from "../../../elf/search.js";
import { type Child, button, el } from "./dom.js";
import { AXIS_HEIGHT, type Axis, LANE_HEIGHT, type Lane, Painter, type Span } from "./strip-painter.js";

const KEYS = "Drag or ← → to move, Ctrl+wheel or + − to zoom, 0 for all. ↑ ↓ [ ] select, Enter zooms to it.";

export class StripChart {
  readonly element: HTMLElement;
  private readonly canvas: HTMLCanvasElement;
  private readonly readout = el("p", { class: "readout", "aria-live": "polite" }, KEYS);
  private readonly extent = el("output", { class: "extent" });
  private view = { start: 0, length: 1 };
  private lane = 0;
  private selected?: Span;
  private drawRequested = false;

  constructor(
    label: string,
    private readonly axis: Axis,
    private readonly lanes: Lane[],
    controls: Child[],
  ) {
    const style = `height: ${AXIS_HEIGHT + lanes.length * LANE_HEIGHT}px`;
    this.canvas = el("canvas", {
      tabindex: "0",
      role: "application",
      "aria-label": `${label}. ${KEYS}`,
      style,
    });
    const zoom = [
      button("−", () => this.zoom(2), { "aria-label": "Zoom out" }),
      button("+", () => this.zoom(0.5), { "aria-label": "Zoom in" }),
    ];
    const names = lanes.map(({ name }) =>
      el("div", { title: name, style: `line-height: ${LANE_HEIGHT}px` }, name),
    );
    this.element = el(
      "div",
      { class: "chart" },
      el("div", { class: "toolbar" }, controls, this.extent, zoom),
      el(
        "div",
        { class: "lanes" },
        el("div", { style: `padding-top: ${AXIS_HEIGHT}px` }, names),
        this.canvas,
      ),
      this.readout,
    );
    this.listenToPointer();
    this.canvas.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    addEventListener("themechange", () => this.draw());
    this.show(axis.start, axis.end);
  }

  show(start: number, end: number): void {
    const { axis } = this;
    const length = Math.min(Math.max(end - start, axis.finest), Math.max(axis.end - axis.start, 1));
    this.view = {
      start: Math.max(axis.start, Math.min((start + end - length) / 2, axis.end - length)),
      length,
    };
    const step = axis.tickStep(length / 1000);
    this.extent.value = [this.view.start, this.view.start + length]
      .map((at) => axis.format(at, step))
      .join(" – ");
    if (this.drawRequested) return;
    this.drawRequested = true;
    requestAnimationFrame(() => this.draw());
  }

  /** Shows a range with some of its surroundings, and selects what starts there in a lane. */
  reveal(start: number, end: number, lane = this.lane): void {
    const margin = (end - start) / 8;
    this.show(start - margin, end + margin);
    this.select(lane, this.spanAt(lane, start, 0));
    this.canvas.focus();
  }

  private zoom(factor: number, share = 0.5): void {
    const length = Math.max(this.view.length * factor, this.axis.finest);
    const start = this.view.start + (this.view.length - length) * share;
    this.show(start, start + length);
  }

  private pan(share: number): void {
    const start = this.view.start + this.view.length * share;
    this.show(start, start + this.view.length);
  }

  private select(lane: number, span: Span | undefined): void {
    [this.lane, this.selected] = [lane, span];
    this.readout.textContent = span?.describe() ?? KEYS;
    this.pan(0);
  }

  private spanAt(lane: number, position: number, slack: number): Span | undefined {
    for (const { spans } of this.lanes[lane]?.layers.toReversed() ?? []) {
      const index = lastAtOrBelow(spans, position, ({ start }) => start);
      const near = [spans[index], spans[index + 1]].find(
        (span) => span && span.start - slack <= position && position < span.end + slack,
      );
      if (near) return near;
    }
    return undefined;
  }

  /** Selects the span `distance` on from the selected one, or from the middle of the view, in a lane. */
  private walk(lane: number, distance: number): void {
    const spans = this.lanes[lane]?.layers[0].spans;
    if (!spans) return;
    const { start, length } = this.view;
    const from = lastAtOrBelow(spans, this.selected?.start ?? start + length / 2, (span) => span.start);
    const span: Span | undefined = spans[Math.max(0, Math.min(from + distance, spans.length - 1))];
    if (span && (span.end <= start || span.start >= start + length))
      this.pan((span.start - start) / length - 0.5);
    this.select(lane, span);
  }

  private onKey(event: KeyboardEvent): void {
    const actions: Partial<Record<string, () => void>> = {
      "+": () => this.zoom(0.5),
      "=": () => this.zoom(0.5),
      "-": () => this.zoom(2),
      "0": () => this.show(this.axis.start, this.axis.end),
      ArrowLeft: () => this.pan(-0.2),
      ArrowRight: () => this.pan(0.2),
      ArrowUp: () => this.walk(this.lane - 1, 0),
      ArrowDown: () => this.walk(this.lane + 1, 0),
      "[": () => this.walk(this.lane, -1),
      "]": () => this.walk(this.lane, 1),
      Enter: () => this.selected && this.reveal(this.selected.start, this.selected.end),
      Escape: () => this.select(this.lane, undefined),
    };
    const action = actions[event.key];
    // Ctrl and + belongs to the browser; Ctrl and Alt together is AltGr, which types brackets.
    if (!action || event.metaKey || event.ctrlKey !== event.altKey) return;
    event.preventDefault();
    action();
  }

  private listenToPointer(): void {
    const { canvas } = this;
    const under = ({ offsetX, offsetY }: MouseEvent): [number, Span | undefined] => {
      const lane = Math.floor((offsetY - AXIS_HEIGHT) / LANE_HEIGHT);
      const pixel = this.view.length / canvas.clientWidth;
      const position = this.view.start + offsetX * pixel;
      return [Math.max(lane, 0), this.spanAt(lane, position, 0) ?? this.spanAt(lane, position, 4 * pixel)];
    };
    let lastX = 0;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      lastX = event.clientX;
      this.select(...under(event));
    });
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.pan((lastX - event.clientX) / canvas.clientWidth);
      else this.readout.textContent = (under(event)[1] ?? this.selected)?.describe() ?? KEYS;
      lastX = event.clientX;
    });
    canvas.addEventListener("pointerleave", () => this.select(this.lane, this.selected));
    canvas.addEventListener(
      "dblclick",
      () => this.selected && this.reveal(this.selected.start, this.selected.end),
    );
    const onWheel = (event: WheelEvent): void => {
      // A plain wheel scrolls the page, unless the chart has been chosen.
      if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas) return;
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      this.pan((event.deltaX * pixels) / canvas.clientWidth);
      this.zoom(2 ** ((event.deltaY * pixels) / 200), event.offsetX / canvas.clientWidth);
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
  }

  private draw(): void {
    this.drawRequested = false;
    const { canvas } = this;
    const context = canvas.getContext("2d");
    if (!context || canvas.clientWidth === 0) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    const painter = new Painter(context, this.view, canvas.clientWidth);
    this.lanes.forEach((_, lane) => painter.track(lane));
    painter.ticks(this.axis, canvas.clientHeight);
    this.lanes.forEach(({ layers }, lane) => layers.forEach((layer) => painter.layer(layer, lane)));
    if (this.selected) painter.outline(this.selected, this.lane);
  }
}
