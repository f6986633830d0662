// The fields that hold a value, in an instruction or as data: what fits, and how the linker fills one.
import {
  R_SPARC_13,
  R_SPARC_16,
  R_SPARC_22,
  R_SPARC_32,
  R_SPARC_64,
  R_SPARC_8,
  R_SPARC_UA16,
  R_SPARC_UA32,
  R_SPARC_UA64,
  R_SPARC_WDISP22,
  R_SPARC_WDISP30,
} from "../elf/relocations.js";
import { OPERANDS, type Range } from "../isa/operands.js";
import { type Integer, showInteger } from "./expressions/integer.js";
import type { Reporter } from "./source/reporter.js";
import type { Place } from "./source/source.js";

export interface Field extends Range {
  /** A marker is a relocation that changes no bytes here. */
  kind: "data" | "immediate" | "displacement" | "marker";
  /** For messages. */
  name: string;
  /** Bytes of the datum or instruction. */
  size: number;
  bits: number;
  shift: number;
  /** Absent if the value must be known to the assembler. */
  relocation: number | undefined;
  /** A value outside the range is an error, unless it is within this wider one. */
  tolerated: number;
  help: string | undefined;
}

function field(kind: Field["kind"], name: string, bits: number, range: Range, rest: Partial<Field>): Field {
  const { min, max } = range;
  return {
    kind,
    name,
    size: 4,
    bits,
    shift: 0,
    min,
    max,
    relocation: undefined,
    tolerated: 0,
    help: undefined,
    ...rest,
  };
}

function data(size: number, relocation?: number): Field {
  const bits = size * 8;
  const name = size === 1 ? "a byte" : `${size} bytes`;
  return field(
    "data",
    name,
    bits,
    { min: -(2 ** (bits - 1)), max: 2 ** bits - 1 },
    { size, relocation, tolerated: Infinity },
  );
}

export const DATA = {
  1: data(1, R_SPARC_8),
  2: data(2, R_SPARC_16),
  4: data(4, R_SPARC_32),
  8: data(8, R_SPARC_64),
  16: data(16),
};

export const UNALIGNED_DATA = {
  2: data(2, R_SPARC_UA16),
  4: data(4, R_SPARC_UA32),
  8: data(8, R_SPARC_UA64),
};

export const SIMM13 = field("immediate", "a signed 13-bit field", 13, OPERANDS.simm13, {
  relocation: R_SPARC_13,
  help: "put the value in a register with 'set' first",
});

/** GNU as accepts any 13 bits. In a mask that can be what was meant; in a sum or an address it never is. */
export const MASK13: Field = { ...SIMM13, tolerated: 0x1fff };

export const SHIFT_COUNT = field("immediate", "a shift count", 13, OPERANDS.count, {
  relocation: R_SPARC_13,
});

export const IMM22 = field("immediate", "a 22-bit field", 22, OPERANDS.imm22, {
  relocation: R_SPARC_22,
  help: "to load the top 22 bits of a value, write %hi(value)",
});

export const ASI = field("immediate", "an address space number", 8, { min: 0, max: 255 }, { shift: 5 });

export const COPROCESSOR_OPCODE = field("immediate", "a coprocessor opcode", 9, OPERANDS.opc, { shift: 5 });

export const DISP22 = field(
  "displacement",
  "a branch",
  22,
  { min: -(2 ** 23), max: 2 ** 23 - 4 },
  {
    relocation: R_SPARC_WDISP22,
    help: "'call' and 'jmp' reach any address",
  },
);

export const DISP30 = field(
  "displacement",
  "a call",
  30,
  { min: -(2 ** 31), max: 2 ** 31 - 4 },
  {
    relocation: R_SPARC_WDISP30,
  },
);

export function marker(relocation?: number): Field {
  return field("marker", "a relocation", 0, { min: 0, max: 0 }, { relocation });
}

/** Sixteen hexadecimal digits of ones are -1, and so are eight in a signed field of an instruction. */
function asSigned({ kind, min }: Field, value: Integer): Integer {
  if (kind === "immediate" && min < 0 && value >= 2 ** 31 && value < 2 ** 32) return Number(value) | 0;
  return typeof value === "bigint" && value >> 64n === 0n ? BigInt.asIntN(64, value) : value;
}

export function fits(field: Field, value: Integer): boolean {
  if (value >= field.min && value <= field.max) return true;
  const signed = asSigned(field, value);
  // GNU as takes a datum whose negation fits, as in `.byte ~0x80`.
  return signed >= (field.kind === "data" ? -field.max : field.min) && signed <= field.max;
}

export function reportMisfit(reporter: Reporter, field: Field, value: Integer, place: Place): void {
  const { name, min, max, bits, tolerated, help } = field;
  const signed = asSigned(field, value);
  const range = bits > 32 ? "" : `, which holds ${min} to ${max}`;
  const message = `${showInteger(value)} does not fit in ${name}${range}`;
  if (signed > tolerated || signed < -tolerated - 1 || tolerated === 0)
    reporter.error(place, message, { help });
  else {
    const kept = (field.kind === "data" ? BigInt.asUintN : BigInt.asIntN)(bits, BigInt(value));
    reporter.warning(place, `${message}; it becomes ${showInteger(kept)}`, { help });
  }
}

/** The bits of an instruction that hold a value. */
export function fieldBits({ bits, shift }: Field, value: number): number {
  return (value & ((1 << bits) - 1)) << shift;
}
