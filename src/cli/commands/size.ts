import type { Command } from "commander";
import { type Diagnostic, error, fail } from "../../base/diagnostics.js";
import { formatCount, parseSize, plural } from "../../base/units.js";
import { measureSizes } from "../../inspect/footprint.js";
import { compareSizes } from "../../inspect/memory/sizes.js";
import { BREAKDOWNS, type Breakdown, differenceText, sizeText } from "../../inspect/text/size-text.js";
import { readInspected } from "../inspected-image.js";
import { addExamples, parseUnsigned, parsedBy } from "../options.js";
import { report, stdout } from "../terminal.js";

interface SizeFlags {
  by?: Breakdown[];
  top?: number;
  diff?: string;
  budget?: number;
  json?: boolean;
}

const DEFAULT_ROWS = 10;

function parseBreakdowns(text: string): Breakdown[] {
  return text.split(",").map((word) => {
    const singular = word.trim().toLowerCase().replace(/s$/, "");
    return (
      BREAKDOWNS.find((each) => each === singular) ?? fail(`'${word}' is not one of ${BREAKDOWNS.join(", ")}`)
    );
  });
}

function checkBudget(footprint: number, budget = Infinity): Diagnostic[] {
  if (footprint <= budget) return [];
  const excess = formatCount(footprint - budget);
  return [
    error(
      `the footprint is ${plural(footprint, "byte")}, but the budget is ${formatCount(budget)} (${excess} too many)`,
    ),
  ];
}

function showSize(path: string, flags: SizeFlags, command: Command): void {
  const { name, image } = readInspected(path, command);
  const sizes = measureSizes(image);
  const diff =
    flags.diff === undefined
      ? undefined
      : compareSizes(measureSizes(readInspected(flags.diff, command).image), sizes);
  const options = {
    breakdowns: flags.by ?? BREAKDOWNS,
    top: flags.top ?? (flags.by ? Infinity : DEFAULT_ROWS),
  };
  if (flags.json) stdout.json({ ...sizes, budget: flags.budget, diff });
  else
    stdout.lines(
      diff ? differenceText(diff, options, stdout.style) : sizeText(name, sizes, options, stdout.style),
    );
  report(checkBudget(sizes.footprint, flags.budget));
}

export function define(command: Command): void {
  command
    .argument("<image>")
    .option("--by <list>", `show these tables in full: ${BREAKDOWNS.join(", ")}`, parsedBy(parseBreakdowns))
    .option(
      "--top <rows>",
      `shorten each table (default ${DEFAULT_ROWS} without --by)`,
      parsedBy(parseUnsigned),
    )
    .option("--diff <old>", "show what has changed since an older image")
    .option("--budget <size>", "fail if the footprint is larger", parsedBy(parseSize))
    .option("--json", "print JSON, with every table in full")
    .action(showSize);
  addExamples(command, "erc32 size demo.elf --by symbol", "erc32 size new.elf --diff old.elf --budget 8K");
}
