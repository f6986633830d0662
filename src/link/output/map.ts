/** The link map, under GNU ld's headings and in its columns, so that scripts which read those maps read ours. */
import { printable } from "../../base/text.js";
import { hex } from "../../base/units.js";
import type { RegionUsage } from "../../elf/link-record.js";
import { SECTION_UNDEFINED } from "../../elf/model.js";
import { append } from "../maps.js";
import { type Assignment, DOT } from "../script/syntax.js";
import {
  addressOfDefinition,
  addressOfGlobal,
  type Definition,
  type InputSection,
  type Link,
  type OutputSection,
} from "../state.js";

const NAME_WIDTH = 16;
const MEMBER_WIDTH = 30;
const SYMBOL_WIDTH = 50;

/** A name that fills its column pushes the rest to the next line. */
function columns(name: string, width: number, rest: string): string[] {
  return name.length < width - 1 ? [name.padEnd(width) + rest] : [name, " ".repeat(width) + rest];
}

function extent(name: string, address: number, size: number, rest = ""): string[] {
  return columns(name, NAME_WIDTH, `${hex(address)} ${hex(size, 1).padStart(10)} ${rest}`.trimEnd());
}

function symbolLine(address: number, text: string): string {
  return `${" ".repeat(NAME_WIDTH)}${hex(address)}${" ".repeat(NAME_WIDTH)}${text}`;
}

function* archiveMembers({ objects }: Link): Generator<string> {
  const members = objects.filter(({ archive }) => archive !== undefined);
  if (members.length > 0) yield* ["Archive member included to satisfy reference by file (symbol)", ""];
  for (const { name, takenFor } of members) {
    yield* columns(
      name,
      MEMBER_WIDTH,
      `${takenFor?.neededBy?.name ?? ""} (${takenFor?.name ?? "--whole-archive"})`.trimStart(),
    );
  }
}

function* discardedSections(link: Link): Generator<string> {
  yield* ["", "Discarded input sections", ""];
  for (const { fate, name, size, file } of link.sections)
    if (fate !== "live") yield* extent(` ${name}`, 0, size, file.name);
}

function* memory({ regions }: Link): Generator<string> {
  const row = (...cells: string[]): string =>
    `${cells[0].padEnd(16)} ${cells[1].padEnd(18)} ${cells[2].padEnd(18)} ${cells[3]}`.trimEnd();
  yield* ["", "Memory Configuration", "", row("Name", "Origin", "Length", "Attributes")];
  for (const { name, origin, length, attributes } of regions)
    yield row(name, hex(origin), hex(length), attributes);
  yield row("*default*", hex(0), hex(-1), "");
}

function* assignment(link: Link, { name }: Assignment): Generator<string> {
  if (name !== DOT) yield symbolLine(addressOfGlobal(link.symbols.intern(name)) ?? 0, `        ${name}`);
}

function* outputSection(
  link: Link,
  output: OutputSection,
  globals: Map<InputSection | undefined, Definition[]>,
): Generator<string> {
  const { name, address, loadAddress, size, emitted, items, fillers } = output;
  yield "";
  yield* emitted
    ? extent(name, address, size, loadAddress === address ? "" : `load address ${hex(loadAddress)}`)
    : [name];
  let next = 0;
  function* fillersBefore(offset: number): Generator<string> {
    for (; next < fillers.length && fillers[next].offset < offset; next++) {
      const { kind, offset: at, size: bytes } = fillers[next];
      yield* extent(kind === "padding" ? " *fill*" : " *data*", address + at, bytes);
    }
  }
  for (const item of items) {
    if (item.kind === "assignment") {
      if (item.name !== DOT)
        yield* fillersBefore(
          Math.min(size, (addressOfGlobal(link.symbols.intern(item.name)) ?? 0) - address),
        );
      yield* assignment(link, item);
    }
    if (item.kind !== "inputs") continue;
    if (item.rule) yield ` ${item.rule.text}`;
    for (const input of item.sections) {
      yield* fillersBefore(input.offset);
      yield* extent(` ${input.name}`, input.address, input.size, input.file.name);
      const own = (globals.get(input) ?? []).sort((a, b) => a.elf.value - b.elf.value);
      for (const definition of own) yield symbolLine(addressOfDefinition(definition), definition.elf.name);
    }
  }
  yield* fillersBefore(Infinity);
}

function* layout(link: Link): Generator<string> {
  const globals = new Map<InputSection | undefined, Definition[]>();
  for (const { definition, scripted } of link.symbols.byName.values()) {
    if (definition && !scripted) append(globals, definition.section, definition);
  }
  yield* ["", "Linker script and memory map", ""];
  for (const path of new Set(link.objects.map(({ archive, name }) => archive ?? name))) yield `LOAD ${path}`;
  for (const step of link.plan) {
    if (step.kind === "output") yield* outputSection(link, step, globals);
    else if (step.kind === "assignment") yield* assignment(link, step);
  }
}

/** For each symbol, the file that defines it and then those that use it. */
function* crossReferences({ objects }: Link): Generator<string> {
  const filesOf = new Map<string, string[]>();
  for (const object of objects) {
    object.globals.forEach((global, index) => {
      if (!global) return;
      const files = filesOf.get(global.name) ?? [];
      if (global.definition?.file === object && object.elf.symbols[index].section !== SECTION_UNDEFINED)
        files.unshift(object.name);
      else files.push(object.name);
      filesOf.set(global.name, files);
    });
  }
  yield* ["", "Cross Reference Table", "", `${"Symbol".padEnd(SYMBOL_WIDTH)}File`];
  for (const [name, files] of [...filesOf].sort(([a], [b]) => (a < b ? -1 : 1))) {
    for (const [index, file] of files.entries())
      yield `${(index === 0 ? name : "").padEnd(SYMBOL_WIDTH - 1)} ${file}`;
  }
}

export function makeMap(link: Link): string {
  const references = link.options.map === "with-references" ? crossReferences(link) : [];
  const lines = [
    ...archiveMembers(link),
    ...discardedSections(link),
    ...memory(link),
    ...layout(link),
    ...references,
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

/** The table of --print-memory-usage, as GNU ld lays it out. */
export function formatMemoryUsage(regions: readonly RegionUsage[]): string[] {
  const size = (bytes: number): string => {
    const [unit, scale] = (
      [
        ["GB", 2 ** 30],
        ["MB", 2 ** 20],
        ["KB", 2 ** 10],
      ] as const
    ).find(([, step]) => bytes > 0 && bytes % step === 0) ?? ["B", 1];
    return `${bytes / scale} ${unit}`.padStart(13);
  };
  return [
    "Memory region         Used Size  Region Size  %age Used",
    ...regions.map(
      ({ name, used, length }) =>
        `${printable(name).padStart(16)}: ${size(used)}${size(length)}${(length === 0 ? 0 : (100 * used) / length).toFixed(2).padStart(10)}%`,
    ),
  ];
}
