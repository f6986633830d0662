import type { SourceSpan } from "../base/diagnostics.js";
import { hex } from "../base/units.js";
import { CodePlaces } from "../elf/code-places.js";
import type { Place } from "./stack/model.js";

/** Turns addresses into the places of the analysis's results. */
export class Places extends CodePlaces {
  name(address: number): string {
    return this.symbols.describe(address);
  }

  /** The instruction at `address`, which runs as a part of the routine at `routine`. */
  at(routine: number, address = routine): Place {
    return { function: this.name(routine), address, ...this.sourceAt(address) };
  }
}

export function spanOf({ file, line }: Place): SourceSpan | undefined {
  return file === undefined ? undefined : { file, line };
}

/** `main.c:12`, or without a line table the address. */
export function describePlace({ file, line, address }: Place): string {
  return file === undefined ? hex(address) : `${file}:${line}`;
}
