import type { Assembly } from "../assembly.js";
import type { Place } from "../source/source.js";
import { writeFrameSections } from "./frame-sections.js";
import { writeLineSection } from "./line-section.js";
import { writeUnit } from "./unit.js";

/** Adds the sections that describe the code, whose addresses must be final. `name` is the source's. */
export function addDebugSections(assembly: Assembly, name: string, place: Place): void {
  const { lines, sections } = assembly;
  const isEmpty = (section: string): boolean => !sections.find(section)?.size;
  const hasRows = lines.sequences.size > 0;
  // A compiler's unit refers to the table of files even if it has no code.
  if (isEmpty(".debug_line") && (hasRows || (!isEmpty(".debug_info") && !lines.ownLines))) {
    writeLineSection(assembly, place);
    if (isEmpty(".debug_info"))
      writeUnit(assembly, lines.ownLines ? name : (lines.files.entries[1]?.name ?? name), place);
  }
  writeFrameSections(assembly);
}
