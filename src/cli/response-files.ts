import { fail } from "../base/diagnostics.js";
import { decodeText } from "../base/text.js";
import { diskFiles } from "./host.js";

/** As in the GNU tools. It also ends a file that names itself. */
const MAX_RESPONSE_FILES = 2000;

/** Words are separated by white space; quotes and backslashes protect it, as in a shell. */
function wordsOf(text: string): string[] {
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.|\S)+/gs) ?? [];
  const unescape = (part: string): string => part.replace(/\\(.)/gs, "$1");
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|\\./gs, (all, double?: string, single?: string) =>
      unescape(double ?? single ?? all),
    ),
  );
}

/** Replaces each `@FILE` with the arguments in that file. */
export function expandResponseFiles(args: readonly string[]): string[] {
  const expanded: string[] = [];
  const pending = args.toReversed();
  let count = 0;
  for (let arg = pending.pop(); arg !== undefined; arg = pending.pop()) {
    if (!/^@./.test(arg)) {
      expanded.push(arg);
      continue;
    }
    if (++count > MAX_RESPONSE_FILES)
      fail(`more than ${MAX_RESPONSE_FILES} @files; does '${arg.slice(1)}' name itself?`);
    for (const word of wordsOf(decodeText(diskFiles.read(arg.slice(1))).text).reverse()) pending.push(word);
  }
  return expanded;
}
