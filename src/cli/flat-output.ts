import { type Command, Option } from "commander";
import { FLAT_FORMATS, type FlatFormat, flatFormatOf } from "../loader/flat-formats.js";
import { parseUnsigned, parsedBy } from "./options.js";

export interface FlatOutputFlags {
  output: string;
  format?: FlatFormat;
  loadAddress?: number;
}

/** The flags that `convert` and `prom` share. */
export function addFlatOutputOptions(command: Command, formatHelp: string): void {
  command
    .argument("<image>", "ELF, S-records, Intel HEX, a.out or raw binary")
    .option("-o, --output <file>", "the file to write (required)")
    // Not commander's own check, which would come first and hide a mistyped --output.
    .hook("preAction", () => {
      if (!command.getOptionValue("output")) command.error("error: name the file to write with -o");
    })
    .addOption(new Option("-O, --format <format>", formatHelp).choices(FLAT_FORMATS))
    .option(
      "--load-address <address>",
      "read the image as a raw binary that starts here",
      parsedBy(parseUnsigned),
    );
}

export function chosenFormat({ format, output }: FlatOutputFlags): FlatFormat | undefined {
  return format ?? flatFormatOf(output);
}
