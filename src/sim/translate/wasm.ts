/**
 * The part of WebAssembly that the translator writes. Code is a tree of bytes, built by functions
 * that read as expressions: `i32.add(a, 4)` is the code of `a`, the constant 4, and `i32.add`.
 */

/** What a branch names. `encode` turns it into a nesting depth. */
export type Label = symbol;
type Item = number | Label | Code | { readonly opens: Label };
export type Code = readonly Item[];
/** A number stands for a 32-bit constant. */
export type Operand = Code | number;

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export type ValueType = typeof I32 | typeof I64 | typeof F32 | typeof F64;

const NO_RESULT = 0x40;
const END_OPCODE = 0x0b;
/** Items that are no bytes: the end of a scope, and a hint that the next branch is rarely taken. */
const CLOSE = -1;
const UNLIKELY = -2;

export function unsigned(value: number): number[] {
  const bytes = [];
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

export function int(value: number): Code {
  const bytes = [0x41];
  for (value |= 0; value < -0x40 || value >= 0x40; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value & 0x7f);
  return bytes;
}

export function long(value: bigint): Code {
  const bytes = [0x42];
  for (value = BigInt.asIntN(64, value); value < -0x40n || value >= 0x40n; value >>= 7n) {
    bytes.push(Number(value & 0x7fn) | 0x80);
  }
  bytes.push(Number(value & 0x7fn));
  return bytes;
}

export function code(operand: Operand): Code {
  return typeof operand === "number" ? int(operand) : operand;
}

const unary =
  (opcode: number) =>
  (a: Operand): Code => [code(a), opcode];
const binary =
  (opcode: number) =>
  (a: Operand, b: Operand): Code => [code(a), code(b), opcode];
/** Accesses the byte at `offset` plus `index`. */
const load =
  (opcode: number) =>
  (offset: number, index: Operand = 0): Code => [code(index), opcode, 0, unsigned(offset)];
const store =
  (opcode: number) =>
  (offset: number, value: Operand, index: Operand = 0): Code => [
    code(index),
    code(value),
    opcode,
    0,
    unsigned(offset),
  ];

export const i32 = {
  ...{ load: load(0x28), load8s: load(0x2c), load8u: load(0x2d), load16s: load(0x2e), load16u: load(0x2f) },
  ...{ store: store(0x36), store8: store(0x3a), store16: store(0x3b) },
  ...{ eqz: unary(0x45), eq: binary(0x46), ne: binary(0x47), lt: binary(0x48), ltu: binary(0x49) },
  ...{ gtu: binary(0x4b), le: binary(0x4c), leu: binary(0x4d), geu: binary(0x4f) },
  ...{ add: binary(0x6a), sub: binary(0x6b), mul: binary(0x6c), and: binary(0x71), or: binary(0x72) },
  ...{ xor: binary(0x73), shl: binary(0x74), sar: binary(0x75), shr: binary(0x76) },
  ...{ wrap: unary(0xa7), bitsOf: unary(0xbc) },
};

export const i64 = {
  ...{ load: load(0x29), store: store(0x37), eqz: unary(0x50), eq: binary(0x51), ne: binary(0x52) },
  ...{ ge: binary(0x59), ctz: unary(0x7a), add: binary(0x7c), or: binary(0x84), xor: binary(0x85) },
  ...{ shl: binary(0x86), shr: binary(0x88), rotl: binary(0x89), extend: unary(0xad), bitsOf: unary(0xbd) },
};

export const f32 = {
  constant: (value: number): Code => [0x43, ...new Uint8Array(Float32Array.of(value).buffer)],
  ...{ load: load(0x2a), store: store(0x38), eq: binary(0x5b), ne: binary(0x5c), lt: binary(0x5d) },
  ...{ gt: binary(0x5e), abs: unary(0x8b), sqrt: unary(0x91), add: binary(0x92), sub: binary(0x93) },
  ...{ mul: binary(0x94), div: binary(0x95), fromInteger: unary(0xb2), fromOther: unary(0xb6) },
  ...{ fromBits: unary(0xbe), truncate: unary(0xa8) },
};

export const f64: typeof f32 = {
  constant: (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  ...{ load: load(0x2b), store: store(0x39), eq: binary(0x61), ne: binary(0x62), lt: binary(0x63) },
  ...{ gt: binary(0x64), abs: unary(0x99), sqrt: unary(0x9f), add: binary(0xa0), sub: binary(0xa1) },
  ...{ mul: binary(0xa2), div: binary(0xa3), fromInteger: unary(0xb7), fromOther: unary(0xbb) },
  ...{ fromBits: unary(0xbf), truncate: unary(0xaa) },
};

export const select = (condition: Operand, then: Operand, otherwise: Operand): Code => [
  code(then),
  code(otherwise),
  code(condition),
  0x1b,
];

export class Local {
  readonly get: Code;

  constructor(private readonly index: number) {
    this.get = [0x20, ...unsigned(index)];
  }

  /** With no value, it takes the one on the stack. */
  set(value: Operand = []): Code {
    return [code(value), 0x21, unsigned(this.index)];
  }
}

/** The locals of a function, after its parameters. */
export class Locals {
  readonly types: ValueType[] = [];

  constructor(private readonly parameterCount: number) {}

  add(type: ValueType): Local {
    return new Local(this.parameterCount + this.types.push(type) - 1);
  }
}

/** These three open a scope, and `END` closes it. A branch to a block goes to its end. */
export const openBlock = (label: Label, result: number = NO_RESULT): Code => [0x02, result, { opens: label }];
export const openLoop = (label: Label): Code => [0x03, NO_RESULT, { opens: label }];
const ANONYMOUS: Label = Symbol();
const openIf: Code = [0x04, NO_RESULT, { opens: ANONYMOUS }];
export const END: Code = [CLOSE];

export const when = (condition: Code, ...body: Code[]): Code => [condition, openIf, body, END];
export const whenRarely = (condition: Code, ...body: Code[]): Code => [
  condition,
  UNLIKELY,
  openIf,
  body,
  END,
];
export const either = (condition: Code, then: Code, otherwise: Code): Code => [
  condition,
  openIf,
  then,
  0x05,
  otherwise,
  END,
];
export const branch = (label: Label): Code => [0x0c, label];
export const branchRarely = (label: Label, condition: Code): Code => [condition, UNLIKELY, 0x0d, label];
export const branchTable = (index: Code, labels: readonly Label[], otherwise: Label): Code => [
  index,
  0x0e,
  unsigned(labels.length),
  labels,
  otherwise,
];
export const DROP: Code = [0x1a];
export const UNREACHABLE: Code = [0x00];

export const returns = (...values: Code[]): Code => [values, 0x0f];
export const call = (index: number, ...values: Operand[]): Code => [values.map(code), 0x10, index];
export const tailCall = (index: number, ...values: Operand[]): Code => [values.map(code), 0x12, index];
/** These call through table 0 a function of type 0. */
export const callSlot = (slot: Code, ...values: Operand[]): Code => [values.map(code), slot, 0x11, 0, 0];
export const tailCallSlot = (slot: Code, ...values: Operand[]): Code => [values.map(code), slot, 0x13, 0, 0];

/** Appends the bytes of `body` to `bytes`, and returns the offsets of its unlikely branches. */
export function encode(body: Code, bytes: number[]): number[] {
  const unlikely: number[] = [];
  const scopes: Label[] = [];
  const visit = (items: Code): void => {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item === "number") {
        if (item >= 0) bytes.push(item);
        else if (item === UNLIKELY) unlikely.push(bytes.length);
        else if (scopes.pop()) bytes.push(END_OPCODE);
      } else if (Array.isArray(item)) visit(item);
      else if (typeof item === "symbol")
        bytes.push(...unsigned(scopes.length - 1 - scopes.lastIndexOf(item)));
      else if ("opens" in item) scopes.push(item.opens);
    }
  };
  visit(body);
  bytes.push(END_OPCODE);
  return unlikely;
}
