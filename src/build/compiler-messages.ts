import type { Diagnostic, SourceSpan } from "../base/diagnostics.js";

/** From a file's name in a message to the name that the user knows and, if it can be read, its text. */
export type SourceFinder = (name: string) => { file: string; text?: string };

const PLACED = /^(.+?):(\d+)(?::(\d+))?: (?:(?:fatal )?(error|warning|note|info): )?(.*)$/;
const UNPLACED = /^(?:\S+: )?(?:fatal )?(error|warning|note|info): +(.*)$/;
/** Lines that only say where the next message is, or that there will be no more. */
const FILLER = /^$|^compilation (terminated|abandoned)|^cc1: (all|some) warnings|: (In .*|At top level):$/;
const INCLUDED_FROM = /^(?:In file included| +) from (.+?):(\d+)[:,]/;
const TAB_WIDTH = 8;

/** The compiler cannot know these cures. */
const HELP: [message: RegExp, help: string][] = [
  [/No_Relative_Delay/, "write 'delay until Clock + Milliseconds (…)', with Ada.Real_Time"],
  [/No_Task_Hierarchy|No_Local_Protected_Objects/, "declare it in a library-level package"],
  [/No_Calendar|Ada\.Calendar/i, "use Ada.Real_Time"],
  [/zfp\.adc/, "build with --profile ravenscar"],
  [
    /'(std(in|out|err)|FILE|f(printf|puts|putc|flush|open|gets|write))'/,
    "there are no files or streams: use printf, puts, putchar and getchar",
  ],
  [/^cannot generate code/, "it needs a body, or is a subunit; name the folder of the rest with -I"],
  [
    /No_Exception_Propagation/,
    "a handler here has no choice parameter, and catches only what its own subprogram raises",
  ],
  [
    /not a predefined library unit|configurable run-time|not supported by configuration/,
    "docs/c-and-ada.md lists the units of this run time, and what it leaves out",
  ],
  [/^file ".*" not found/, "a unit's file is named after it, in lower case; name its folder with -I"],
  [
    /^[\w/]+\.h: No such file/,
    "name its folder with -I; docs/c-and-ada.md lists the standard headers that exist",
  ],
];

/** GCC counts columns as a terminal shows them. */
function characterColumn(text: string, shown: number): number {
  let at = 0;
  for (let column = 1; column < shown && at < text.length; at++) {
    column += text[at] === "\t" ? TAB_WIDTH - ((column - 1) % TAB_WIDTH) : 1;
  }
  return at + 1;
}

function spanFinder(find: SourceFinder): (name: string, line: string, column?: string) => SourceSpan {
  const known = new Map<string, { file: string; lines: string[] }>();
  return (name, line, column) => {
    let source = known.get(name);
    if (!source) {
      const { file, text } = find(name);
      known.set(name, (source = { file, lines: text?.split("\n") ?? [] }));
    }
    const span: SourceSpan = { file: source.file, line: Number(line) };
    const lineText = source.lines.at(Number(line) - 1);
    if (lineText === undefined || column === undefined) return span;
    return { ...span, lineText, column: characterColumn(lineText, Number(column)) };
  };
}

/** Turns the messages of GCC, GNAT and gnatbind into diagnostics, keeping their words. */
export function parseMessages(output: string, find: SourceFinder): Diagnostic[] {
  const spanAt = spanFinder(find);
  const diagnostics: Diagnostic[] = [];
  let includers: SourceSpan[] = [];
  let lastPlace: string | undefined;
  for (const line of output.split("\n")) {
    if (FILLER.test(line)) continue;
    const included = INCLUDED_FROM.exec(line);
    if (included) {
      includers.push(spanAt(included[1], included[2]));
      continue;
    }
    const placed = PLACED.exec(line);
    const [kind, message] = placed?.slice(4) ?? UNPLACED.exec(line)?.slice(1) ?? ["note", line];
    const span = placed ? spanAt(placed[1], placed[2], placed[3]) : undefined;
    // GNAT's style messages have no kind, and it continues a message by repeating the place.
    const severity = kind === "error" ? "error" : kind === "note" || kind === "info" ? "note" : "warning";
    const place = `${severity} ${placed?.slice(1, 4).join(":") ?? ""}`;
    const last = diagnostics.at(-1);
    if (last && place === lastPlace) (last.notes ??= []).push({ message });
    else if (last && severity === "note") (last.notes ??= []).push({ message, span });
    else {
      const notes = includers.map((includer) => ({ message: "included from here", span: includer }));
      diagnostics.push({
        severity,
        message,
        span,
        notes,
        help: HELP.find(([pattern]) => pattern.test(message))?.[1],
      });
      lastPlace = place;
    }
    includers = [];
  }
  return diagnostics;
}
