import { readFileSync } from "node:fs";
import type { BuildOptions } from "../../src/build/options.js";
import { readElf } from "../../src/elf/read.js";
import { SymbolIndex } from "../../src/elf/symbol-index.js";
import { programOf } from "../../src/loader/elf-image.js";
import { readSystem } from "../../src/rts/system.js";
import { Machine } from "../../src/sim/machine.js";
import { buildImage } from "../support/build.js";

export const programText = (name: string) =>
  readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");

let tasks: Uint8Array | undefined;
export const tasksImage = () => (tasks ??= buildImage({ "tasks.s": programText("tasks.s") }));

/** A machine with the image loaded, and what the tests need to find their way in it. */
export function start(image: Uint8Array) {
  const elf = readElf(image, "test.elf");
  const symbols = new SymbolIndex(elf);
  const machine = new Machine();
  machine.load(programOf(elf, "test.elf"));
  const output = { text: "" };
  machine.onOutput("A", (byte) => (output.text += String.fromCharCode(byte)));
  const address = (name: string) => {
    const value = symbols.addressOf(name);
    if (value === undefined) throw new Error(`no symbol ${name}`);
    return value;
  };
  const runTo = (name: string) => {
    const remove = machine.processor.hooks.probe(address(name), () => machine.requestStop());
    const { reason } = machine.run({ untilCycle: machine.cycles + 1_000_000 });
    remove();
    if (reason !== "requested") throw new Error(`${name} was not reached: ${reason}`);
  };
  return { machine, elf, symbols, system: readSystem(elf), output, address, runTo };
}

/** Each line `name:` starts a function; the first is `main`. */
export function functions(text: string) {
  const parts = text.split(/^\s*(?=[a-z_]+:\n)/m).filter((part) => part.trim() !== "");
  const bodies = parts.map((part) => {
    const name = part.slice(0, part.indexOf(":"));
    return `.global ${name}; .type ${name}, #function; ${part.trimEnd()}; .size ${name}, . - ${name}`;
  });
  return `${bodies.join("\n")}\n`;
}

export const startSource = (source: string, options: Partial<BuildOptions> = {}) =>
  start(buildImage({ "main.s": source }, { allowStackOverflow: true, ...options }));
