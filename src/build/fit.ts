// "If it links, it fits": the errors for an image that the board cannot hold.
import { type Diagnostic, error } from "../base/diagnostics.js";
import { alignTable } from "../base/table.js";
import { formatCount, formatSize, hex, plural } from "../base/units.js";
import type { Board } from "../board/board.js";
import { MAX_PROM_SIZE, MAX_RAM_SIZE, PROM_BASE, RAM_BASE } from "../board/memory-map.js";
import { type ElfFile, loadAddressOf } from "../elf/model.js";
import { piecesOf } from "../inspect/footprint.js";
import type { Piece } from "../inspect/memory/model.js";
import { takesMemory } from "../inspect/memory/pieces.js";
import { analyseStacks } from "../inspect/stack/analyse.js";
import type { Overflow } from "../link/options.js";

/** How many of a row's largest takers are named. */
const NAMED = 3;

function row(title: string, pieces: Piece[]): string[][] {
  const sizes = new Map<string, number>();
  for (const { symbol, size } of pieces) {
    const name = symbol.replace(/^\(stack of (.*)\)$/, "$1");
    sizes.set(name, (sizes.get(name) ?? 0) + size);
  }
  const largest = [...sizes].sort((a, b) => b[1] - a[1]);
  const named = largest.slice(0, NAMED).map(([name, size]) => `${name} ${formatCount(size)}`);
  if (largest.length > NAMED) named.push(`${formatCount(largest.length - NAMED)} more`);
  const total = pieces.reduce((sum, { size }) => sum + size, 0);
  return total === 0 ? [] : [[title, formatCount(total), title === "trap table" ? "" : named.join(" · ")]];
}

function takers(draft: ElfFile): string[] {
  const pieces = piecesOf(draft).filter(({ address }) => address >= RAM_BASE);
  const titleOf = ({ content, symbol }: Piece): string => {
    if (content === "trapTable") return "trap table";
    if (content !== "stacks") return "code and data";
    return symbol.startsWith("(stack of interrupt ") ? "interrupt stacks" : "task stacks";
  };
  const titles = ["task stacks", "interrupt stacks", "code and data", "trap table"];
  return alignTable(
    titles.flatMap((title) =>
      row(
        title,
        pieces.filter((piece) => titleOf(piece) === title),
      ),
    ),
    "lrl",
  );
}

/** The stacks with most to spare, as many as it takes to make room; none if they cannot. */
function stackAdvice(draft: ElfFile, excess: number): string[] {
  const roomiest = analyseStacks(draft)
    .stacks.flatMap(({ name, worstCase, margin }) =>
      worstCase && margin ? [{ name, worstCase, margin }] : [],
    )
    .sort((a, b) => b.margin - a.margin);
  const advice: string[] = [];
  let left = excess;
  for (const { name, worstCase, margin } of roomiest.slice(0, NAMED)) {
    advice.push(`'${name}' can use at most ${plural(worstCase, "byte")} of its stack`);
    if ((left -= margin) <= 0) return [advice.join(", ")];
  }
  return [];
}

/** The linker's error in the program's own terms, if the region is the board's RAM. */
export function explainOverflow({ region, diagnostic }: Overflow, draft: ElfFile, board: Board): Diagnostic {
  if (region.origin !== RAM_BASE || region.length !== board.ramSize) return diagnostic;
  const excess = region.used - region.length;
  const enough = 2 ** Math.ceil(Math.log2(region.used));
  const cures = [
    ...stackAdvice(draft, excess),
    ...(enough <= MAX_RAM_SIZE ? [`link with --ram ${formatSize(enough)}`] : []),
  ];
  const has = `the board has ${formatCount(region.length)} (${formatCount(excess)} too many)`;
  return error(`the image needs ${plural(region.used, "byte")} of RAM, but ${has}`, {
    details: takers(draft),
    help: cures.join("; or ") || `no ERC32 board has more than ${formatSize(MAX_RAM_SIZE)} of RAM`,
  });
}

/** A user's script may promise more memory than the board has. */
export function checkAgainstBoard(image: ElfFile, board: Board): Diagnostic[] {
  const extents = image.sections.flatMap((section, index) => {
    const starts =
      section.data.length > 0 ? [section.address, loadAddressOf(image, index)] : [section.address];
    return takesMemory(section)
      ? starts.map((start) => ({ name: section.name, start, end: start + section.size }))
      : [];
  });
  const areas = [
    { area: "PROM", flag: "--prom", base: PROM_BASE, size: board.promSize, window: MAX_PROM_SIZE },
    { area: "RAM", flag: "--ram", base: RAM_BASE, size: board.ramSize, window: MAX_RAM_SIZE },
  ];
  return areas.flatMap(({ area, flag, base, size, window }) => {
    const past = extents.find(({ start, end }) => start < base + window && end > base + size);
    if (!past) return [];
    const limit = `the board's ${formatSize(size)} of ${area} ends at ${hex(base + size - 1)}`;
    const help = `describe the board with ${flag}, or change the linker script`;
    return [error(`section '${past.name}' reaches ${hex(past.end - 1)}, but ${limit}`, { help })];
  });
}
