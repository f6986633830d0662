import { type Command, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { fail } from "../../base/diagnostics.js";
import { baseName, type NamedBytes } from "../../base/files.js";
import { didYouMean } from "../../base/suggest.js";
import { printable } from "../../base/text.js";
import { readArchive, writeArchive } from "../../elf/archive.js";
import { diskFiles, readInput } from "../host.js";
import { addExamples } from "../options.js";
import { writeOutput } from "../output-files.js";
import { expandResponseFiles } from "../response-files.js";
import { report, stdout } from "../terminal.js";

const OPERATIONS = "rqdmtpx";
/** Those after `v` change nothing here: an archive always has an index, and never has dates or owners. */
const MODIFIERS = "abicvsSuDUoOl";

const LETTERS_HELP = `
Operations:
  r  add files, replacing members of the same name    t  list members
  q  add files at the end                             p  print members
  d  delete members                                   x  extract members
  m  move members                                     s  rewrite the index, as ranlib does

Modifiers:
  c  create the archive without saying so             v  say what is done
  a  put files after the member named before the archive; b or i, before it`;

interface Job {
  letters: string;
  path: string;
  /** The member that `a`, `b` or `i` refers to. */
  anchor: string | undefined;
  names: string[];
}

function say({ letters }: Job, action: string, name: string): void {
  if (letters.includes("v")) stdout.write(`${action} - ${printable(name)}\n`);
}

function indexOf({ path }: Job, members: NamedBytes[], name: string): number {
  const index = members.findIndex((member) => member.name === name || member.name === baseName(name));
  if (index >= 0) return index;
  return fail(`there is no member '${name}'`, {
    span: { file: path },
    help: didYouMean(
      name,
      members.map((member) => member.name),
    ),
  });
}

function insert(job: Job, members: NamedBytes[], added: NamedBytes[]): NamedBytes[] {
  const at =
    job.anchor === undefined
      ? members.length
      : indexOf(job, members, job.anchor) + Number(job.letters.includes("a"));
  return [...members.slice(0, at), ...added, ...members.slice(at)];
}

/** Each file replaces one old member at most, so that two files of one name, from two folders, both stay. */
function add(job: Job, members: NamedBytes[], replace: boolean): NamedBytes[] {
  const oldPlaces = new Map<string, number[]>();
  if (replace)
    members.forEach(({ name }, index) => oldPlaces.set(name, [...(oldPlaces.get(name) ?? []), index]));
  const kept: (NamedBytes | undefined)[] = [...members];
  const added: NamedBytes[] = [];
  for (const path of job.names) {
    const member = { name: baseName(path), bytes: readInput(path).bytes };
    const index = oldPlaces.get(member.name)?.shift();
    const inPlace = index !== undefined && (job.anchor === undefined || job.anchor === member.name);
    if (index !== undefined) kept[index] = inPlace ? member : undefined;
    if (!inPlace) added.push(member);
    say(job, index === undefined ? "a" : "r", path);
  }
  return insert(
    job,
    kept.filter((member) => member !== undefined),
    added,
  );
}

function changed(operation: string, job: Job, members: NamedBytes[]): NamedBytes[] {
  if (operation === "r" || operation === "q") return add(job, members, operation === "r");
  const rest = [...members];
  const taken = job.names.flatMap((name) => {
    // Deleting what is not there is no error, as with GNU ar.
    if (operation === "d" && !rest.some((member) => member.name === baseName(name))) return [];
    say(job, operation, name);
    return rest.splice(indexOf(job, rest, name), 1);
  });
  return operation === "m" ? insert(job, rest, taken) : rest;
}

function show(operation: string, job: Job, { name, bytes }: NamedBytes): void {
  if (operation === "p") {
    stdout.write(bytes);
  } else if (operation === "t") {
    const details = job.letters.includes("v")
      ? `rw-r--r-- 0/0 ${String(bytes.length).padStart(6)} Jan  1 00:00 1970 `
      : "";
    stdout.write(`${details}${printable(name)}\n`);
  } else {
    // Whatever path the archive gives, a member lands in the current folder.
    const file = baseName(name);
    if (/^\.{0,2}$|\0/.test(file))
      fail(`'${name}' cannot be the name of a file`, { span: { file: job.path } });
    say(job, "x", file);
    writeOutput(`./${file}`, bytes);
  }
}

function parseJob(command: Command, words: string[]): { operation: string; job: Job } {
  if (words[0]?.startsWith("--")) {
    const help = didYouMean(words[0], ["--help", "--version"]);
    command.error(`error: unknown option '${printable(words[0])}'${help ? `; ${help}` : ""}`);
  }
  const flagCount = Math.max(
    1,
    words.findIndex((word) => !word.startsWith("-")),
  );
  const letters = words.slice(0, flagCount).join("").replaceAll("-", "");
  const unknown = [...letters].find((letter) => !(OPERATIONS + MODIFIERS).includes(letter));
  if (unknown !== undefined) {
    command.error(
      `error: ${unknown === "T" ? "thin archives (T) are not supported" : `'${printable(unknown)}' in '${printable(letters)}' is not an operation or a modifier`}`,
    );
  }
  const operations = [...OPERATIONS].filter((letter) => letters.includes(letter));
  if (operations.length === 0 && letters.includes("s")) operations.push("s");
  if (operations.length !== 1) command.error("error: give one operation: r, q, d, m, t, p, x or s");
  const rest = words.slice(flagCount);
  const anchor = /[abi]/.test(letters) ? rest.shift() : undefined;
  const path = rest.shift() ?? command.error("error: the name of the archive is missing");
  return { operation: operations[0], job: { letters, path, anchor, names: rest } };
}

function run(command: Command, words: string[]): void {
  const { operation, job } = parseJob(command, expandResponseFiles(words));
  const isNew = "rq".includes(operation) && !diskFiles.exists(job.path);
  const bytes = isNew ? undefined : diskFiles.read(job.path);
  // An empty file, as mktemp makes, is an empty archive.
  const members = bytes?.length ? readArchive(bytes, job.path).members : [];
  if ("tpx".includes(operation)) {
    const chosen =
      job.names.length === 0 ? members : job.names.map((name) => members[indexOf(job, members, name)]);
    for (const member of chosen) show(operation, job, member);
    return;
  }
  const archive = writeArchive(operation === "s" ? members : changed(operation, job, members));
  if (isNew && !job.letters.includes("c")) report([{ severity: "note", message: `creating ${job.path}` }]);
  writeOutput(job.path, archive, { replacesInput: true });
}

export function define(command: Command): void {
  command
    .usage("[-]<operation>[modifiers] [member] <archive> [files...]")
    .argument("[words...]")
    .allowUnknownOption()
    .version(`erc32 ar ${manifest.version}`, "--version", "print the version")
    .addOption(new Option("--plugin <file>").hideHelp())
    .addHelpText("after", LETTERS_HELP);
  addExamples(command, "erc32 ar rcs libflight.a attitude.o telemetry.o", "erc32 ar t libflight.a");
  command.action((words: string[]) => run(command, words));
}
