/**
 * `Put_Line ("n =" & N'Image)` builds its string on the stack, at a size that the machine code does not show.
 * Left at that, hardly an Ada task would have a stack bound. So the compiler is asked which objects of each
 * routine are dynamic, and where their sizes have a limit, the stack analysis is told.
 */

import { alignUp } from "../../base/bytes.js";
import { type StringObject, StringLengths } from "./string-lengths.js";

const ROUTINE = /^node: \{ title: "(?:[^"]*:)?([^":]+)" label: "[^"]*dynamic objects(\\n [^"]*)"/gm;
const OBJECT = /\\n (\S+) (?:[^\\]*\/)?([^\\/:]+)\.ad[bs]:/g;
const STACK_ALIGNMENT = 8;

const encloses = (outer: StringObject, inner: StringObject): boolean =>
  outer.subprogram === inner.subprogram &&
  outer.blocks.every((block, depth) => inner.blocks[depth] === block);

/** Blocks that follow each other share their space. Subprograms that were inlined here may all be active at once. */
function mostAtOnce(objects: StringObject[]): number {
  const bySubprogram = new Map<number, number>();
  for (const inner of objects) {
    const sizes = objects
      .filter((outer) => encloses(outer, inner))
      .map(({ length }) => alignUp(length, STACK_ALIGNMENT) + STACK_ALIGNMENT);
    const total = sizes.reduce((sum, size) => sum + size);
    bySubprogram.set(inner.subprogram, Math.max(total, bySubprogram.get(inner.subprogram) ?? 0));
  }
  return [...bySubprogram.values()].reduce((sum, size) => sum + size);
}

/** Assembly that annotates a unit's routines, from its -fcallgraph-info=da and its expanded code. */
export function annotateVariableFrames(callGraph: string, expanded: string, fileStem: string): string {
  const routines = [...callGraph.matchAll(ROUTINE)];
  if (routines.length === 0) return "";
  const lengths = new StringLengths(expanded);
  const notes = routines.flatMap(([, routine, list]) => {
    const entries = [...list.matchAll(OBJECT)];
    // An object from another file is not in this expanded code, though its name may be.
    const own =
      entries.length === list.split("\\n").length - 1 && entries.every(([, , file]) => file === fileStem);
    const objects = [...new Set(entries.map(([, name]) => name))].map((name) => lengths.objectsNamed(name));
    const bounded = objects.every(
      (found) => found.length > 0 && found.every(({ length }) => length < Infinity),
    );
    return own && bounded ? [`\tada_variable_frame ${routine}, ${mostAtOnce(objects.flat())}\n`] : [];
  });
  return notes.length === 0 ? "" : `\t.include "ada.inc"\n${notes.join("")}`;
}
