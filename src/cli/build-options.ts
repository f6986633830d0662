import { type Command, Option } from "commander";
import { fail } from "../base/diagnostics.js";
import { addBoardOptions } from "./board-options.js";
import { adviceOnGccFlag } from "./gcc-flags.js";
import { parsedBy, repeatable } from "./options.js";
import { printHelp } from "./terminal.js";

const GROUP = "Building:";

/** The values of the flags below. */
export interface BuildFlags {
  profile?: "zfp" | "ravenscar" | "extended";
  runtime: boolean;
  script?: string;
  entry?: string;
  I?: string[];
  D?: string[];
  L?: string[];
  l?: string[];
  O?: string;
  defsym?: Record<string, number>;
  cc?: string;
  cflags?: string[];
  adaflags?: string[];
  saveTemps?: boolean;
  allowStackOverflow?: boolean;
  requireStackBounds?: boolean;
}

function parseAssignment(text: string): Record<string, number> {
  const match = /^([\w.$]+)=(-?)(0|[1-9]\d*|0x[\da-f]+)$/i.exec(text);
  if (!match || Number(match[3]) > 0xffffffff) fail(`'${text}' is not NAME=NUMBER`);
  return { [match[1]]: Number(match[3]) * (match[2] ? -1 : 1) };
}

/** Splits at white space, but not inside quotes. Nothing else of a shell applies. */
function words(text: string, earlier: string[] = []): string[] {
  const found = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return [...earlier, ...found.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"))];
}

/** The flags of `build`, which `run` takes too. */
export function addBuildOptions(command: Command): void {
  const options = [
    new Option("--profile <name>", "the run time (default: ravenscar if tasking is used, else zfp)")
      .choices(["zfp", "ravenscar", "extended"])
      .conflicts("runtime"),
    new Option("--no-runtime", "link only what is given, from 0x02000000"),
    new Option("-T, --script <file>", "a linker script to use instead of ours"),
    new Option("-e, --entry <symbol>", "where the program starts"),
    new Option("-I <folder>", "look here for included files and Ada units").argParser(repeatable),
    new Option("-D <name[=value]>", "define a macro for .S and .c sources").argParser(repeatable),
    new Option("--defsym <name=number>", "define a symbol for the assembler and linker").argParser(
      (text, earlier?: Record<string, number>) => ({ ...earlier, ...parsedBy(parseAssignment)(text) }),
    ),
    new Option("-L <folder>", "look here for libraries").argParser(repeatable),
    new Option("-l <name>", "link with libNAME.a").argParser(repeatable),
    new Option("-O <level>", "optimise C and Ada (default 2)").choices(["0", "1", "2", "3", "s", "g"]),
    new Option("-g", "accepted from habit: images always have debugging information"),
    new Option("--cc <program>", "the SPARC GCC for C and Ada").env("ERC32_CC"),
    new Option("--cflags <flags>", "more flags for the C compiler").argParser(words),
    new Option("--adaflags <flags>", "more flags for the Ada compiler").argParser(words),
    new Option("--save-temps", "keep expanded Ada, assembly and objects, in the folder NAME.temps"),
    new Option("--allow-stack-overflow", "only warn of a stack that is smaller than its bound"),
    new Option("--require-stack-bounds", "fail if a stack's bound is unknown"),
  ];
  for (const option of options) command.addOption(option.helpGroup(GROUP));
  addBoardOptions(command);
  command.exitOverride((failure) => {
    // What commander could not place is left in `args`.
    const flag = failure.code === "commander.unknownOption" && command.args.find((arg) => /^-./.test(arg));
    const advice = flag && adviceOnGccFlag(flag);
    if (advice) printHelp(advice);
    throw failure;
  });
}

/** The flags of `addBuildOptions`, but for the board's, that are on this command line. */
export function buildFlagsGiven(command: Command): string[] {
  return command.options
    .filter((option) => option.helpGroupHeading === GROUP)
    .filter((option) => command.getOptionValueSource(option.attributeName()) === "cli")
    .map((option) => option.long ?? option.flags.split(" ")[0]);
}
