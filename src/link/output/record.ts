import { type LinkRecord, type RecordedSection, type RegionUsage } from "../../elf/link-record.js";
import { takesMemory } from "../layout/classify.js";
import { type InputSection, inputsOf, type Link, outputsOf } from "../state.js";
import type { Emitted } from "./contents.js";

export function makeLinkRecord(link: Link, emitted: Emitted, regions: RegionUsage[]): LinkRecord {
  const placed = outputsOf(link).filter(takesMemory).flatMap(inputsOf);
  const referrers = new Set(placed.map(({ keptBy }) => keptBy?.from));
  const inputs = placed.filter((input) => input.size > 0 || referrers.has(input));
  const indexOf = new Map<InputSection | undefined, number>(inputs.map((input, index) => [input, index]));
  const objects = [...new Set(inputs.map(({ file }) => file))];
  const fileIndex = new Map(objects.map((object, index) => [object, index]));

  const sections = inputs.map(({ file, name, output, address, size, keptBy }): RecordedSection => {
    const from = indexOf.get(keptBy?.from) ?? -1;
    const reason = keptBy?.reason === "reference" && from < 0 ? "keep" : (keptBy?.reason ?? "unreferenced");
    const outputIndex = (output && emitted.get(output)?.index) ?? -1;
    return {
      file: fileIndex.get(file) ?? 0,
      name,
      output: outputIndex,
      address,
      size,
      reason,
      symbol: keptBy?.symbol ?? "",
      from,
    };
  });
  return { regions, files: objects.map(({ name, runtime }) => ({ name, runtime })), sections };
}
