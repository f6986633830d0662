// The effect on a State of each instruction that does not transfer control.
import { hasImmediate, imm22, op, rd, rs1, rs2, simm13 } from "../../isa/fields.js";
import type { Instruction } from "../../isa/instructions.js";
import { G0 } from "../../isa/registers.js";
import type { CodeImage } from "../code-image.js";
import { CARRY_SET, NEGATED, assume } from "./conditions.js";
import type { State } from "./state.js";
import * as values from "./value.js";
import { UNKNOWN, type Value, is } from "./value.js";

/** What a store showed about the routine. */
export interface StoreObserver {
  storedOnStack(address: values.StackAddress): void;
  /** The return address went to memory other than the routine's frame, as in `setjmp`. */
  storedReturnAddress(): void;
}

function secondOperand(state: State, word: number): Value {
  return hasImmediate(word) ? simm13(word) >>> 0 : state.get(rs2(word));
}

/** The address of a load, store or jump, or the result of `save` or `restore`. */
export function sumOfOperands(state: State, word: number): Value {
  return values.add(state.get(rs1(word)), secondOperand(state, word));
}

function carry({ comparison }: State): Value {
  if (comparison && assume(comparison, CARRY_SET) === undefined) return 0;
  if (comparison && assume(comparison, CARRY_SET | NEGATED) === undefined) return 1;
  return values.range(0, 1, 1);
}

function bitwise(a: Value, b: Value, operation: (a: number, b: number) => number): Value {
  if (a === 0 || b === 0) return a === 0 ? b : a;
  return values.fold(a, b, operation) ?? UNKNOWN;
}

const not = (value: Value): Value => values.fold(value, 0, (x) => ~x) ?? UNKNOWN;

function compute(operation: string, a: Value, b: Value, state: State): Value {
  switch (operation) {
    case "add":
      return values.add(a, b);
    case "sub":
      return values.subtract(a, b);
    case "addx":
      return values.add(values.add(a, b), carry(state));
    case "subx":
      return values.subtract(values.subtract(a, b), carry(state));
    case "and":
      return values.and(a, b);
    case "andn":
      return values.and(a, not(b));
    case "or":
      return bitwise(a, b, (x, y) => x | y);
    case "xor":
      return bitwise(a, b, (x, y) => x ^ y);
    case "xnor":
      return bitwise(a, not(b), (x, y) => x ^ y);
    case "sll":
      return typeof b === "number" ? values.shiftLeft(a, b & 31) : UNKNOWN;
    case "srl":
    case "sra":
      return typeof b === "number" ? values.shiftRight(a, b & 31, operation === "sra") : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

const LOGICAL = new Set(["and", "andn", "or", "orn", "xor", "xnor"]);

function arithmetic(state: State, word: number, { name, setsIcc }: Instruction): void {
  const [a, b] = [state.get(rs1(word)), secondOperand(state, word)];
  const operation = setsIcc ? name.slice(0, -"cc".length) : name;
  const result = compute(operation, a, b, state);
  if (!is(result, "stack") && rd(word) !== G0) [a, b].forEach((operand) => state.escape(operand));
  if (name === "subcc") state.comparison = { left: a, right: b, register: rs1(word), zeroOnly: false };
  state.set(rd(word), result);
  if (setsIcc && name !== "subcc") {
    state.comparison = { left: result, right: 0, register: rd(word), zeroOnly: !LOGICAL.has(operation) };
  }
}

function loadInteger(state: State, address: Value, size: number, signed: boolean, code: CodeImage): Value {
  const constants = values.constantsOf(address)?.map((each) => code.loaded(each, size));
  const spare = 32 - 8 * size;
  if (constants?.every((each) => each !== undefined)) {
    return values.oneOf(signed ? constants.map((each) => ((each << spare) >> spare) >>> 0) : constants);
  }
  if (size < 4) return values.shiftRight(UNKNOWN, spare, signed);
  if (is(address, "stack") && address.precision === "exact") return state.loadSlot(address.offset);
  if (is(address, "range") && (address.table || values.isBounded(address))) {
    return { kind: "element", addresses: address };
  }
  return UNKNOWN;
}

function movesIntegers({ operands }: Instruction): boolean {
  return operands.includes("rd") || operands.includes("rdPair");
}

function load(state: State, word: number, instruction: Instruction, code: CodeImage): void {
  if (!movesIntegers(instruction)) return;
  const { name, size = 4, privileged } = instruction;
  const address = privileged ? UNKNOWN : sumOfOperands(state, word);
  if (size < 8) return state.set(rd(word), loadInteger(state, address, size, name.startsWith("lds"), code));
  state.set(rd(word) & ~1, loadInteger(state, address, 4, false, code));
  state.set(rd(word) | 1, loadInteger(state, values.add(address, 4), 4, false, code));
}

function store(state: State, word: number, instruction: Instruction, observer: StoreObserver): void {
  const { size = 4 } = instruction;
  const address = sumOfOperands(state, word);
  const registers = size === 8 ? [rd(word) & ~1, rd(word) | 1] : [rd(word)];
  registers.forEach((register, index) => {
    const value = size >= 4 && movesIntegers(instruction) ? state.get(register) : UNKNOWN;
    state.escape(value);
    if (!is(address, "stack")) {
      if (is(value, "return")) observer.storedReturnAddress();
    } else if (address.precision === "exact") {
      const offset = (address.offset & ~3) + 4 * index;
      state.storeSlot(offset, value);
      observer.storedOnStack({ ...address, offset });
    } else {
      state.escape(address);
    }
  });
}

export function execute(
  state: State,
  word: number,
  instruction: Instruction | undefined,
  code: CodeImage,
  observer: StoreObserver,
): void {
  switch (instruction?.category) {
    case "arithmetic":
      if (op(word) === 0) return state.set(rd(word), (imm22(word) << 10) >>> 0);
      return arithmetic(state, word, instruction);
    case "load":
      return load(state, word, instruction, code);
    case "store":
      return store(state, word, instruction, observer);
    case "atomic":
      store(state, word, instruction, observer);
      return state.set(rd(word), UNKNOWN);
    case "window": {
      const result = sumOfOperands(state, word);
      if (instruction.name === "save") state.save();
      else state.restore();
      return state.set(rd(word), result);
    }
    case "state":
      if (instruction.mnemonic === "rd") state.set(rd(word), UNKNOWN);
      else if (instruction.name === "wrpsr") state.comparison = undefined;
      return;
    case "trap":
      return state.forgetAcrossTrap();
    case undefined:
      // Not V7, but a handler may emulate it, as some do the V8 multiplies.
      state.comparison = undefined;
      return state.set(rd(word), UNKNOWN);
  }
}
