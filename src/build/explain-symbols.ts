// What an undefined symbol means to someone who ran `build`, and need not know what the run time refers to.
import { type Diagnostic, error, warning } from "../base/diagnostics.js";
import { joinPath } from "../base/files.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { SECTION_UNDEFINED } from "../elf/model.js";
import { readElf } from "../elf/read.js";
import type { UndefinedSymbol } from "../link/options.js";
import { type NamedObject, type RunTime, explainUndefined } from "../rts/profiles.js";
import { DECLARATIONS_SECTION } from "../rts/records.js";
import type { Job } from "./job.js";
import { explainLeftOut } from "./left-out.js";

const RUN_TIME_ROUTINE =
  /^(rts_\w+|\.(u?mul|u?div|u?rem)|__[a-z]+[sd][if]\d?|mem(cpy|move|set|cmp)|f?puts|putchar|printf)$/;

function definedIn(objects: readonly NamedObject[]): string[] {
  return objects.flatMap(({ file }) =>
    file.symbols
      .filter(({ name, section, type }) => name !== "" && section !== SECTION_UNDEFINED && type !== "file")
      .map(({ name }) => name),
  );
}

function missingMain({ diagnostic }: UndefinedSymbol, objects: readonly NamedObject[]): Diagnostic {
  const defined = definedIn(objects);
  if (defined.includes("main")) return error("the program's 'main' is not global", { help: diagnostic.help });
  const message = "the program has no 'main'";
  const start = ["_start", "start"].find((name) => defined.includes(name));
  if (start) {
    return error(message, {
      help: `to run from '${start}' without the run time, add --no-runtime; or rename it 'main'`,
    });
  }
  if (objects.some(({ name }) => /\.ad[bs]$/i.test(name)))
    return error(message, { help: "name the .adb file of the main procedure; the units it needs are found" });
  const slip = nearest("main", defined);
  const help = slip
    ? `'${slip}' is defined; should it be 'main'?`
    : "define a global 'main' for the run time to call, or name the source that has it; with tasks, it may just return";
  return error(message, { help });
}

/** Start-up code of the program's own is never reached when the run time starts it. */
export function unusedStart(objects: readonly NamedObject[]): Diagnostic[] {
  const globals = objects.flatMap(({ file }) =>
    file.symbols.filter(({ binding, section }) => binding === "global" && section !== SECTION_UNDEFINED),
  );
  if (!["_start", "main"].every((wanted) => globals.some(({ name }) => name === wanted))) return [];
  const help = "to start from '_start' instead, add --no-runtime";
  return [warning("'_start' is not the entry: the run time starts the program and calls 'main'", { help })];
}

function scriptHelp({ host }: Job): string {
  const ours = joinPath(host.runtimeFolder, "ld/plain.ld");
  return `a script for the run time starts as a copy of ${ours}; for a bare program, add --no-runtime`;
}

/** Another entry or script can leave the run time's start-up code, and so the whole program, unreferenced. */
export function missingStartUp(image: Uint8Array, job: Job): Diagnostic[] {
  const { entry, script } = job.options;
  if (entry === undefined && script === undefined) return [];
  if (readElf(image, "the image").symbols.some(({ name }) => name === "rts_start")) return [];
  const help =
    entry === undefined
      ? scriptHelp(job)
      : `leave -e out, and it calls 'main'; or to start from '${entry}' alone, add --no-runtime`;
  return [error("nothing leads to the run time's start-up code", { help })];
}

/** The linker suggests only global names, but a body or handler is usually local. */
function misspelt(
  { name, referrers, diagnostic }: UndefinedSymbol,
  objects: readonly NamedObject[],
): Diagnostic {
  const users = objects.filter((object) => referrers.some(({ file }) => file === object.name));
  const help = diagnostic.help ?? didYouMean(name, definedIn(users));
  if (!referrers.some(({ section }) => section === DECLARATIONS_SECTION)) return { ...diagnostic, help };
  return error(`undefined symbol '${name}', named in the declaration of a task, object or handler`, {
    span: diagnostic.span,
    help,
  });
}

/** `objects` are the program's own, and `runTime` is absent under --no-runtime. */
export function explainSymbol(
  symbol: UndefinedSymbol,
  { objects, runTime }: { objects: readonly NamedObject[]; runTime: RunTime | undefined },
  job: Job,
): Diagnostic {
  const { name, diagnostic } = symbol;
  if (!runTime) {
    const help = "it is in the run time, which --no-runtime leaves out";
    return RUN_TIME_ROUTINE.test(name) ? { ...diagnostic, help } : diagnostic;
  }
  if (name === "main") return missingMain(symbol, objects);
  if (job.options.script !== undefined && /^__(rts|bss)_/.test(name))
    return error(`the run time needs the linker script to define '${name}'`, { help: scriptHelp(job) });
  return explainUndefined(name, explainLeftOut(name, misspelt(symbol, objects)), runTime);
}
