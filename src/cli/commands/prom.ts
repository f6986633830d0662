import type { Command } from "commander";
import { formatSize, plural } from "../../base/units.js";
import { makeProm } from "../../build/prom.js";
import { writeFlat } from "../../loader/flat-formats.js";
import { loadProgram } from "../../loader/load.js";
import { addBoardOptions, boardFrom } from "../board-options.js";
import { type FlatOutputFlags, addFlatOutputOptions, chosenFormat } from "../flat-output.js";
import { diskFiles, packagePath, readInput } from "../host.js";
import { addExamples, parseUnsigned, parsedBy } from "../options.js";
import { writeOutput } from "../output-files.js";
import { stderr } from "../terminal.js";

interface Flags extends FlatOutputFlags {
  edac: boolean;
  baud?: number;
}

export function define(command: Command): void {
  addFlatOutputOptions(command, "the format (default: by the extension, which may be .elf; else binary)");
  command
    .option("--baud <rate>", "set both UARTs to this rate, 8N1", parsedBy(parseUnsigned))
    .option("--no-edac", "for RAM without check bits");
  addBoardOptions(command);
  addExamples(
    command,
    "erc32 prom demo.elf -o demo.rom && erc32 run demo.rom",
    "erc32 prom demo.elf --prom-width 40 --baud 19200 -o demo.srec",
  );
  command.action((path: string, flags: Flags) => {
    const { name, bytes } = readInput(path);
    const application = loadProgram(bytes, name, { address: flags.loadAddress });
    const board = boardFrom(command, application.board);
    const folder = packagePath("rts-sources/boot");
    const { contents, elf } = makeProm(application, {
      name,
      board,
      edac: flags.edac,
      baud: flags.baud,
      folder,
      files: diskFiles,
    });
    const asElf = !flags.format && /\.elf$/i.test(flags.output);
    writeOutput(flags.output, asElf ? elf : writeFlat(contents, chosenFormat(flags) ?? "binary"));
    stderr.write(
      `${plural(contents.segments[0].bytes.length, "byte")} of a ${formatSize(board.promSize)} PROM\n`,
    );
  });
}
