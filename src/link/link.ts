import { collecting, type Diagnostic, hasErrors } from "../base/diagnostics.js";
import { linkRecordSection, type RegionUsage } from "../elf/link-record.js";
import type { ElfFile } from "../elf/model.js";
import { writeElf } from "../elf/write.js";
import { checkBuildable, checkFit } from "./checks/fit.js";
import { checkInstructionSet } from "./checks/instruction-set.js";
import { firstErrors, Places } from "./checks/places.js";
import { checkSeparations } from "./checks/separation.js";
import { checkDuplicates, checkUndefined } from "./checks/symbols.js";
import { entryAddress } from "./entry.js";
import { allocateCommons } from "./input/commons.js";
import { loadInputs } from "./input/load.js";
import { defineSectionBounds, settleProvides } from "./input/script-symbols.js";
import { SymbolTable } from "./input/symbol-table.js";
import { layOut } from "./layout/addresses.js";
import { assignSections } from "./layout/assign.js";
import { classify } from "./layout/classify.js";
import { collectUnused } from "./layout/collect.js";
import { trimFrames } from "./layout/frames.js";
import { mergeSections } from "./layout/merge.js";
import { placeOrphans } from "./layout/orphans.js";
import type { LinkOptions, LinkResult } from "./options.js";
import { type Emitted, emitSections } from "./output/contents.js";
import { makeMap } from "./output/map.js";
import { makeObject } from "./output/partial.js";
import { makeLinkRecord } from "./output/record.js";
import { applyRelocations } from "./output/relocate.js";
import { makeSegments } from "./output/segments.js";
import { imageSymbols } from "./output/symbols.js";
import { emptyScript } from "./script/syntax.js";
import { type Link, outputsOf } from "./state.js";

function runPasses(link: Link, result: LinkResult): void {
  const { options, diagnostics } = link;
  const places = new Places(options.files);
  const isFinal = !options.relocatable;

  const archives = loadInputs(link);
  if (hasErrors(diagnostics)) return;
  settleProvides(link);
  if (isFinal) allocateCommons(link);
  link.sections = link.objects.flatMap(({ sections }) => sections);

  // From here on, the objects and the definition of each symbol are fixed.
  assignSections(link);
  collectUnused(link);
  outputsOf(link).forEach(classify);
  placeOrphans(link);
  if (isFinal) {
    defineSectionBounds(link);
    mergeSections(link);
    trimFrames(link);
  }

  // From here on, the sections, their order and their sizes are fixed.
  layOut(link);

  // From here on, so are all addresses.
  diagnostics.push(
    ...checkDuplicates(link, places),
    ...checkSeparations(link, places),
    ...checkInstructionSet(link),
  );
  Object.assign(result, checkFit(link), summarise(link));
  if (!checkBuildable(link)) return;
  const emitted = emitSections(link);
  if (isFinal) {
    result.undefinedSymbols = checkUndefined(link, applyRelocations(link, emitted, places), archives, places);
    diagnostics.push(
      ...firstErrors(result.undefinedSymbols, "undefined symbols", ({ diagnostic }) => diagnostic),
    );
  }

  const file = isFinal ? makeImage(link, emitted, result.regions) : makeObject(link, emitted);
  if (hasErrors(diagnostics)) result.draft = file;
  else result.image = writeElf(file);
}

function summarise(link: Link): Pick<LinkResult, "map" | "removed" | "outputName"> {
  const unused = link.sections.filter(({ fate, size }) => fate === "unused" && size > 0);
  return {
    map: link.options.map ? makeMap(link) : undefined,
    removed: unused.map(({ file, name }) => ({ file: file.name, section: name })),
    outputName: link.script.output,
  };
}

function makeImage(link: Link, emitted: Emitted, regions: RegionUsage[]): ElfFile {
  const { extraSections = [], record } = link.options;
  const sections = [...[...emitted.values()].map(({ section }) => section), ...extraSections];
  if (record) sections.push(linkRecordSection(makeLinkRecord(link, emitted, regions)));
  const [symbols, segments] = [imageSymbols(link, emitted), makeSegments(link, emitted)];
  return { type: "image", entry: entryAddress(link), flags: 0, sections, symbols, segments, groups: [] };
}

/** Links objects and archives into an image. Every problem with the input comes back in the result. */
export function link(options: LinkOptions): LinkResult {
  const diagnostics: Diagnostic[] = [];
  const result: LinkResult = { diagnostics, regions: [], overflows: [], undefinedSymbols: [], removed: [] };
  const symbols = new SymbolTable(options.wrap);
  const state: Link = {
    options,
    diagnostics,
    symbols,
    objects: [],
    sections: [],
    script: emptyScript(),
    hasDefaultScript: false,
    plan: [],
    regions: [],
  };
  collecting(diagnostics, () => runPasses(state, result));
  return result;
}
