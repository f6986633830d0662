// The assembler, as its passes. The source is read once; what cannot be known yet is noted and filled in later.
import { collecting, type Diagnostic } from "../base/diagnostics.js";
import { memoryFiles, type NamedBytes } from "../base/files.js";
import { decodeText } from "../base/text.js";
import { writeElf } from "../elf/write.js";
import { Assembly } from "./assembly.js";
import { addDebugSections } from "./dwarf/debug-sections.js";
import { narrowed } from "./expressions/integer.js";
import { Listing, renderListing } from "./listing.js";
import type { AssembleOptions, AssembleResult } from "./options.js";
import { buildObject } from "./output/object.js";
import { nameSections, settleEquates } from "./output/symbol-table.js";
import { preprocess } from "./preprocessor/preprocess.js";
import { layOut } from "./sections/layout.js";
import { decodeSource, refuseIfBinary } from "./source/included-files.js";
import { Abandoned } from "./source/reporter.js";
import { type FileSource, fileSource, type SourceFile, sourceFile } from "./source/source.js";
import { readStatements } from "./statements.js";

function preprocessed({ options, reporter, includes }: Assembly, source: NamedBytes): SourceFile {
  refuseIfBinary(source.name, decodeText(source.bytes).text);
  const result = preprocess(source, { ...options, files: options.files ?? memoryFiles() });
  for (const path of result.dependencies) includes.dependencies.add(path);
  for (const diagnostic of result.diagnostics) reporter.add(diagnostic);
  return sourceFile(source.name, result.text, false, result.origins);
}

function load(assembly: Assembly, source: NamedBytes): SourceFile | undefined {
  const { name, bytes } = source;
  const needsPreprocessor = assembly.options.preprocess ?? /\.(S|sx)$/.test(name);
  const diagnostics: Diagnostic[] = [];
  const file = collecting(diagnostics, () =>
    needsPreprocessor ? preprocessed(assembly, source) : decodeSource(name, bytes),
  );
  for (const diagnostic of diagnostics) assembly.reporter.add(diagnostic);
  return file;
}

function read(assembly: Assembly, sources: readonly FileSource[]): void {
  const { options, symbols, input } = assembly;
  for (const [name, value] of Object.entries(options.symbols ?? {})) {
    symbols.assign(symbols.define(name, undefined, true), narrowed(BigInt(value)));
  }
  for (const source of sources) {
    input.earn(source.text.length);
    input.enterFile(source);
    readStatements(assembly);
  }
}

function checkAllClosed({ conditions, frames, symbols, reporter }: Assembly): void {
  for (const { place } of conditions.open) reporter.error(place, "this conditional has no '.endif'");
  if (frames.open) reporter.error(frames.open.place, "this procedure has no '.cfi_endproc'");
  for (const [number, { place }] of symbols.ahead) {
    if (place)
      reporter.error(place, `there is no label '${number}:' after this line`, {
        help: `for the last one, write ${number}b`,
      });
  }
}

function runPasses(
  assembly: Assembly,
  sources: readonly FileSource[],
): Pick<AssembleResult, "object" | "listing"> {
  const { reporter, sections, listing } = assembly;
  const [first] = sources;
  const top = { source: first, start: 0, end: 0 };
  read(assembly, sources);
  checkAllClosed(assembly);
  nameSections(assembly);
  layOut(assembly, sections.all);
  // The addresses of code are final from here, so it can be described. That adds to the debug sections only.
  reporter.attempt(top, () => addDebugSections(assembly, first.file.name, top));
  layOut(
    assembly,
    sections.all.filter(({ name }) => /^\.(debug_|eh_frame$)/.test(name)),
  );
  settleEquates(assembly);
  const file = reporter.attempt(top, () => buildObject(assembly));
  if (!file || reporter.hasErrors) return {};
  const object = reporter.attempt(top, () => writeElf(file));
  return listing && object ? { object, listing: renderListing(listing, file, sources) } : { object };
}

/** Assembles a source into a relocatable object. Several sources are read as one, in order. */
export function assemble(
  source: NamedBytes | readonly NamedBytes[],
  options: AssembleOptions = {},
): AssembleResult {
  const assembly = new Assembly(options, options.listing ? new Listing() : undefined);
  const { reporter, includes } = assembly;
  const files = [source].flat().map((each) => load(assembly, each));
  const sources = files.filter((file) => file !== undefined).map((file) => fileSource(file));
  let made = {};
  try {
    // After a missing header, every line that relies on it would be one more error.
    if (!reporter.hasErrors && sources.length > 0) made = runPasses(assembly, sources);
  } catch (thrown) {
    if (!(thrown instanceof Abandoned)) throw thrown;
  }
  return { ...made, diagnostics: reporter.diagnostics, dependencies: [...includes.dependencies] };
}
