// What the `.cfi_` directives have said. frame-sections.ts writes it out once addresses are known.
import { fail } from "../../base/diagnostics.js";
import type { Value } from "../expressions/value.js";
import type { Position } from "../sections/section.js";
import { failAt } from "../source/reporter.js";
import type { Place } from "../source/source.js";

/** DWARF's call-frame opcodes. */
export const CFA = {
  advance1: 0x02,
  advance2: 0x03,
  advance4: 0x04,
  offsetExtended: 0x05,
  restoreExtended: 0x06,
  undefined: 0x07,
  sameValue: 0x08,
  register: 0x09,
  rememberState: 0x0a,
  restoreState: 0x0b,
  defineFrame: 0x0c,
  defineRegister: 0x0d,
  defineOffset: 0x0e,
  offsetSigned: 0x11,
  defineFrameSigned: 0x12,
  defineOffsetSigned: 0x13,
  valueOffset: 0x14,
  valueOffsetSigned: 0x15,
  windowSave: 0x2d,
  advance: 0x40,
  offset: 0x80,
  restore: 0xc0,
} as const;

export const CODE_ALIGNMENT = 4;
export const DATA_ALIGNMENT = -4;

/** The low three bits of a pointer's encoding give its size; one bit makes it relative to its own place. */
export const POINTER_SIZES = new Map<number, 2 | 4 | 8>([
  [0, 4],
  [2, 2],
  [3, 4],
  [4, 8],
]);
export const PC_RELATIVE = 0x10;
export const OMITTED = 0xff;

export interface Pointer {
  encoding: number;
  value: Value;
}

export interface FrameInstruction {
  position: Position;
  bytes: number[];
  shareable: boolean;
}

export interface Procedure {
  place: Place;
  start: Position;
  end: Position;
  instructions: FrameInstruction[];
  returnColumn: number;
  isSignalFrame: boolean;
  personality?: Pointer;
  languageData?: Pointer;
  /** Of the frame address from its register, at this point in the source. */
  offset: number;
  rememberedOffsets: number[];
}

export class CallFrames {
  readonly sectionNames = new Set([".eh_frame"]);
  readonly procedures: Procedure[] = [];
  open: Procedure | undefined;

  start(start: Position, place: Place, returnColumn: number): Procedure {
    const earlier = this.open;
    this.open = {
      place,
      start,
      end: start,
      instructions: [],
      returnColumn,
      isSignalFrame: false,
      offset: 0,
      rememberedOffsets: [],
    };
    if (!earlier) return this.open;
    return failAt(place, "the last procedure has no '.cfi_endproc'", {
      related: { message: "it starts here", place: earlier.place },
    });
  }

  current(): Procedure {
    return this.open ?? fail("there is no '.cfi_startproc' before this directive");
  }

  add(position: Position, bytes: Uint8Array, shareable: boolean): void {
    this.inOwnSection(position).instructions.push({ position, bytes: [...bytes], shareable });
  }

  end(position: Position): void {
    const procedure = this.inOwnSection(position);
    procedure.end = position;
    this.procedures.push(procedure);
    this.open = undefined;
  }

  private inOwnSection({ fragment }: Position): Procedure {
    const procedure = this.current();
    const { section } = procedure.start.fragment.subsection;
    if (fragment.subsection.section === section) return procedure;
    return fail(`the procedure started in ${section.name}, and must be described there`);
  }
}
