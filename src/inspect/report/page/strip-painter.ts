// What a strip chart shows, and how that is drawn.
import { lastAtOrBelow } from "../../../elf/search.js";

export interface Span {
  start: number;
  /** Equal to `start` for a marker. */
  end: number;
  label: string;
  /** A custom property of the style sheet. */
  colour: string;
  describe(): string;
}

export interface Lane {
  name: string;
  /** Drawn in order. Each is sorted and without overlaps. The keyboard walks through the first. */
  layers: { spans: Span[]; shape: "block" | "underline" | "marker" }[];
}

export interface Axis {
  start: number;
  end: number;
  /** The narrowest view. */
  finest: number;
  /** The distance between ticks that is at least `least`. */
  tickStep(least: number): number;
  format(position: number, step: number): string;
}

export const LANE_HEIGHT = 34;
export const AXIS_HEIGHT = 24;
const GAP = 4;
const MARKER_SPACING = 8;
const TICK_SPACING = 105;

export class Painter {
  private readonly style: CSSStyleDeclaration;
  private readonly colours = new Map<string, string>();

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly view: { start: number; length: number },
    private readonly width: number,
  ) {
    this.style = getComputedStyle(context.canvas);
    context.font = `12px ${this.style.fontFamily}`;
    context.textBaseline = "middle";
  }

  private use(colour: string): CanvasRenderingContext2D {
    const value = this.colours.get(colour) ?? this.style.getPropertyValue(`--${colour}`);
    this.colours.set(colour, value);
    this.context.fillStyle = this.context.strokeStyle = value;
    return this.context;
  }

  /** Clamped, since a canvas draws huge rectangles badly. */
  private x(position: number): number {
    return Math.max(
      -8,
      Math.min(((position - this.view.start) / this.view.length) * this.width, this.width + 8),
    );
  }

  private top(lane: number): number {
    return AXIS_HEIGHT + lane * LANE_HEIGHT + GAP / 2;
  }

  track(lane: number): void {
    this.use("track").fillRect(0, this.top(lane), this.width, LANE_HEIGHT - GAP);
  }

  ticks(axis: Axis, height: number): void {
    const { start, length } = this.view;
    const step = axis.tickStep((length * TICK_SPACING) / this.width);
    for (let tick = Math.ceil(start / step); tick * step < start + length; tick++) {
      const x = Math.round(this.x(tick * step));
      const text = axis.format(tick * step, step);
      this.use("line").fillRect(x, 4, 1, height);
      if (x + 5 + this.context.measureText(text).width < this.width)
        this.use("muted").fillText(text, x + 5, 12);
    }
  }

  layer({ spans, shape }: Lane["layers"][number], lane: number): void {
    const { start, length } = this.view;
    const top = this.top(lane);
    const indexAt = (position: number): number => lastAtOrBelow(spans, position, (span) => span.start);
    // Markers that would run together say nothing, and hide what is under them.
    if (shape === "marker" && indexAt(start + length) - indexAt(start) > this.width / MARKER_SPACING) return;
    for (
      let index = Math.max(indexAt(start), 0);
      index < spans.length && spans[index].start <= start + length;
    ) {
      const span = spans[index];
      const [left, right] = [Math.round(this.x(span.start)), Math.round(this.x(span.end))];
      const width = Math.max(right - left - (right - left > 4 ? 1 : 0), 1);
      if (shape === "block") this.block(span, left, top, width);
      else if (shape === "marker") this.marker(span, left, top);
      else this.use(span.colour).fillRect(left, top + LANE_HEIGHT - GAP - 5, width, 5);
      // Two spans a pixel are enough, so the time depends on the width and not on the data.
      index = Math.max(index + 1, indexAt(span.start + length / this.width / 2));
    }
  }

  private block({ label, colour }: Span, left: number, top: number, width: number): void {
    this.use(colour).fillRect(left, top, width, LANE_HEIGHT - GAP);
    const x = Math.max(left, 0) + 5;
    const room = Math.floor(
      (Math.min(left + width, this.width) - x - 2) / this.context.measureText("0").width,
    );
    if (room < Math.min(label.length, 4)) return;
    const text = label.length > room ? `${label.slice(0, room - 1)}…` : label;
    this.use("ink").fillText(text, x, top + (LANE_HEIGHT - GAP) / 2 + 1);
  }

  private marker({ colour }: Span, x: number, top: number): void {
    const context = this.use(colour);
    context.beginPath();
    context.moveTo(x - 4, top);
    context.lineTo(x + 4, top);
    context.lineTo(x, top + 7);
    context.fill();
  }

  outline({ start, end }: Span, lane: number): void {
    this.context.lineWidth = 2;
    this.use("text").strokeRect(
      this.x(start),
      this.top(lane),
      this.x(end) - this.x(start),
      LANE_HEIGHT - GAP,
    );
  }
}
