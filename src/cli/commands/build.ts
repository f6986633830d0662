import type { Command } from "commander";
import { warning } from "../../base/diagnostics.js";
import { flatFormatOf } from "../../loader/flat-formats.js";
import { addBuildOptions } from "../build-options.js";
import { buildSources } from "../build-sources.js";
import { addExamples } from "../options.js";
import { writeOutput } from "../output-files.js";
import { report } from "../terminal.js";

export function define(command: Command): void {
  command
    .argument("<files...>", "sources (.s, .S, .c, .adb), objects and archives")
    .option("-o, --output <image>", "the image to write (default: the first file's name, with .elf)");
  addBuildOptions(command);
  addExamples(
    command,
    "erc32 build main.s -o main.elf",
    "erc32 build main.adb driver.c --ram 512K --ram-write-ws 1 -o flight.elf",
  );
  command.action((files: string[], { output }: { output?: string }) => {
    const image = buildSources(files, command, output);
    if (!image) return;
    writeOutput(image.name, image.bytes, { executable: true });
    if (!flatFormatOf(image.name)) return;
    const help = "'erc32 convert' makes S-records, Intel HEX or raw binary from it";
    report([warning(`'${image.name}' is an ELF image, despite its name`, { help })]);
  });
}
