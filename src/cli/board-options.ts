import { type Command, Option } from "commander";
import { parseFrequency, parseSize } from "../base/units.js";
import { type Board, makeBoard } from "../board/board.js";
import { parseUnsigned, parsedBy } from "./options.js";

const FLAGS: [flag: string, field: keyof Board, parse: (text: string) => number, help: string][] = [
  ["--ram <size>", "ramSize", parseSize, "RAM size (default 4M)"],
  ["--prom <size>", "promSize", parseSize, "boot PROM size (default 512K)"],
  ["--prom-width <bits>", "promWidth", parseUnsigned, "boot PROM width, 8 or 40 (default 8)"],
  ["--clock <frequency>", "clockHz", parseFrequency, "system clock (default 20MHz)"],
  ["--ram-read-ws <n>", "ramReadWaitStates", parseUnsigned, "RAM read wait states, 0 to 3 (default 0)"],
  ["--ram-write-ws <n>", "ramWriteWaitStates", parseUnsigned, "RAM write wait states, 0 to 3 (default 0)"],
  ["--prom-ws <n>", "promWaitStates", parseUnsigned, "PROM wait states, 0 to 14 (default 0)"],
];

export function addBoardOptions(command: Command): void {
  for (const [flag, field, parse, help] of FLAGS) {
    const checked = (text: string): number => makeBoard({ [field]: parse(text) })[field];
    command.addOption(new Option(flag, help).argParser(parsedBy(checked)).helpGroup("Board:"));
  }
}

/** The board that the flags describe; what they leave out comes from `recorded`, the image's own. */
export function boardFrom(command: Command, recorded?: Board): Board {
  const settings = FLAGS.map(([flag, field]) => [
    field,
    command.getOptionValue(new Option(flag).attributeName()),
  ]);
  return makeBoard(Object.fromEntries(settings) as Partial<Board>, recorded);
}
