/** "If it links, it fits": every section lies inside its region, and none lies over another. */
import { type Diagnostic, error } from "../../base/diagnostics.js";
import { alignTable } from "../../base/table.js";
import { formatCount, formatSize, hex, plural } from "../../base/units.js";
import type { RegionUsage } from "../../elf/link-record.js";
import { extentOf, isLoaded, takesMemory } from "../layout/classify.js";
import { BOARD_MEMORIES } from "../layout/regions.js";
import { ADDRESS_SPACE, MAX_IMAGE_BYTES } from "../limits.js";
import type { Overflow } from "../options.js";
import { inputsOf, type Link, type OutputSection, outputsOf, type Region } from "../state.js";
import { SHT_NOBITS } from "../../elf/constants.js";
import { firstErrors } from "./places.js";

const SECTIONS_SHOWN = 8;
const TAKERS_SHOWN = 3;

/** The memory that a section takes when the program runs, or as the copy that start-up reads. */
interface Extent {
  output: OutputSection;
  start: number;
  end: number;
  isCopy: boolean;
  region: Region | undefined;
}

const range = (start: number, end: number): string =>
  `${hex(start)} to ${end > ADDRESS_SPACE ? "beyond 4 GiB" : hex(end - 1)}`;
const nameOf = ({ output, isCopy }: Extent): string =>
  `${isCopy ? "the load image of " : ""}'${output.name}'`;

/** A section that the script puts at a bare address still counts against the region that it starts in. */
function regionAround(regions: Region[], start: number, end: number): Region | undefined {
  const around = regions.filter(
    ({ origin, length, windowEnd }) => start >= origin && start < (windowEnd ?? origin + length),
  );
  return around.find(({ origin, length }) => end <= origin + length) ?? around.at(0);
}

function extentsOf(link: Link): Extent[] {
  const extents: Extent[] = [];
  for (const output of outputsOf(link)) {
    const size = extentOf(output);
    if (!takesMemory(output) || size === 0) continue;
    const add = (start: number, isCopy: boolean, region: Region | undefined): void => {
      const end = start + size;
      const last = extents.findLast((extent) => extent.isCopy === isCopy);
      // Once the board's memory is overrun, what follows on is part of the overflow.
      const follows =
        last?.region?.windowEnd !== undefined && start >= last.end && start < last.end + output.alignment;
      extents.push({
        output,
        start,
        end,
        isCopy,
        region: region ?? regionAround(link.regions, start, end) ?? (follows ? last.region : undefined),
      });
    };
    add(output.address, false, output.region);
    if (isLoaded(output) && output.loadAddress !== output.address)
      add(output.loadAddress, true, output.loadRegion);
  }
  return extents;
}

/** The largest symbols of a section; what no symbol covers is put down to its object. */
function takersOf(output: OutputSection): string {
  const sizes = new Map<string, number>();
  const add = (name: string, size: number): void => void sizes.set(name, (sizes.get(name) ?? 0) + size);
  const inputs = inputsOf(output);
  const uncovered = new Map(inputs.map((input) => [input, input.size]));
  for (const file of new Set(inputs.map((input) => input.file))) {
    file.elf.symbols.forEach((own, index) => {
      const definition = file.globals[index]?.definition;
      const { name, size, section } = definition?.file === file ? definition.elf : own;
      const left = uncovered.get(file.sections[section]) ?? 0;
      if (size === 0 || size > left) return;
      add(name, size);
      uncovered.set(file.sections[section], left - size);
    });
  }
  for (const [{ file }, size] of uncovered) add(file.name, size);
  add("the script and padding", output.size - inputs.reduce((total, { size }) => total + size, 0));
  const largest = [...sizes].filter(([, size]) => size > 0).sort((a, b) => b[1] - a[1]);
  return largest
    .slice(0, TAKERS_SHOWN)
    .map(([name, size]) => `${name} ${formatCount(size)}`)
    .join(" · ");
}

function explainOverflow(link: Link, region: Region, { used }: RegionUsage, extents: Extent[]): Diagnostic {
  const sizeOf = ({ start, end }: Extent): number => end - start;
  const bySize = extents.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const total = (some: Extent[]): number => some.reduce((bytes, extent) => bytes + sizeOf(extent), 0);
  const rows = bySize
    .slice(0, SECTIONS_SHOWN)
    .map((extent) => [
      `${extent.output.name}${extent.isCopy ? " (load image)" : ""}`,
      formatCount(sizeOf(extent)),
      ` ${takersOf(extent.output)}`,
    ]);
  const rest = bySize.slice(SECTIONS_SHOWN);
  if (rest.length > 0) rows.push([plural(rest.length, "other section"), formatCount(total(rest))]);
  if (used > total(extents)) rows.push(["gaps", formatCount(used - total(extents))]);

  const memory = BOARD_MEMORIES.find(({ name }) => name === region.name.toLowerCase());
  const isBoard =
    memory && (region.windowEnd !== undefined || link.options.defsyms?.[memory.symbol] === region.length);
  const need = `the image needs ${plural(used, "byte")} of ${isBoard ? memory.name.toUpperCase() : `region '${region.name}'`}`;
  const limit = `${isBoard ? "the board" : "it"} has ${formatCount(region.length)} (${formatCount(used - region.length)} too many)`;
  const enough = 2 ** Math.ceil(Math.log2(used));
  const unused = extents
    .flatMap(({ output }) => inputsOf(output))
    .reduce((bytes, { keptBy, size }) => bytes + (keptBy ? 0 : size), 0);
  const ways = [
    unused >= used - region.length &&
      `link with --gc-sections, which removes ${plural(unused, "unused byte")}`,
    isBoard && enough <= memory.largest && `link with --${memory.name} ${formatSize(enough)}`,
    !isBoard && `raise the LENGTH of '${region.name}' if the board has the room`,
  ].filter((way) => typeof way === "string");
  return error(`${need}, but ${limit}`, {
    details: alignTable(rows, "lrl"),
    help: ways.length > 0 ? ways.join("; or ") : undefined,
  });
}

function findOverlaps(extents: Extent[], mayShare: (a: Extent, b: Extent) => boolean): [Extent, Extent][] {
  const overlaps: [Extent, Extent][] = [];
  let furthest: Extent | undefined;
  for (const extent of extents.toSorted((a, b) => a.start - b.start)) {
    if (furthest && extent.start < furthest.end && !mayShare(furthest, extent))
      overlaps.push([furthest, extent]);
    if (!furthest || extent.end > furthest.end) furthest = extent;
  }
  return overlaps;
}

function checkOverlaps(extents: Extent[]): Diagnostic[] {
  const isMoved = ({ output }: Extent): boolean => output.loadAddress !== output.address;
  // Sections that start at one address but are loaded elsewhere are overlays, with or without the keyword.
  const areOverlays = (a: Extent, b: Extent): boolean =>
    a.start === b.start &&
    (a.output.loadAddress !== b.output.loadAddress ||
      (!!a.output.description.overlay && !!b.output.description.overlay));
  const running = findOverlaps(
    extents.filter(({ isCopy }) => !isCopy),
    areOverlays,
  );
  const loaded = findOverlaps(
    extents.filter((extent) => extent.isCopy || (isLoaded(extent.output) && !isMoved(extent))),
    (a, b) => !a.isCopy && !b.isCopy,
  );
  return firstErrors([...running, ...loaded], "overlaps", ([a, b]) =>
    error(`${nameOf(b)} overlaps ${nameOf(a)} by ${plural(Math.min(a.end, b.end) - b.start, "byte")}`, {
      span: b.output.description.span,
      details: alignTable(
        [a, b].map(({ output, start, end }) => [output.name, range(start, end), plural(end - start, "byte")]),
        "llr",
      ),
    }),
  );
}

/** Whether the sections are small enough to be given contents at all. */
export function checkBuildable(link: Link): boolean {
  const stored = outputsOf(link).filter(({ type }) => type !== SHT_NOBITS);
  const bytes = stored.reduce((total, { size }) => total + size, 0);
  const beyond = outputsOf(link).find(
    (output) => Math.max(output.address, output.loadAddress) + output.size > ADDRESS_SPACE && output.emitted,
  );
  if (beyond) {
    link.diagnostics.push(
      error(`'${beyond.name}' does not fit in the 32-bit address space`, { span: beyond.description.span }),
    );
  } else if (bytes > MAX_IMAGE_BYTES) {
    const { name, size, description } = stored.reduce((a, b) => (b.size > a.size ? b : a));
    const message = `the image would hold ${formatCount(bytes)} bytes, more than the limit of ${formatSize(MAX_IMAGE_BYTES)}`;
    link.diagnostics.push(
      error(message, { span: description.span, details: [`'${name}' has ${formatCount(size)}`] }),
    );
  }
  return !beyond && bytes <= MAX_IMAGE_BYTES;
}

export function checkFit(link: Link): { regions: RegionUsage[]; overflows: Overflow[] } {
  const extents = link.options.relocatable ? [] : extentsOf(link);
  const overflows: Overflow[] = [];
  const regions = link.regions.map((region): RegionUsage => {
    const { name, origin, length } = region;
    const own = extents.filter((extent) => extent.region === region);
    const inside = own.filter(({ start }) => start >= origin);
    const usage = {
      name,
      origin,
      length,
      used: inside.reduce((end, extent) => Math.max(end, extent.end), origin) - origin,
    };
    for (const extent of own.filter(({ start }) => start < origin)) {
      const message = `${nameOf(extent)} is at ${hex(extent.start)}, outside its region '${name}' (${range(origin, origin + length)})`;
      link.diagnostics.push(error(message, { span: extent.output.description.span }));
    }
    if (usage.used > length)
      overflows.push({ region: usage, diagnostic: explainOverflow(link, region, usage, inside) });
    return usage;
  });
  link.diagnostics.push(...overflows.map(({ diagnostic }) => diagnostic));
  // A region that overflows runs into the next; that is no second fault.
  if (overflows.length === 0) link.diagnostics.push(...checkOverlaps(extents));
  return { regions, overflows };
}
