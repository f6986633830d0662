import type { Style } from "../../base/style.js";
import { alignTable } from "../../base/table.js";
import { formatFrequency, hex } from "../../base/units.js";
import { CONTENT_NAMES, type MemoryMap, type StackExtent, type SymbolEntry } from "../memory/model.js";
import type { ChainLink, Why } from "../memory/why.js";
import { clean, count, headedTable, paragraphs, usageBar } from "./layout.js";

const stackCells = ({ base, size }: StackExtent): string[] => [hex(base), count(size)];

export function mapText(name: string, map: MemoryMap, style: Style): string[] {
  const facts = [
    map.profile && `${map.profile} profile`,
    formatFrequency(map.board.clockHz),
    `entry ${hex(map.entry)}`,
  ];
  const copied = map.sections.some(({ address, loadAddress }) => address !== loadAddress);
  return paragraphs(
    [`${style.bold(clean(name))}: ${facts.filter(Boolean).join(", ")}`],
    headedTable(
      ["Region", "Origin", "Size", "Used", "Free"],
      map.regions.map(({ name, origin, length, used }) => [
        clean(name),
        hex(origin),
        count(length),
        count(used),
        count(length - used),
        usageBar(used, length, style),
      ]),
      "llrrr",
      style,
    ),
    headedTable(
      ["Section", "Address", "End", "Size", "Region", "Holds", copied ? "Stored at" : ""],
      map.sections.map(({ name, address, loadAddress, size, region, content }) => [
        clean(name),
        hex(address),
        hex(address + size),
        count(size),
        clean(region),
        CONTENT_NAMES[content],
        loadAddress === address ? "" : hex(loadAddress),
      ]),
      "lllr",
      style,
    ),
    headedTable(
      ["Task", "Priority", "Body", "Stack at", "Size"],
      map.tasks.map(({ name, priority, body, stack }) => [
        clean(name),
        count(priority),
        clean(body),
        ...stackCells(stack),
      ]),
      "lrllr",
      style,
    ),
    headedTable(
      ["Protected object", "Ceiling", "Address", "Barrier", "Entry"],
      map.protectedObjects.map(({ name, ceiling, address, barrier, entry }) => [
        clean(name),
        count(ceiling),
        hex(address),
        clean(barrier),
        clean(entry),
      ]),
      "lr",
      style,
    ),
    headedTable(
      ["Interrupt", "Handler", "Object", "Stack at", "Size"],
      map.interrupts.map(({ level, handler, object, stack }) => [
        String(level),
        clean(handler),
        clean(object),
        ...stackCells(stack),
      ]),
      "llllr",
      style,
    ),
  );
}

export function symbolsText(symbols: SymbolEntry[], style: Style): string[] {
  const rows = symbols.map(({ address, size, type, binding, section, name, file }) => [
    hex(address),
    count(size),
    type,
    binding,
    clean(section),
    clean(name),
    clean(file ?? ""),
  ]);
  return headedTable(["Address", "Size", "Type", "Binding", "Section", "Symbol", "File"], rows, "lr", style);
}

const REASONS: Record<ChainLink["reason"], string> = {
  entry: "the entry point",
  required: "required by the link",
  keep: "always kept",
  unreferenced: "nothing refers to it",
  reference: "",
  together: "in the same section",
};

export function whyText({ chain, recorded }: Why, style: Style): string[] {
  const rows = chain.map(({ symbol, file, section, reason }, index) => [
    index === 0 ? clean(symbol) : `→ ${clean(symbol)}`,
    style.dim(clean(file ?? section)),
    REASONS[reason],
  ]);
  const caveat = recorded
    ? []
    : [style.dim("The image has no link record, so these references were read from its code and data.")];
  return paragraphs(alignTable(rows), caveat);
}
