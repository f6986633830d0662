import type { Command } from "commander";
import { fail, warning } from "../../base/diagnostics.js";
import type { NamedBytes } from "../../base/files.js";
import type { Program } from "../../board/program.js";
import type { ElfFile } from "../../elf/model.js";
import { isElf, readElf } from "../../elf/read.js";
import { isBuildInput, loadProgram } from "../../loader/load.js";
import { buildFlagsGiven } from "../build-options.js";
import { readInput } from "../host.js";
import { report } from "../terminal.js";

export interface LoadedImage extends NamedBytes {
  readonly program: Program;
  readonly elf: ElfFile | undefined;
}

/** The image that the arguments name or build to. Undefined if the build failed, and has said why. */
export async function obtainImage(
  paths: string[],
  command: Command,
  address?: number,
): Promise<LoadedImage | undefined> {
  const first = readInput(paths[0]);
  const builds = address === undefined && isBuildInput(first);
  if (!builds && paths.length > 1)
    fail(`'${paths[1]}' is one file too many: '${first.name}' is not a source, object or archive`, {
      help: "an image runs alone, and takes no arguments",
    });
  const unused = builds ? [] : buildFlagsGiven(command);
  report(unused.map((flag) => warning(`${flag} has no effect: '${first.name}' is already built`)));
  const bytes = builds
    ? (await import("../build-sources.js")).buildSources(paths, command)?.bytes
    : first.bytes;
  if (!bytes) return undefined;
  const program = loadProgram(bytes, first.name, { address });
  const elf = address === undefined && isElf(bytes) ? readElf(bytes, first.name) : undefined;
  return { name: first.name, bytes, program, elf };
}
