import type { Command } from "commander";
import { type NamedBytes, baseName, withExtension } from "../base/files.js";
import { build } from "../build/build.js";
import { boardFrom } from "./board-options.js";
import { NodeBuildHost } from "./build-host.js";
import type { BuildFlags } from "./build-options.js";
import { interruptible } from "./interruptible.js";
import { report } from "./terminal.js";

/** What the image of these inputs is called unless the user says. */
function defaultImageName(inputs: string[]): string {
  return withExtension(baseName(inputs[0]), ".elf");
}

/** Builds as the command's flags say, and prints the diagnostics. Undefined if there is an error. */
export function buildSources(
  inputs: string[],
  command: Command,
  name = defaultImageName(inputs),
): NamedBytes | undefined {
  const flags = command.opts<BuildFlags>();
  const host = new NodeBuildHost();
  try {
    const { image, diagnostics } = interruptible(() =>
      build(
        {
          inputs,
          board: boardFrom(command),
          profile: flags.profile,
          runtime: flags.runtime,
          script: flags.script,
          entry: flags.entry,
          includePaths: flags.I,
          defines: flags.D,
          symbols: flags.defsym,
          libraryPaths: flags.L,
          libraries: flags.l,
          compiler: flags.cc || undefined,
          optimization: flags.O,
          cFlags: flags.cflags,
          adaFlags: flags.adaflags,
          saveTemps: flags.saveTemps ? withExtension(name, ".temps") : undefined,
          allowStackOverflow: flags.allowStackOverflow,
          requireStackBounds: flags.requireStackBounds,
        },
        host,
      ),
    );
    report(diagnostics);
    return image && { name, bytes: image };
  } finally {
    host.dispose();
  }
}
