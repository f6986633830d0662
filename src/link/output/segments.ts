/** The program headers, which tell a loader what to put where. */
import { error } from "../../base/diagnostics.js";
import {
  PF_R,
  PF_W,
  PF_X,
  PT_LOAD,
  PT_NOTE,
  PT_TLS,
  SHF_EXECINSTR,
  SHF_WRITE,
  SHT_NOTE,
} from "../../elf/constants.js";
import type { ElfSegment } from "../../elf/model.js";
import { extentOf, isLoaded, takesMemory } from "../layout/classify.js";
import { Evaluator } from "../layout/evaluate.js";
import type { Link, OutputSection } from "../state.js";
import type { Emitted } from "./contents.js";
import { threadLocalBlock } from "./thread-local.js";

/** The ERC32 has no pages, but with this alignment an image also loads under qemu-sparc. */
const PAGE_SIZE = 0x1000;

/** Nothing is loaded for an empty section, so it is only ever at its run-time address. */
const loadAddressOf = (output: OutputSection): number =>
  isLoaded(output) ? output.loadAddress : output.address;

/**
 * Splits sections into runs that one segment can hold: those that follow each other, with no more between
 * them than alignment. A loader then never writes outside the sections and their padding.
 */
function runsOf(outputs: OutputSection[]): OutputSection[][] {
  const runs: OutputSection[][] = [];
  for (const output of outputs.toSorted((a, b) => loadAddressOf(a) - loadAddressOf(b))) {
    const run = runs.at(-1) ?? [];
    const last = run.at(-1);
    const gap = last ? output.address - (last.address + last.size) : -1;
    const movesAlike = last && loadAddressOf(output) - output.address === loadAddressOf(last) - last.address;
    if (
      movesAlike &&
      gap >= 0 &&
      gap < Math.min(output.alignment, PAGE_SIZE) &&
      (isLoaded(last) || !isLoaded(output))
    )
      run.push(output);
    else runs.push([output]);
  }
  return runs.sort((a, b) => a[0].address - b[0].address);
}

function makeSegment(type: number, run: OutputSection[], emitted: Emitted): ElfSegment {
  const { address } = run[0];
  const endOf = (some: OutputSection[]): number =>
    some.reduce((end, output) => Math.max(end, output.address + output.size - address), 0);
  const data = new Uint8Array(endOf(run.filter(isLoaded)));
  const members = run.flatMap((output) => emitted.get(output) ?? []);
  for (const { section } of members)
    if (section.data.length > 0) data.set(section.data, section.address - address);
  const has = (flag: number): boolean => run.some(({ flags }) => flags & flag);
  return {
    type,
    flags: PF_R | (has(SHF_WRITE) ? PF_W : 0) | (has(SHF_EXECINSTR) ? PF_X : 0),
    address,
    loadAddress: loadAddressOf(run[0]),
    memorySize: endOf(run),
    alignment:
      type === PT_LOAD ? PAGE_SIZE : run.reduce((most, { alignment }) => Math.max(most, alignment), 1),
    data,
    sections: members.map(({ index }) => index),
  };
}

function segmentsOfType(type: number, outputs: OutputSection[], emitted: Emitted): ElfSegment[] {
  const members = type === PT_LOAD ? outputs.filter((output) => extentOf(output) > 0) : outputs;
  return runsOf(members).map((run) => makeSegment(type, run, emitted));
}

/** With PHDRS, a section goes in the segments that it names, or else in those of the section before it. */
function declaredSegments(link: Link, outputs: OutputSection[], emitted: Emitted): ElfSegment[] {
  const { programHeaders } = link.script;
  const members = new Map(programHeaders.map(({ name }): [string, OutputSection[]] => [name, []]));
  const described = link.plan.filter((step) => step.kind === "output");
  let names =
    described.find(({ description }) => description.programHeaders)?.description.programHeaders ?? [];
  const wanted = new Set(outputs);
  for (const output of described) {
    names = output.description.programHeaders ?? names;
    for (const { name, span } of wanted.has(output) ? names : []) {
      members.get(name)?.push(output);
      if (!members.has(name) && name !== "NONE")
        link.diagnostics.push(error(`PHDRS has no segment '${name}'`, { span }));
    }
  }
  const evaluator = new Evaluator(link, 0);
  for (const region of link.regions) evaluator.regions.set(region.name, region);
  const segments = programHeaders.flatMap((header) => {
    const own = segmentsOfType(header.type, members.get(header.name) ?? [], emitted);
    const [flags, start] = [evaluator.absolute(header.flags), evaluator.absolute(header.loadAddress)];
    return own.map((segment) => ({
      ...segment,
      flags: flags ?? segment.flags,
      loadAddress: start === undefined ? segment.loadAddress : start + segment.address - own[0].address,
    }));
  });
  link.diagnostics.push(...evaluator.problems);
  return segments.sort((a, b) => Number(b.type === PT_LOAD) - Number(a.type === PT_LOAD));
}

export function makeSegments(link: Link, emitted: Emitted): ElfSegment[] {
  const outputs = [...emitted.keys()].filter((output) => takesMemory(output) && output.size > 0);
  if (link.script.programHeaders.length > 0) return declaredSegments(link, outputs, emitted);
  return [
    ...segmentsOfType(PT_LOAD, outputs, emitted),
    ...segmentsOfType(
      PT_NOTE,
      outputs.filter(({ type }) => type === SHT_NOTE),
      emitted,
    ),
    ...segmentsOfType(PT_TLS, threadLocalBlock(link).outputs, emitted),
  ];
}
