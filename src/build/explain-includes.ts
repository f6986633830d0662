// The assembler knows nothing of the run time's include files, so slips in using them are explained here.
import type { AssembleResult } from "../asm/options.js";
import { type Diagnostic, error } from "../base/diagnostics.js";
import { type FileReader, baseName, dirName, joinPath, withExtension } from "../base/files.js";
import { decodeText } from "../base/text.js";

/** Those that programs use; the others are the run time's own. */
const MACRO_FILES = ["ravenscar.inc", "exceptions.inc", "stack-bounds.inc"];

/** The first word of the statement, if that is what the diagnostic underlines. */
function blamedKeyword({ span }: Diagnostic): string | undefined {
  if (span?.lineText === undefined || span.column === undefined) return undefined;
  const start = span.column - 1;
  if (!/(^|[:;])\s*$/.test(span.lineText.slice(0, start))) return undefined;
  return span.lineText.slice(start, start + (span.length ?? 1)).toLowerCase();
}

/** The file that defines each macro, of the files that the source did not include. */
function macrosNotIncluded(dependencies: string[], folder: string, files: FileReader): Map<string, string> {
  const included = new Set(dependencies.map(baseName));
  return new Map(
    MACRO_FILES.filter((file) => !included.has(file)).flatMap((file) => {
      const { text } = decodeText(files.read(joinPath(folder, file)));
      return [...text.matchAll(/^\s*\.macro\s+(\w+)/gm)].map(([, macro]) => [macro, file] as const);
    }),
  );
}

/** The diagnostics of a source that a user wrote. `folder` holds the run time's include files. */
export function explainIncludes(result: AssembleResult, folder: string, files: FileReader): Diagnostic[] {
  const { object, diagnostics, dependencies } = result;
  if (object) return diagnostics;
  const header = dependencies.find((path) => dirName(path) === folder && path.endsWith(".h"));
  const inHeader = diagnostics.find(({ span }) => header && span?.file === header);
  if (header && inHeader) {
    const twin = withExtension(baseName(header), ".inc");
    return [
      error(`'${baseName(header)}' is for C, and cannot be included in assembly`, {
        span: inHeader.notes?.[0]?.span,
        help: MACRO_FILES.includes(twin) ? `use .include "${twin}"` : undefined,
      }),
    ];
  }
  const homes = macrosNotIncluded(dependencies, folder, files);
  return diagnostics.map((diagnostic) => {
    const home = homes.get(blamedKeyword(diagnostic) ?? "");
    return home ? { ...diagnostic, help: `put .include "${home}" before it` } : diagnostic;
  });
}
