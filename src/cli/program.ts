import { Command, CommanderError } from "commander";
import { DiagnosticError, error } from "../base/diagnostics.js";
import { COMMANDS } from "./command-list.js";
import { Interrupted } from "./interruptible.js";
import { addExamples } from "./options.js";
import { EXIT, printHelp, report, stderr, stdout } from "./terminal.js";

async function defineProgram(args: string[], version: string): Promise<Command> {
  const program = new Command("erc32")
    .description("Assembler, linker, Ravenscar run time and cycle-exact simulator for the ERC32")
    .version(version, "--version")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) });
  addExamples(program, "erc32 init blinky && erc32 run blinky/main.s", "erc32 help build");
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary).summary(summary);
    if (name === wanted) (await load()).define(command);
  }
  // Set last, since a command inherits what is set before it is made.
  return program.exitOverride((failure) => {
    if (failure.code === "commander.unknownCommand" && args[0].includes("."))
      printHelp(`name a command first, as in: erc32 run ${args[0]}`);
    throw failure;
  });
}

function reportFailure(thrown: unknown): void {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode === 0 ? EXIT.success : EXIT.badUsage;
  } else if (thrown instanceof Interrupted) {
    process.exitCode = EXIT.interrupted;
  } else if (thrown instanceof DiagnosticError) {
    report(thrown.diagnostics);
  } else {
    const stack = process.env.ERC32_TRACE && thrown instanceof Error ? thrown.stack : undefined;
    report([
      error(`internal fault: ${thrown instanceof Error ? thrown.message : String(thrown)}`, {
        details: stack?.split("\n"),
        help: "this is a bug in erc32; please report it with the input, run with ERC32_TRACE=1",
      }),
    ]);
  }
}

/** Runs one command line. Only the named command's code is loaded. */
export async function runProgram(args: string[], version: string): Promise<void> {
  try {
    await (await defineProgram(args, version)).parseAsync(args, { from: "user" });
  } catch (thrown) {
    reportFailure(thrown);
  }
}
