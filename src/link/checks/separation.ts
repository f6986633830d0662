import { type Diagnostic, error } from "../../base/diagnostics.js";
import { definitionOf, inputsOf, type Link, outputsOf, type Position } from "../state.js";
import { firstErrors, type Places } from "./places.js";

/** NOCROSSREFS: sections that are never in memory together must not refer to each other. */
export function checkSeparations(link: Link, places: Places): Diagnostic[] {
  const crossings: { position: Position; symbol: string; from: string; to: string }[] = [];
  for (const { sections, onlyToFirst } of link.script.separations) {
    const barred = new Set(onlyToFirst ? sections.slice(0, 1) : sections);
    for (const output of outputsOf(link).filter(({ name }) => sections.includes(name))) {
      for (const section of inputsOf(output)) {
        for (const { symbol, offset } of section.relocations) {
          const definition = definitionOf(section.file, symbol);
          const target = definition?.section?.output;
          if (!target || target === output || !barred.has(target.name)) continue;
          crossings.push({
            position: { section, offset },
            symbol: definition.elf.name,
            from: output.name,
            to: target.name,
          });
        }
      }
    }
  }
  return firstErrors(crossings, "references break NOCROSSREFS", ({ position, symbol, from, to }) =>
    error(
      `'${from}' refers to ${symbol === "" ? "" : `'${symbol}' in `}'${to}' ${places.within(position)}, which NOCROSSREFS forbids`,
      {
        span: places.span(position, symbol),
      },
    ),
  );
}
