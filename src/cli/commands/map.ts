import { type Command, Option } from "commander";
import { piecesOf } from "../../inspect/footprint.js";
import { memoryMap, symbolTable } from "../../inspect/memory/map.js";
import { explainSymbol } from "../../inspect/memory/why.js";
import { paragraphs } from "../../inspect/text/layout.js";
import { mapText, symbolsText, whyText } from "../../inspect/text/map-text.js";
import { addBoardOptions } from "../board-options.js";
import { readInspected } from "../inspected-image.js";
import { addExamples } from "../options.js";
import { stdout } from "../terminal.js";

interface MapFlags {
  symbols?: boolean;
  why?: string;
  json?: boolean;
}

function showMap(path: string, flags: MapFlags, command: Command): void {
  const { name, image, board } = readInspected(path, command);
  const { style } = stdout;
  if (flags.why !== undefined) {
    const why = explainSymbol(image, flags.why);
    return flags.json ? stdout.json(why) : stdout.lines(whyText(why, style));
  }
  const pieces = piecesOf(image);
  const map = memoryMap(image, board, pieces);
  const symbols = flags.symbols ? symbolTable(image, pieces) : undefined;
  if (flags.json) stdout.json({ ...map, symbols });
  else stdout.lines(paragraphs(mapText(name, map, style), symbolsText(symbols ?? [], style)));
}

export function define(command: Command): void {
  command
    .argument("<image>")
    .option("--symbols", "list the symbols too")
    .addOption(
      new Option("--why <symbol>", "show the chain of references that pulled a symbol in").conflicts(
        "symbols",
      ),
    )
    .option("--json", "print JSON")
    .action(showMap);
  addBoardOptions(command);
  addExamples(command, "erc32 map demo.elf", "erc32 map demo.elf --why .udiv");
}
