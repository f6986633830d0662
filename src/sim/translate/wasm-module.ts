/** Wraps functions in a WebAssembly module. Everything it imports comes from the module `host`. */
import { type Code, type Locals, type ValueType, encode, unsigned } from "./wasm.js";

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

export interface WasmFunction {
  /** It is exported under this name. */
  readonly name: string;
  /** An index into `types`. */
  readonly type: number;
  readonly locals: Locals;
  readonly body: Code;
}

interface ModuleParts {
  readonly types: readonly Signature[];
  /** They come first in the numbering of functions. `memory` is always imported. */
  readonly imports: readonly { readonly name: string; readonly type: number }[];
  readonly importsTable: boolean;
  readonly functions: readonly WasmFunction[];
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 };
const EXTERNAL = { function: 0, table: 1, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
/** Limits with a minimum of 0 and no maximum. */
const ANY_SIZE = [0, 0];
/** A hint's length, and its value for "not taken". */
const NOT_TAKEN = [1, 0];

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const vector = (items: readonly number[][]): number[] => unsigned(items.length).concat(...items);
const name = (text: string): number[] => sized(Array.from(text, (character) => character.charCodeAt(0)));
const section = (id: number, bytes: readonly number[]): number[] => [id].concat(sized(bytes));

export function buildModule({ types, imports, importsTable, functions }: ModuleParts): WebAssembly.Module {
  const imported = (field: string, ...description: number[]): number[] => [
    ...name("host"),
    ...name(field),
    ...description,
  ];
  const bodies = functions.map(({ locals, body }) => {
    const bytes = vector(locals.types.map((type) => [1, type]));
    return { bytes, unlikely: encode(body, bytes) };
  });
  const hints = bodies.map(({ unlikely }, index) =>
    [imports.length + index].concat(vector(unlikely.map((offset) => unsigned(offset).concat(NOT_TAKEN)))),
  );
  const bytes = HEADER.concat(
    section(
      SECTION.type,
      vector(types.map((type) => [FUNCTION_TYPE, ...sized(type.parameters), ...sized(type.results)])),
    ),
    section(
      SECTION.import,
      vector([
        imported("memory", EXTERNAL.memory, ...ANY_SIZE),
        ...(importsTable ? [imported("table", EXTERNAL.table, FUNCTION_REFERENCE, ...ANY_SIZE)] : []),
        ...imports.map((entry) => imported(entry.name, EXTERNAL.function, entry.type)),
      ]),
    ),
    section(SECTION.function, vector(functions.map(({ type }) => [type]))),
    section(
      SECTION.export,
      vector(
        functions.map((entry, index) => [...name(entry.name), EXTERNAL.function, imports.length + index]),
      ),
    ),
    section(SECTION.custom, name("metadata.code.branch_hint").concat(vector(hints))),
    section(SECTION.code, vector(bodies.map((body) => sized(body.bytes)))),
  );
  return new WebAssembly.Module(new Uint8Array(bytes));
}
