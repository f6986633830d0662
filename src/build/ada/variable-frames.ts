/**
 * `Put_Line ("n =" & N'Image)` builds its string on the stack, at a size that the machine code does not show.
 * Left at that, hardly an Ada task would have a stack bound. So the compiler is asked which objects of each
 * routine are dynamic, and where their sizes have a limit, the stack analysis is told.
 */

import { alignUp } from "../../base/bytes.js";
import { type StringObject, StringLengths } from "./string-lengths.js";

const ROUTINE = /^node: \{ title: "(?:[^"]*:)?([^":]+)" label: "[^"]*dynamic objects(\\n [^"]*)"/gm;
const OBJECT = /\\n (\S+) (?:[^\\]*\/)?([^\\/:]+)\.ad[bs]:/g;
const START_OR_ALLOCATION = /^([a-z_][\w.]*):$|^\t ?sub\t%sp, %\w+, %sp/gim;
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
      .map(({ length }) => alignUp(length, STACK_ALIGNMENT));
    const total = sizes.reduce((sum, size) => sum + size);
    bySubprogram.set(inner.subprogram, Math.max(total, bySubprogram.get(inner.subprogram) ?? 0));
  }
  return [...bySubprogram.values()].reduce((sum, size) => sum + size);
}

/** The most bytes in each routine's dynamic objects, where all of them have a limit. */
function boundsOfRoutines(callGraph: string, expanded: string, fileStem: string): Map<string, number> {
  const bounds = new Map<string, number>();
  let lengths: StringLengths | undefined;
  for (const [, routine, list] of callGraph.matchAll(ROUTINE)) {
    const entries = [...list.matchAll(OBJECT)];
    // An object from another file is not in this expanded code, though its name may be.
    const listed = list.split("\\n").length - 1;
    if (entries.filter(([, , file]) => file === fileStem).length < listed) continue;
    const known = (lengths ??= new StringLengths(expanded));
    const objects = [...new Set(entries.map(([, name]) => name))].map((name) => known.objectsNamed(name));
    if (objects.every((found) => found.length > 0 && found.every(({ length }) => length < Infinity))) {
      bounds.set(routine, mostAtOnce(objects.flat()));
    }
  }
  return bounds;
}

/**
 * Annotates a unit's assembly, from its -fcallgraph-info=da and its expanded code. The analysis wants a note
 * for each allocation: the whole bound is stated at the routine's start, and each of them adds nothing.
 */
export function annotateVariableFrames(
  assembly: string,
  callGraph: string,
  expanded: string,
  fileStem: string,
): string {
  const bounds = boundsOfRoutines(callGraph, expanded, fileStem);
  if (bounds.size === 0) return assembly;
  let bound: number | undefined;
  const annotated = assembly.replace(START_OR_ALLOCATION, (text, routine: string | undefined) => {
    if (routine !== undefined) bound = bounds.get(routine);
    if (bound === undefined) return text;
    return routine === undefined ? `\tstack_variable 0\n${text}` : `${text}\n\tstack_variable ${bound}`;
  });
  return `\t.include "stack-bounds.inc"\n${annotated}`;
}
