import type { Command } from "commander";
import { type Diagnostic, warning } from "../../base/diagnostics.js";
import { hex } from "../../base/units.js";
import { PROM_BASE, RAM_BASE } from "../../board/memory-map.js";
import type { Program } from "../../board/program.js";
import { writeFlat } from "../../loader/flat-formats.js";
import { loadProgram } from "../../loader/load.js";
import { type FlatOutputFlags, addFlatOutputOptions, chosenFormat } from "../flat-output.js";
import { readInput } from "../host.js";
import { addExamples } from "../options.js";
import { writeOutput } from "../output-files.js";
import { report } from "../terminal.js";

/** A raw binary holds neither its address nor its entry. */
function lostInBinary({ segments: [{ address }], entry }: Program): Diagnostic[] {
  if (entry !== address) {
    return [
      warning(`a raw binary starts at its first byte, ${hex(address)}, but the entry is ${hex(entry)}`),
    ];
  }
  if (address === RAM_BASE || address === PROM_BASE) return [];
  return [
    warning("a raw binary does not hold its address", { help: `run it with --load-address ${hex(address)}` }),
  ];
}

export function define(command: Command): void {
  addFlatOutputOptions(command, "the format, if the extension (.srec, .hex, .bin) does not say");
  addExamples(command, "erc32 convert demo.elf -o demo.srec", "erc32 convert demo.elf -O ihex -o demo.out");
  command.action((path: string, flags: FlatOutputFlags) => {
    const format =
      chosenFormat(flags) ??
      command.error(`error: '${flags.output}' does not end in .srec, .hex or .bin; give --format`);
    const { name, bytes } = readInput(path);
    const program = loadProgram(bytes, name, { address: flags.loadAddress });
    writeOutput(flags.output, writeFlat(program, format));
    if (format === "binary") report(lostInBinary(program));
  });
}
