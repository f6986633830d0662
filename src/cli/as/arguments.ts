// GNU as takes long flags with one dash, and flags that mean nothing on an ERC32. This rewrites them into
// what commander parses.
import { InvalidArgumentError } from "commander";

/** Flags that gcc and old Makefiles pass, and that change nothing here. */
const IGNORED =
  /^(-(32|A\w+|xarch=\w+|EB|TSO|bump|sparc|[sqwfJXZP]|Q[yn]|nocpp|(no-)?undeclared-regs)|--(32|warn|traditional-format|(no)?execstack|nocompress-debug-sections|compress-debug-sections(=[\w-]+)?|size-check=\w+|hash-size=\d+|reduce-memory-overheads))$/;

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^--?64$|^-(A|xarch=)v9$/, "the ERC32 is a 32-bit SPARC V7; give gcc -m32 -mcpu=v7"],
  [/^-EL$|^--little-endian-data$/, "the ERC32 is big-endian"],
];

/** The next argument is the value of these, whatever it looks like. */
const TAKES_VALUE = /^(-[oIDU]|--(defsym|MD|MF|MT|include|debug-prefix-map))$/;

/** One of GNU's spellings as ours. It may take the next argument too. */
function translate(arg: string, rest: string[]): string[] {
  const refusal = REFUSED.find(([flag]) => flag.test(arg));
  if (refusal) throw new InvalidArgumentError(`${arg} is not supported: ${refusal[1]}`);
  if (IGNORED.test(arg)) return [];
  if (arg === "-K" && /^pic$/i.test(rest[0] ?? "")) return translate(`-K${rest.shift()}`, rest);
  if (/^-(KPIC|Kpic|k)$/.test(arg)) return ["--pic"];
  const listing = /^-a[cdghlmns]*(?:=(.+))?$/.exec(arg);
  if (listing) return [`--listing=${listing[1] ?? "-"}`];
  const dwarf = /^--?gdwarf-?([2-5])$/.exec(arg);
  if (dwarf) return ["-g", `--dwarf-version=${dwarf[1]}`];
  if (/^(-ggdb|-g[1-3]|--?gstabs\+?)$/.test(arg)) return ["-g"];
  // To GNU as, -MD takes the file's name; to gcc, it does not.
  if (/^-M?MD$/.test(arg)) return /\.(d|dep)$/.test(rest[0] ?? "") ? ["--MD"] : ["--dependencies"];
  if (arg === "-V") return ["-v"];
  return [/^-(M[FTP]|include|(no-)?relax|defsym(=.*)?|version)$/.test(arg) ? `-${arg}` : arg];
}

export function normaliseArguments(args: readonly string[]): string[] {
  const rest = [...args];
  const normal: string[] = [];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    if (arg === "--") return [...normal, arg, ...rest];
    normal.push(...translate(arg, rest));
    if (TAKES_VALUE.test(normal.at(-1) ?? "")) normal.push(...rest.splice(0, 1));
  }
  return normal;
}
