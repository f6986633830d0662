// Builds C and Ada programs in this process, and runs them.
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import type { BuildOptions } from "../../src/build/options.js";
import { programOf, recordedBoard } from "../../src/loader/elf-image.js";
import { readOccurrence } from "../../src/rts/last-chance.js";
import { LiveState } from "../../src/rts/live-state.js";
import { readSystem } from "../../src/rts/system.js";
import type { EngineName } from "../../src/sim/cpu/processor.js";
import type { Machine } from "../../src/sim/machine.js";
import { tools } from "../rts/harness/bundled.js";
import { scratchFolder } from "../support/files.js";

const { SymbolIndex, readElf, tryBuild } = tools;

// Not the user's own cache, but one that the test files share, so the Ada run time is compiled once.
process.env.ERC32_CACHE = join(tmpdir(), `erc32-test-cache-${userInfo().uid}`);

/** No test is busy for so long; one that is has hung. */
const BUSY_CYCLES = 100_000_000;

export class Built {
  readonly elf;
  readonly system;
  readonly symbols;

  constructor(
    readonly image: Uint8Array,
    readonly messages: string,
  ) {
    this.elf = readElf(image, "the image");
    const system = readSystem(this.elf);
    if (!system) throw new Error("the image has no run time");
    this.system = system;
    this.symbols = new SymbolIndex(this.elf);
  }

  /** Runs until the program halts, crashes or has nothing left to do. */
  run(prepare: (machine: Machine) => void = () => undefined, engine?: EngineName) {
    const machine = new tools.Machine({ board: recordedBoard(this.elf), engine });
    const peek = (address: number) => machine.peek(address);
    const live = new LiveState(this.system, peek);
    const bytes: number[] = [];
    machine.listeners.ignoresClock = () => live.onlyKeepsTime();
    machine.onOutput("A", (byte) => bytes.push(byte));
    machine.load(programOf(this.elf, "the image"));
    prepare(machine);
    const stop = machine.run({ busyCycles: BUSY_CYCLES });
    const output = Buffer.from(bytes).toString();
    if (stop.reason === "time") throw new Error(`it hangs, having printed: ${output}`);
    const occurrence = readOccurrence(this.system, peek);
    const raised = occurrence && `${occurrence.exception}: ${occurrence.message}`;
    if (stop.reason === "crashed" && !raised) throw new Error(`${JSON.stringify(stop)} after: ${output}`);
    return { output, raised, status: stop.reason === "halted" ? stop.status : undefined };
  }
}

function required({ image, messages }: ReturnType<typeof tryBuild>) {
  if (!image) throw new Error(messages);
  return new Built(image, messages);
}

export const buildPaths = (inputs: string[], options: Partial<BuildOptions> = {}) =>
  required(tryBuild({}, { inputs, ...options }));

export type Files = Record<string, string | Uint8Array>;

/** Writes the files to a new folder and builds the first, or those that `inputs` names. Messages omit the folder. */
export function tryFiles(files: Files, options: Partial<BuildOptions> = {}) {
  const folder = scratchFolder(files);
  const within = (names: string[] = []) => names.map((name) => join(folder, name));
  const inputs = within(options.inputs ?? Object.keys(files).slice(0, 1));
  const result = tryBuild({}, { ...options, inputs, includePaths: within(options.includePaths) });
  return { ...result, messages: result.messages.replaceAll(`${folder}/`, "") };
}

export const buildFiles = (files: Files, options?: Partial<BuildOptions>) =>
  required(tryFiles(files, options));

export const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
