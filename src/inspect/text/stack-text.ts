import type { Style } from "../../base/style.js";
import { alignTable } from "../../base/table.js";
import { plural } from "../../base/units.js";
import { describePlace } from "../places.js";
import { type Bound, type Frame, type StackBound, type Unknown, bytesOf } from "../stack/model.js";
import { clean, count, headedTable, paragraphs, usageBar } from "./layout.js";

/** A line for each frame: its bytes, its routine, and where it makes its call. */
export function chainLines(chain: Frame[], style: Style): string[] {
  const rows = chain.map((frame) => {
    const bytes = frame.repeats > 1 ? `${count(frame.repeats)} × ${count(frame.bytes)}` : count(frame.bytes);
    if (frame.kind === "reserved") return [bytes, style.dim(`(${frame.function})`)];
    const source = frame.file === undefined ? "" : clean(describePlace(frame));
    return [
      bytes,
      clean(frame.function),
      style.dim(frame.kind === "stated" ? `${source} (stated)`.trim() : source),
    ];
  });
  return alignTable(rows, "r");
}

export function withPlace(unknown: Unknown): string {
  return unknown.kind === "undeclared" ? unknown.message : `${unknown.message} (${describePlace(unknown)})`;
}

function details({ name, worstCase, chain, unknowns }: Bound, style: Style): string[] {
  const verdict =
    worstCase === null
      ? `no bound; ${plural(bytesOf(chain), "byte")} on the deepest chain that is known`
      : `at most ${plural(worstCase, "byte")}`;
  return [
    `${style.bold(clean(name))}: ${verdict}`,
    ...chainLines(chain, style).map((line) => `  ${line}`),
    ...unknowns.map((unknown) => `  ${style.yellow("unknown:")} ${clean(withPlace(unknown))}`),
  ];
}

export function stackText(stacks: StackBound[], style: Style): string[] {
  const rows = stacks.map(({ name, size, worstCase, margin }) => [
    clean(name),
    count(size),
    worstCase === null ? style.yellow("unknown") : count(worstCase),
    margin !== null && margin < 0 ? style.red(count(margin)) : count(margin),
    size === null || worstCase === null ? "" : usageBar(worstCase, size, style),
  ]);
  return paragraphs(
    headedTable(["Stack", "Size", "Bound", "Margin"], rows, "lrrr", style),
    ...stacks.map((stack) => details(stack, style)),
  );
}

export function boundsText(bounds: Bound[], style: Style): string[] {
  return paragraphs(...bounds.map((bound) => details(bound, style)));
}

export function functionsText(bounds: Bound[], style: Style): string[] {
  const rows = bounds.map(({ name, worstCase, unknowns }) => [
    worstCase === null ? style.yellow("unknown") : count(worstCase),
    clean(name),
    style.dim(clean(unknowns.at(0)?.message ?? "")),
  ]);
  return headedTable(["Bound", "Routine"], rows, "r", style);
}
