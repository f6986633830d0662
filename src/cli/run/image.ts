import type { Command } from "commander";
import { fail } from "../../base/diagnostics.js";
import type { NamedBytes } from "../../base/files.js";
import type { Program } from "../../board/program.js";
import type { ElfFile } from "../../elf/model.js";
import { isElf, readElf } from "../../elf/read.js";
import { isBuildInput, loadProgram } from "../../loader/load.js";
import { readInput } from "../host.js";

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
    fail(`'${first.name}' is not a source, object or archive, so it must be the only file`, {
      help: "the simulated program takes no arguments",
    });
  const bytes = builds
    ? (await import("../build-sources.js")).buildSources(paths, command)?.bytes
    : first.bytes;
  if (!bytes) return undefined;
  const program = loadProgram(bytes, first.name, { address });
  const elf = address === undefined && isElf(bytes) ? readElf(bytes, first.name) : undefined;
  return { name: first.name, bytes, program, elf };
}
