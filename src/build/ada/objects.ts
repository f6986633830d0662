/** Finds a program's tasks, protected objects and suspension objects, wherever they lie in its variables. */

import { readWord } from "../../base/bytes.js";
import type { ElfFile } from "../../elf/model.js";
import { type Die, readAdaUnits } from "./debug-info.js";

export interface AdaObject {
  kind: "task" | "protected" | "suspension";
  /** As the compiler encodes it, with any indices and components: `pkg__pool(2).worker`. */
  name: string;
  /** Where the kernel's descriptor is. */
  descriptor: number;
  stack?: { base: number; size: number };
}

const TAG = { array: 0x01, enumeration: 0x04, member: 0x0d, structure: 0x13, subrange: 0x21, variable: 0x34 };
/** typedef, const, volatile and atomic */
const WRAPPER_TAGS = [0x16, 0x26, 0x35, 0x47];
const AT = {
  location: 0x02,
  name: 0x03,
  byteSize: 0x0b,
  constant: 0x1c,
  lowerBound: 0x22,
  upperBound: 0x2f,
  memberOffset: 0x38,
  specification: 0x47,
  type: 0x49,
};
const DW_OP_ADDR = 0x03;
const SUSPENSION_TYPE = "ada__synchronous_task_control__suspension_object";

/** Undefined also where the value is an expression, as for a size that depends on a discriminant. */
function numberAt(die: Die, attribute: number): number | undefined {
  const value = die.values.get(attribute);
  return typeof value === "number" ? value : undefined;
}

function nameOf(die: Die): string {
  return String(die.values.get(AT.name) ?? "");
}

function typeOf(die: Die): Die | undefined {
  const type = die.links.get(AT.type);
  return type && WRAPPER_TAGS.includes(type.tag) ? typeOf(type) : type;
}

function boundsOf(dimension: Die): [first: number, last: number] {
  return [numberAt(dimension, AT.lowerBound) ?? 1, numberAt(dimension, AT.upperBound) ?? NaN];
}

/** NaN if it is not static. */
function sizeOf(type: Die | undefined): number {
  if (type?.tag !== TAG.array) return (type && numberAt(type, AT.byteSize)) ?? NaN;
  const lengths = type.children.map(boundsOf).map(([first, last]) => last - first + 1);
  return lengths.reduce((size, length) => size * length, sizeOf(typeOf(type)));
}

function indexName(dimension: Die, value: number): string {
  let type = typeOf(dimension);
  while (type?.tag === TAG.subrange) type = typeOf(type);
  const literals = type?.tag === TAG.enumeration ? type.children : [];
  const literal = literals.find((candidate) => numberAt(candidate, AT.constant) === value);
  return literal ? nameOf(literal).replace(/.*__/, "") : String(value);
}

/** Every index of an array, in the order of its components. */
function indicesOf(array: Die): string[] {
  let indices: string[][] = [[]];
  for (const dimension of array.children) {
    const [first, last] = boundsOf(dimension);
    const names = Array.from({ length: last - first + 1 }, (_, at) => indexName(dimension, first + at));
    indices = indices.flatMap((outer) => names.map((name) => [...outer, name]));
  }
  return indices.map((index) => `(${index.join(",")})`);
}

function inside(objects: AdaObject[], prefix: string, offset: number): AdaObject[] {
  return objects.map(({ kind, name, descriptor, stack }) => ({
    kind,
    name: prefix + name,
    descriptor: descriptor + offset,
    stack: stack && { base: stack.base + offset, size: stack.size },
  }));
}

function objectsInRecord(record: Die): AdaObject[] {
  if (nameOf(record) === SUSPENSION_TYPE) return [{ kind: "suspension", name: "", descriptor: 0 }];
  const members = record.children
    .filter((child) => child.tag === TAG.member)
    .map((member) => ({ name: nameOf(member), offset: numberAt(member, AT.memberOffset) ?? NaN, member }))
    .filter(({ offset }) => offset >= 0);
  return members.flatMap(({ name, offset, member }): AdaObject[] => {
    if (name === "_object") return [{ kind: "protected", name: "", descriptor: offset }];
    if (name !== "_atcb")
      return inside(objectsIn(typeOf(member)), name === "_parent" ? "" : `.${name}`, offset);
    // The stack's own type may depend on a discriminant, so its size is the room that it takes.
    const base = members.find((other) => other.name === "_stack")?.offset ?? NaN;
    const end = Math.min(sizeOf(record), ...members.map((other) => other.offset).filter((at) => at > base));
    const stack = end > base ? { base, size: end - base } : undefined;
    return [{ kind: "task", name: "", descriptor: offset, stack }];
  });
}

/** Names and addresses are relative to a variable of this type. */
function objectsIn(type: Die | undefined): AdaObject[] {
  if (type?.tag === TAG.structure) return objectsInRecord(type);
  if (type?.tag !== TAG.array) return [];
  const inComponent = objectsIn(typeOf(type));
  if (inComponent.length === 0 || !(sizeOf(type) > 0)) return [];
  const stride = sizeOf(typeOf(type));
  return indicesOf(type).flatMap((index, at) => inside(inComponent, index, at * stride));
}

/** Ravenscar allows them only at library level, so only variables at the top of a unit are searched. */
export function findObjects(image: ElfFile): AdaObject[] {
  const variables = readAdaUnits(image).flatMap((unit) =>
    unit.children.filter((die) => die.tag === TAG.variable),
  );
  return variables.flatMap((variable) => {
    const location = variable.values.get(AT.location);
    if (!(location instanceof Uint8Array) || location.length !== 5 || location[0] !== DW_OP_ADDR) return [];
    const declaration = variable.links.get(AT.specification) ?? variable;
    const address = readWord(location, 1);
    // A variable that the linker removed is at 0.
    return address === 0 ? [] : inside(objectsIn(typeOf(declaration)), nameOf(declaration), address);
  });
}
