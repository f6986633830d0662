import { type Diagnostic, collecting } from "../base/diagnostics.js";
import { type Board, makeBoard } from "../board/board.js";
import { recogniseIdleKernel } from "../debug/idle-kernel.js";
import { SECTION_UNDEFINED } from "../elf/model.js";
import { isElf, readElf } from "../elf/read.js";
import { loadProgram } from "../loader/load.js";
import { Machine } from "../sim/machine.js";

export interface LoadOptions {
  /** Overrides what the image records. */
  board?: Partial<Board>;
  engine?: "translator" | "interpreter";
  /** Takes the image as a raw binary that starts here. */
  address?: number;
}

export interface LoadResult {
  /** Ready to run; absent if there is an error. */
  machine?: Machine;
  /** Addresses by name. Where a global and a local symbol share a name, it is the global one's. */
  symbols: Map<string, number>;
  diagnostics: Diagnostic[];
}

const NAME = "the image";

/** Puts an image, in any format that `erc32 run` takes, on a new board. */
export function load(image: Uint8Array, { board, engine, address }: LoadOptions = {}): LoadResult {
  const diagnostics: Diagnostic[] = [];
  const symbols = new Map<string, number>();
  const machine = collecting(diagnostics, () => {
    const program = loadProgram(image, NAME, { address });
    const loaded = new Machine({ board: makeBoard(board, program.board), engine });
    loaded.load(program);
    const elf = isElf(image) ? readElf(image, NAME) : undefined;
    for (const { name, value, type, section, binding } of elf?.symbols ?? []) {
      if (name === "" || type === "file" || section === SECTION_UNDEFINED) continue;
      if (binding !== "local" || !symbols.has(name)) symbols.set(name, value);
    }
    if (elf) recogniseIdleKernel(loaded, elf, NAME);
    return loaded;
  });
  return { machine, symbols, diagnostics };
}
