import type { Command } from "commander";
import { collecting, fail } from "../../base/diagnostics.js";
import { decodeText } from "../../base/text.js";
import { type CodeRange, allCode, codeOf, disassemblyLines } from "../../inspect/disassembly.js";
import { addBoardOptions } from "../board-options.js";
import { diskFiles } from "../host.js";
import { readInspected } from "../inspected-image.js";
import { addExamples, parseUnsigned, parsedBy } from "../options.js";
import { stdout } from "../terminal.js";
import { statSync } from "node:fs";

interface DisFlags {
  start?: number;
  end?: number;
  source: boolean;
  synthetic: boolean;
}

/** A source that has moved or cannot be read only goes without its text. */
function sourceReader(): (file: string, line: number) => string | undefined {
  const files = new Map<string, string[]>();
  const read = (file: string): string[] | undefined => {
    // The image gives the name, and a device or a pipe might never answer.
    if (file === "-" || !diskFiles.exists(file) || !statSync(file).isFile()) return undefined;
    return collecting([], () => decodeText(diskFiles.read(file)).text.split("\n"));
  };
  return (file, line) => {
    if (!files.has(file)) files.set(file, read(file) ?? []);
    return files.get(file)?.[line - 1];
  };
}

function clip(ranges: CodeRange[], { start = 0, end = Infinity }: DisFlags): CodeRange[] {
  return ranges
    .map((range) => ({
      ...range,
      start: Math.max(range.start, start - (start % 4)),
      end: Math.min(range.end, end),
    }))
    .filter((range) => range.start < range.end);
}

function showDisassembly(path: string, symbols: string[], flags: DisFlags, command: Command): void {
  const { name, image, board } = readInspected(path, command, { objects: true });
  const wanted = symbols.length > 0 ? symbols.flatMap((symbol) => codeOf(image, symbol)) : allCode(image);
  const ranges = clip(wanted, flags);
  if (ranges.length === 0)
    fail(wanted.length > 0 ? "there is no code at those addresses" : "there is no code", {
      span: { file: name },
    });
  const options = { board, synthetic: flags.synthetic, source: flags.source ? sourceReader() : undefined };
  stdout.lines(disassemblyLines(image, ranges, options, stdout.style));
}

export function define(command: Command): void {
  command
    .argument("<file>", "an image or an object")
    .argument("[symbols...]", "only these routines")
    .option("--start <address>", "begin here", parsedBy(parseUnsigned))
    .option("--end <address>", "stop before here", parsedBy(parseUnsigned))
    .option("--no-source", "leave out source lines")
    .option("--no-synthetic", "show 'or' and 'jmpl' rather than 'mov' and 'ret'")
    .action(showDisassembly);
  addBoardOptions(command);
  addExamples(command, "erc32 dis demo.elf main", "erc32 dis demo.elf --start 0x02001000 --end 0x02001080");
}
