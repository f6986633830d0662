import { error } from "../../base/diagnostics.js";
import { DEFAULT_BOARD } from "../../board/board.js";
import { MAX_PROM_SIZE, MAX_RAM_SIZE, PROM_BASE, RAM_BASE } from "../../board/memory-map.js";
import { SHF_EXECINSTR, SHF_WRITE } from "../../elf/constants.js";
import type { Link, OutputSection, Region } from "../state.js";
import { isLoaded, takesMemory } from "./classify.js";
import type { Evaluator } from "./evaluate.js";

/** The board's memories, with the symbols that give their sizes. */
export const BOARD_MEMORIES = [
  {
    name: "prom",
    origin: PROM_BASE,
    largest: MAX_PROM_SIZE,
    usual: DEFAULT_BOARD.promSize,
    symbol: "__prom_size",
  },
  {
    name: "ram",
    origin: RAM_BASE,
    largest: MAX_RAM_SIZE,
    usual: DEFAULT_BOARD.ramSize,
    symbol: "__ram_size",
  },
];

/** A script of the user's may be for any memory map, so it is held to the board's only when given its sizes. */
function boardRegions(link: Link, evaluator: Evaluator): Region[] {
  return BOARD_MEMORIES.flatMap(({ name, origin, largest, usual, symbol }) => {
    const given = link.options.defsyms?.[symbol] !== undefined;
    if (!given && !link.hasDefaultScript) return [];
    const length = given ? (evaluator.absolute({ kind: "symbol", name: symbol }) ?? usual) : usual;
    return { name, attributes: "", origin, length, windowEnd: origin + largest };
  });
}

/** Evaluates MEMORY and REGION_ALIAS into `link.regions` and the evaluator. */
export function evaluateRegions(link: Link, evaluator: Evaluator): void {
  const { regions, aliases } = link.script;
  const declare = (
    name: string,
    region: Region | undefined,
    { span }: (typeof aliases)[number]["region"],
  ): void => {
    if (evaluator.regions.has(name))
      evaluator.problems.push(error(`there are two memory regions named '${name}'`, { span }));
    if (region) evaluator.regions.set(name, region);
  };
  // A region may be defined by a later one or an alias, so all are declared first, as the last pass left them.
  const earlier = link.regions;
  link.regions = regions.map(({ name, attributes }, index) => ({
    name,
    attributes,
    origin: earlier[index]?.origin ?? 0,
    length: earlier[index]?.length ?? 0,
  }));
  regions.forEach((declaration, index) => declare(declaration.name, link.regions[index], declaration));
  for (const { alias, region } of aliases) declare(alias, evaluator.findRegion(region), region);

  evaluator.early = true;
  regions.forEach(({ origin, length }, index) => {
    link.regions[index].origin = evaluator.absolute(origin) ?? 0;
    link.regions[index].length = evaluator.absolute(length) ?? 0;
  });
  if (regions.length === 0) link.regions = boardRegions(link, evaluator);
  evaluator.early = false;
}

/** The first region whose attributes, such as `rw!x`, accept a section that names none. */
export function regionByAttributes(regions: Region[], output: OutputSection): Region | undefined {
  const [code, writable] = [output.flags & SHF_EXECINSTR, output.flags & SHF_WRITE];
  const data = !code && (writable || isLoaded(output));
  const has: Record<string, unknown> = {
    r: !writable,
    w: data || writable,
    x: code,
    a: takesMemory(output),
    i: isLoaded(output),
    l: isLoaded(output),
  };
  return regions.find(({ attributes }) => {
    const matches = (wanted: number): boolean =>
      attributes
        .split("!")
        .some((letters, index) => index % 2 === wanted && [...letters].some((letter) => has[letter]));
    return matches(0) && !matches(1);
  });
}
