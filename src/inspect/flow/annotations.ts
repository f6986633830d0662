// Reads the records that rts-sources/include/stack-bounds.inc describes.
import { readWord } from "../../base/bytes.js";
import { fail } from "../../base/diagnostics.js";
import { groupBy } from "../../base/group.js";
import type { ElfFile } from "../../elf/model.js";

const SECTION = ".erc32.stack_bounds";
const VERSION = 1;
const RECORD_SIZE = 12;
const KIND = { calls: 1, variable: 2, recursion: 3, bound: 4, boundWithoutReturn: 5 };

/** What the sources say about their stack use, by address. */
export interface Annotations {
  /** The targets of the next indirect call. */
  calls: Map<number, number[]>;
  /** Bytes in the variable part of the frame. */
  variable: Map<number, number>;
  /** How many calls of a routine can be on a stack. */
  recursion: Map<number, number>;
  /** Routines whose code is not read. */
  bounds: Map<number, { bytes: number; returns: boolean }>;
}

function addRecord(into: Annotations, kind: number, address: number, operand: number): void {
  // Where annotations disagree, the larger one is the safe one.
  switch (kind) {
    case KIND.calls: {
      const targets = into.calls.get(address) ?? [];
      if (operand !== 0) targets.push(operand);
      into.calls.set(address, targets);
      break;
    }
    case KIND.variable:
      into.variable.set(address, operand + (into.variable.get(address) ?? 0));
      break;
    case KIND.recursion:
      into.recursion.set(address, Math.max(operand, into.recursion.get(address) ?? 1));
      break;
    case KIND.bound:
    case KIND.boundWithoutReturn: {
      const { bytes, returns } = into.bounds.get(address) ?? { bytes: 0, returns: false };
      into.bounds.set(address, { bytes: Math.max(operand, bytes), returns: returns || kind === KIND.bound });
      break;
    }
    default:
      fail(`the section ${SECTION} is damaged: it has a record of kind ${kind}`);
  }
}

/** GCC splits and specialises `walk` into `walk.part.0` and the like, which share its depth. */
function extendToClones(recursion: Map<number, number>, image: ElfFile): void {
  const functions = image.symbols.filter(({ type }) => type === "function");
  const originals = groupBy(functions, ({ name }) => name);
  for (const { name, value } of functions) {
    const original = /^(.+?)\.(?:part|constprop|isra)\.\d/.exec(name)?.[1];
    // With two static functions of that name, there is no telling whose clone this is.
    const [only, another] = originals.get(original ?? "") ?? [];
    const depth = only && !another ? recursion.get(only.value) : undefined;
    if (depth !== undefined) recursion.set(value, depth);
  }
}

export function readAnnotations(image: ElfFile): Annotations {
  const annotations: Annotations = {
    calls: new Map(),
    variable: new Map(),
    recursion: new Map(),
    bounds: new Map(),
  };
  for (const { name, data } of image.sections) {
    if (name !== SECTION) continue;
    for (let at = 0; at < data.length; at += RECORD_SIZE) {
      const head = readWord(data, at);
      if (head >>> 16 > VERSION) {
        fail(`a stack annotation has version ${head >>> 16}, but this release reads version ${VERSION}`, {
          help: "upgrade erc32-toolchain, or build the image again",
        });
      }
      if (at + RECORD_SIZE > data.length) fail(`the section ${SECTION} is damaged: it ends inside a record`);
      // The linker puts 0 for code that it has removed.
      const address = readWord(data, at + 4);
      if (address !== 0) addRecord(annotations, head & 0xffff, address, readWord(data, at + 8));
    }
  }
  if (annotations.recursion.size > 0) extendToClones(annotations.recursion, image);
  return annotations;
}
