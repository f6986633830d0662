/** The instruction table of src/isa, in the form that the engines dispatch on. */
import { decode, isFpop } from "../../isa/decode.js";
import { CONDITION_ALWAYS, annuls, condition, rd } from "../../isa/fields.js";
import type { Instruction, InstructionName } from "../../isa/instructions.js";
import { STACK_POINTER } from "./state.js";

/** Instructions that the engines handle alike. */
export const enum Kind {
  Illegal,
  Sethi,
  Branch,
  FloatBranch,
  Call,
  Jump,
  ReturnFromTrap,
  TrapOnCondition,
  Arithmetic,
  Shift,
  Tagged,
  MultiplyStep,
  Save,
  Restore,
  ReadState,
  WriteState,
  Flush,
  Load,
  Store,
  Atomic,
  FloatLoad,
  FloatStore,
  LoadFsr,
  StoreFsr,
  StoreQueue,
  FloatOperation,
  Coprocessor,
}

/** The low four bits of `op3` in an arithmetic instruction. */
export const enum Alu {
  Add = 0,
  And = 1,
  Or = 2,
  Xor = 3,
  Subtract = 4,
  AndNot = 5,
  OrNot = 6,
  XorNot = 7,
  AddCarry = 8,
  SubtractCarry = 12,
}

/** The low two bits of `op3` in a shift. */
export const enum Shift {
  Left = 1,
  RightLogical = 2,
  RightArithmetic = 3,
}

/** The low two bits of `op3` in `rd` and `wr`. */
export const enum StateRegister {
  Y,
  Psr,
  Wim,
  Tbr,
}

export interface Opcode {
  readonly kind: Kind;
  /** Bytes that it loads or stores, or 0. */
  readonly size: 0 | 1 | 2 | 4 | 8;
  readonly signed: boolean;
  readonly setsIcc: boolean;
  readonly alternate: boolean;
  readonly privileged: boolean;
  readonly usesFpu: boolean;
}

const KIND_BY_NAME: Partial<Record<InstructionName, Kind>> = {
  ...{ sethi: Kind.Sethi, bicc: Kind.Branch, fbfcc: Kind.FloatBranch, call: Kind.Call, jmpl: Kind.Jump },
  ...{ rett: Kind.ReturnFromTrap, ticc: Kind.TrapOnCondition, iflush: Kind.Flush, unimp: Kind.Illegal },
  ...{ sll: Kind.Shift, srl: Kind.Shift, sra: Kind.Shift, mulscc: Kind.MultiplyStep },
  ...{ taddcc: Kind.Tagged, tsubcc: Kind.Tagged, taddcctv: Kind.Tagged, tsubcctv: Kind.Tagged },
  ...{ save: Kind.Save, restore: Kind.Restore },
  ...{ ldf: Kind.FloatLoad, lddf: Kind.FloatLoad, stf: Kind.FloatStore, stdf: Kind.FloatStore },
  ...{ ldfsr: Kind.LoadFsr, stfsr: Kind.StoreFsr, stdfq: Kind.StoreQueue },
};

function kindOf({ name, category, mnemonic, operands }: Instruction): Kind {
  const named = KIND_BY_NAME[name];
  if (named !== undefined) return named;
  if (category === "arithmetic") return Kind.Arithmetic;
  if (category === "state") return mnemonic === "rd" ? Kind.ReadState : Kind.WriteState;
  if (!operands.includes("rd") && !operands.includes("rdPair")) return Kind.Coprocessor;
  if (category === "atomic") return Kind.Atomic;
  return category === "load" ? Kind.Load : Kind.Store;
}

function describe(word: number): Opcode {
  const instruction = decode(word);
  const kind = isFpop(word) ? Kind.FloatOperation : instruction ? kindOf(instruction) : Kind.Illegal;
  return {
    kind,
    size: instruction?.size ?? 0,
    signed: /^lds[bh]/.test(instruction?.name ?? ""),
    setsIcc: instruction?.setsIcc ?? false,
    alternate: instruction?.operands.includes("alternate") ?? false,
    privileged: instruction?.privileged ?? false,
    usesFpu: kind === Kind.FloatBranch || (kind >= Kind.FloatLoad && kind <= Kind.FloatOperation),
  };
}

/** By the fields `op` and `op3`, whose top bits are `op2`. */
const OPCODES = Array.from({ length: 256 }, (_, key) => describe(((key >> 6) << 30) | ((key & 63) << 19)));

export function opcodeOf(word: number): Opcode {
  return OPCODES[((word >>> 24) & 0xc0) | ((word >>> 19) & 63)];
}

/** Whether the instruction computes a new %sp, which the stack range of `Hooks` then applies to. */
export function movesStack(word: number): boolean {
  const { kind } = opcodeOf(word);
  return rd(word) === STACK_POINTER && (kind === Kind.Arithmetic || kind === Kind.Save);
}

/** Whether a branch annuls its delay slot. `taken` is 1 or 0. */
export function annulsSlot(word: number, taken: number): boolean {
  return annuls(word) && (taken === 0 || condition(word) === CONDITION_ALWAYS);
}

/** What a load puts in its register, given the bytes that it read. */
export function extend({ signed, size }: Opcode, value: number): number {
  const unused = signed === true ? 32 - 8 * size : 0;
  return (value << unused) >> unused;
}
