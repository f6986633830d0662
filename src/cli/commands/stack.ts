import { type Command, Option } from "commander";
import { StackAnalyser } from "../../inspect/stack/analyse.js";
import { type Bound, byOwner } from "../../inspect/stack/model.js";
import { boundsText, functionsText, stackText } from "../../inspect/text/stack-text.js";
import { readInspected } from "../inspected-image.js";
import { addExamples, repeatable } from "../options.js";
import { stdout } from "../terminal.js";

interface StackFlags {
  function?: string[];
  allFunctions?: boolean;
  json?: boolean;
}

function showStacks(path: string, flags: StackFlags, command: Command): void {
  const analyser = new StackAnalyser(readInspected(path, command).image);
  const { style } = stdout;
  if (flags.function || flags.allFunctions) {
    const functions: Bound[] =
      flags.function?.flatMap((name) => analyser.routinesNamed(name)) ?? analyser.allRoutines();
    return flags.json
      ? stdout.json({ functions })
      : stdout.lines((flags.function ? boundsText : functionsText)(functions, style));
  }
  const stacks = analyser.stacks();
  if (flags.json) stdout.json(byOwner(stacks));
  else stdout.lines(stackText(stacks, style));
}

export function define(command: Command): void {
  command
    .argument("<image>")
    .option("--function <name>", "show one routine's worst case instead; may be repeated", repeatable)
    .addOption(new Option("--all-functions", "list every routine's worst case instead").conflicts("function"))
    .option("--json", "print JSON")
    .action(showStacks);
  addExamples(command, "erc32 stack demo.elf", "erc32 stack demo.elf --function printf");
}
