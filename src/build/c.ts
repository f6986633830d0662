import type { Diagnostic } from "../base/diagnostics.js";
import { dirName, findFile, isAbsolute, joinPath } from "../base/files.js";
import { decodeText } from "../base/text.js";
import { RUNTIME_NAME } from "./assemble-unit.js";
import { Compiler, type CompilerOptions, warningsOf } from "./compiler.js";
import type { BuildHost } from "./host.js";

const C_FLAGS = [
  // There is no errno, and with Fortran's rules complex arithmetic needs no library.
  ...["-fno-math-errno", "-fcx-fortran-rules"],
  "-D__erc32__",
];

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]/gm;

/** The source and the user's headers that it names, as plain UTF-8, and whether any was saved otherwise. */
function readWithHeaders(
  path: string,
  includePaths: string[],
  host: BuildHost,
): { texts: Map<string, string>; recoded: boolean } {
  const texts = new Map<string, string>();
  const paths = new Set([host.absolute(path)]);
  let recoded = false;
  for (const current of paths) {
    const { text, encoding } = decodeText(host.files.read(texts.size === 0 ? path : current));
    texts.set(current, text);
    recoded ||= encoding !== "utf-8";
    for (const [, name] of text.matchAll(INCLUDE)) {
      const header = findFile(host.files, name, [dirName(current), ...includePaths]);
      if (header) paths.add(host.absolute(header));
    }
  }
  return { texts, recoded };
}

/**
 * GCC reads only UTF-8. For other encodings it works in a copy of the folder tree that holds the recoded
 * files, so that relative names, which end up in the image, are the same. Gives the root of the copy.
 */
function mirror(texts: Map<string, string>, host: BuildHost): string {
  const root = host.scratchFolder();
  for (const [path, text] of texts) host.write(root + path, text);
  host.write(joinPath(root + host.absolute("."), ".folder"), "");
  return root;
}

/** Compiles one C source. Errors are thrown as a DiagnosticError. */
export function compileC(
  path: string,
  options: CompilerOptions,
  host: BuildHost,
): { assembly: Uint8Array; warnings: Diagnostic[] } {
  const { includePaths } = options;
  const { texts, recoded } = readWithHeaders(path, includePaths, host);
  const compiler = new Compiler(host, "C", options);
  const root = recoded ? mirror(texts, host) : "";
  const cwd = root + host.absolute(".");
  const moved = (name: string): string => (isAbsolute(name) ? root + name : name.replace(/^[-@]/, "./$&"));
  // A header that a macro names is not in the copy.
  const originals = recoded ? [dirName(path), ...includePaths].map((folder) => host.absolute(folder)) : [];
  const output = joinPath(host.scratchFolder(), "output.s");

  const result = compiler.run(
    [
      ...compiler.flags,
      ...C_FLAGS,
      `-O${options.optimization}`,
      // Our headers, then GCC's own (stddef.h, stdarg.h), and never the C library of a Linux target.
      ...["-nostdinc", "-isystem", joinPath(host.runtimeFolder, "include"), "-iwithprefix", "include"],
      ...(recoded ? [`-ffile-prefix-map=${root}=`] : []),
      `-fdebug-prefix-map=${cwd}=.`,
      `-fdebug-prefix-map=${host.runtimeFolder}=${RUNTIME_NAME}`,
      ...[...includePaths.map(moved), ...originals].flatMap((folder) => ["-I", folder]),
      ...options.defines.flatMap((define) => ["-D", define]),
      ...options.flags,
      ...["-x", "c", moved(path), "-o", output],
    ],
    cwd,
  );
  const warnings = warningsOf(result, path, (name) => {
    const file = name.startsWith(root) ? name.slice(root.length) : name;
    return { file, text: host.files.exists(file) ? decodeText(host.files.read(file)).text : undefined };
  });

  return { assembly: host.files.read(output), warnings };
}
