/** A profile in Callgrind's format, which KCachegrind, speedscope and callgrind_annotate read. */
import { printable } from "../../base/text.js";
import type { Activity, FunctionDetail, FunctionProfile } from "../../rts/run-record.js";

const NO_FILE = "???";

export function* callgrindLines(
  profile: readonly FunctionDetail[],
  activities: readonly Activity[],
  program: string,
  sourceAt: (address: number) => { file: string; line: number } | undefined,
): Generator<string> {
  const files = nameTable();
  const functions = nameTable();
  const fileAt = (address: number): string => sourceAt(address)?.file || NO_FILE;
  const lineAt = (address: number): number => sourceAt(address)?.line ?? 0;
  // A routine that several tasks run is a function of its own in each.
  const nameOf = ({ name, activity }: FunctionProfile): string =>
    activities.length > 1 ? `${name} [${activities[activity].name}]` : name;

  function* call(callee: FunctionProfile, calls: number, line: number, cycles: number): Generator<string> {
    yield `cfi=${files(fileAt(callee.address))}`;
    yield `cfn=${functions(nameOf(callee))}`;
    // A jump into the middle of a routine is no call, but readers drop the cost of zero calls.
    yield `calls=${Math.max(calls, 1)} ${lineAt(callee.address)}`;
    yield `${line} ${cycles}`;
  }

  yield* ["# callgrind format", "version: 1", "creator: erc32", `cmd: ${printable(program)}`];
  yield* [
    "positions: line",
    "events: Cycles",
    `summary: ${profile.reduce((sum, { self }) => sum + self, 0)}`,
  ];

  for (const [index, { name }] of activities.entries()) {
    const roots = profile.filter(({ activity, asRoot }) => activity === index && asRoot > 0);
    if (roots.length > 0) yield* ["", `fl=${files(NO_FILE)}`, `fn=${functions(`[${name}]`)}`, "0 0"];
    for (const root of roots) yield* call(root, 1, 0, root.asRoot);
  }

  for (const detail of profile) {
    let file = fileAt(detail.address);
    function* inFileOf(address: number): Generator<string> {
      if (fileAt(address) !== file) yield `fi=${files((file = fileAt(address)))}`;
    }
    yield* ["", `fl=${files(file)}`, `fn=${functions(nameOf(detail))}`];
    for (const { address, cycles } of detail.costs) {
      yield* inFileOf(address);
      yield `${lineAt(address)} ${cycles}`;
    }
    for (const { site, callee, calls, cycles } of detail.callees) {
      yield* inFileOf(site);
      yield* call(callee, calls, lineAt(site), cycles);
    }
  }
}

/** The format's compressed names: "(1) main" the first time and "(1)" after that. */
function nameTable(): (name: string) => string {
  const numbers = new Map<string, number>();
  return (name) => {
    const known = numbers.get(name);
    if (known !== undefined) return `(${known})`;
    numbers.set(name, numbers.size + 1);
    return `(${numbers.size}) ${printable(name)}`;
  };
}
