import type * as asm from "../asm/options.js";
import { type Diagnostic, collecting } from "../base/diagnostics.js";
import { type NamedBytes, memoryFiles } from "../base/files.js";
import { assembleUnit } from "../build/assemble-unit.js";
import { build as buildImage } from "../build/build.js";
import type * as driver from "../build/options.js";
import { NodeBuildHost } from "../cli/build-host.js";
import { diskFiles } from "../cli/host.js";
import { link as linkInputs } from "../link/link.js";
import type * as linker from "../link/options.js";

/** Files by path, held in memory. They hide files of the same path on disk. */
export interface WithFiles {
  files?: Record<string, string | Uint8Array>;
}

export interface AssembleOptions
  extends WithFiles, Pick<asm.AssembleOptions, "includePaths" | "symbols" | "defines" | "debug" | "listing"> {
  /** The source's path. If it ends in .S, it is preprocessed. */
  input: string;
}

export interface AssembleResult {
  /** An ELF object; absent if there is an error. */
  object?: Uint8Array;
  listing?: string;
  diagnostics: Diagnostic[];
}

export interface LinkOptions
  extends WithFiles, Pick<linker.LinkOptions, "libraryPaths" | "entry" | "gcSections"> {
  /** The paths of objects and archives, in order. */
  inputs: string[];
  /** The path of a linker script. Without one, sections go to RAM from 0x02000000. */
  script?: string;
  symbols?: Record<string, number>;
}

export interface BuildOptions extends WithFiles, Omit<driver.BuildOptions, "saveTemps"> {}

/** As `erc32 as`, with the run time's includes in reach. */
export function assemble({ input, files, ...options }: AssembleOptions): AssembleResult {
  const diagnostics: Diagnostic[] = [];
  const host = new NodeBuildHost(memoryFiles(files, diskFiles));
  const result = collecting(diagnostics, () =>
    assembleUnit({ name: input, bytes: host.files.read(input) }, options, host),
  );
  return {
    object: result?.object,
    listing: result?.listing,
    diagnostics: result?.diagnostics ?? diagnostics,
  };
}

/** As `erc32 ld`: it adds nothing by itself. */
export function link({ inputs, script, symbols, files: held, ...options }: LinkOptions): driver.BuildResult {
  const diagnostics: Diagnostic[] = [];
  const files = memoryFiles(held, diskFiles);
  const read = (name: string): NamedBytes => ({ name, bytes: files.read(name) });
  const result = collecting(diagnostics, () =>
    linkInputs({
      ...options,
      files,
      defsyms: symbols,
      inputs: inputs.map(read),
      script: script ? read(script) : undefined,
    }),
  );
  return { image: result?.image, diagnostics: result?.diagnostics ?? diagnostics };
}

/** As `erc32 build`. */
export function build({ files, ...options }: BuildOptions): driver.BuildResult {
  const host = new NodeBuildHost(memoryFiles(files, diskFiles));
  try {
    return buildImage(options, host);
  } finally {
    host.dispose();
  }
}
