import { type Command, Option } from "commander";
import { DiagnosticError, fail } from "../../base/diagnostics.js";
import type { LinkOptions } from "../../link/options.js";
import type { Request } from "./request.js";

type Apply = (request: Request, value: string) => void;

/** Commander's syntax, the text for --help (hidden if empty), and the effect. */
type Flag = [syntax: string, help: string, apply: Apply];

const set =
  (options: Partial<LinkOptions>): Apply =>
  (request) =>
    Object.assign(request.options, options);

const append =
  (key: "undefinedSymbols" | "requiredSymbols" | "wrap"): Apply =>
  ({ options }, name) =>
    (options[key] ??= []).push(name);

function oneOf<Choice extends string>(value: string, ...choices: Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? fail(`it must be ${choices.join(" or ")}`);
}

function splitPair(pair: string, form: string): [string, string] {
  const match = /^\s*([^=\s]+)\s*=(.*\S.*)$/s.exec(pair) ?? fail(`write it as ${form}`);
  return [match[1], match[2]];
}

/** GNU reads these addresses as hexadecimal, with or without 0x. */
function setStart({ options }: Request, section: string, address: string): void {
  if (!/^(0x)?0*[\da-f]{1,8}$/i.test(address)) fail(`'${address}' is not a 32-bit hexadecimal address`);
  options.sectionStarts = { ...options.sectionStarts, [section]: parseInt(address, 16) };
}

function setFormat(request: Request, name: string): void {
  const format = oneOf(name, "elf32-sparc", "binary", "srec", "ihex");
  request.format = format === "elf32-sparc" ? undefined : format;
}

function addDefsym({ options }: Request, pair: string): void {
  const [name, expression] = splitPair(pair, "NAME=EXPRESSION");
  options.defsyms = { ...options.defsyms, [name]: expression };
}

const FLAGS: Record<string, Flag[]> = {
  "Inputs, in order:": [
    ["--input <file>", "", (request, path) => request.addFile(path)],
    ["-T, --script <file>", "use this linker script", (request, path) => request.addScript(path)],
    [
      "-l, --library <name>",
      "search libNAME.a, or with :FILE that file",
      (request, name) => request.addLibrary(name),
    ],
    [
      "-L, --library-path <folder>",
      "look here for libraries and scripts",
      (request, folder) => request.libraryPaths.push(folder.replace(/^=/, "")),
    ],
    [
      "--start-group",
      "search the archives up to --end-group repeatedly; also -(",
      (request) => request.startGroup(),
    ],
    ["--end-group", "end the group; also -)", (request) => request.endGroup()],
    [
      "--whole-archive",
      "take every member of the archives that follow",
      (request) => (request.wholeArchive = true),
    ],
    ["--no-whole-archive", "take only the members needed again", (request) => (request.wholeArchive = false)],
    [
      "-b, --format <format>",
      "'binary' links the files that follow as data",
      (request, name) => (request.rawInput = oneOf(name, "binary", "elf32-sparc", "default") === "binary"),
    ],
    [
      "-R, --just-symbols <image>",
      "use another image's addresses, but not its bytes",
      (request, path) => request.addSymbolsOf(path),
    ],
  ],
  "Symbols:": [
    [
      "-e, --entry <symbol>",
      "start at this symbol or address",
      ({ options }, entry) => (options.entry = entry),
    ],
    ["-u, --undefined <symbol>", "take the symbol from archives, and keep it", append("undefinedSymbols")],
    ["--require-defined <symbol>", "the same, and fail if nothing defines it", append("requiredSymbols")],
    ["--defsym <name=expression>", "define a symbol", addDefsym],
    ["--wrap <symbol>", "send references to __wrap_SYMBOL, and __real_SYMBOL to it", append("wrap")],
    [
      "--allow-multiple-definition",
      "take the first of several definitions",
      set({ allowMultipleDefinitions: true }),
    ],
    [
      "-z, --keyword <word>",
      "",
      ({ options }, word) => (options.allowMultipleDefinitions ||= word === "muldefs"),
    ],
  ],
  "Layout:": [
    ["--gc-sections", "remove the sections that nothing uses", set({ gcSections: true })],
    ["--no-gc-sections", "", set({ gcSections: false })],
    [
      "--Ttext <address>",
      "put .text here (hexadecimal); also -Tdata and -Tbss",
      (request, address) => setStart(request, ".text", address),
    ],
    ["--Ttext-segment <address>", "", (request, address) => setStart(request, ".text", address)],
    ["--Tdata <address>", "", (request, address) => setStart(request, ".data", address)],
    ["--Tbss <address>", "", (request, address) => setStart(request, ".bss", address)],
    [
      "--section-start <name=address>",
      "put any output section here",
      (request, pair) => setStart(request, ...splitPair(pair, "NAME=ADDRESS")),
    ],
    [
      "--orphan-handling <mode>",
      "place, warn, error or discard",
      ({ options }, mode) => (options.orphans = oneOf(mode, "place", "warn", "error", "discard")),
    ],
    [
      "--sort-section <key>",
      "sort every wildcard by name or alignment",
      ({ options }, key) => (options.sortSections = oneOf(key, "name", "alignment")),
    ],
    [
      "--sort-common [order]",
      "sort common symbols by alignment",
      ({ options }, order) => (options.sortCommon = oneOf(order || "descending", "descending", "ascending")),
    ],
  ],
  "Output:": [
    ["-o, --output <file>", "the image (default a.out)", (request, path) => (request.output = path)],
    ["--oformat <format>", "elf32-sparc, binary, srec or ihex", setFormat],
    ["-r, --relocatable", "join the inputs into one object", set({ relocatable: true })],
    ["-s, --strip-all", "leave out symbols and debug data", set({ strip: "all" })],
    ["-S, --strip-debug", "leave out debug data", ({ options }) => (options.strip ??= "debug")],
    ["-x, --discard-all", "leave out local symbols", set({ discardLocals: "all" })],
    ["-X, --discard-locals", "leave out .L labels", set({ discardLocals: "temporary" })],
  ],
  "Reports:": [
    ["--Map <file>", "write a link map", (request, path) => (request.mapPath = path)],
    ["-M, --print-map", "print the link map", (request) => (request.mapPath = "-")],
    ["--cref", "add a cross-reference table to the map", (request) => (request.crossReferences = true)],
    ["--print-memory-usage", "print how full each region is", (request) => (request.printUsage = true)],
    [
      "--print-gc-sections",
      "list the sections that were removed",
      (request) => (request.printRemoved = true),
    ],
    ["--fatal-warnings", "treat warnings as errors", (request) => (request.fatalWarnings = true)],
    ["--no-fatal-warnings", "", (request) => (request.fatalWarnings = false)],
    ["--verbose", "print the default script", (request) => (request.printScript = true)],
    ["-v, --version", "print the version", (request) => (request.printVersion = true)],
    [
      "-m, --emulation <name>",
      "",
      (_, name) =>
        /^(elf32_sparc|sparcleon)/.test(name) || fail("only elf32_sparc is supported; compile with -m32"),
    ],
  ],
};

/** Other spellings, without their dashes. */
export const SYNONYMS = new Map(
  Object.entries({
    "(": "start-group",
    ")": "end-group",
    i: "relocatable",
    Ur: "relocatable",
    V: "version",
    dT: "script",
    "default-script": "script",
  }),
);

/** Flags that change nothing in a static image without pages, many of which GCC passes by itself. */
const WITHOUT_EFFECT = [
  "-g, --debug",
  "-n, --nmagic",
  "-N, --omagic",
  "-O, --optimize <level>",
  "-G, --gpsize <size>",
  "-Y, --default-path <path>",
  "-A, --architecture <name>",
  "--EB",
  "--static",
  "--Bstatic",
  "--Bdynamic",
  "--dn",
  "--non_shared",
  "--nostdlib",
  "--no-pie",
  "--as-needed",
  "--no-as-needed",
  "--push-state",
  "--pop-state",
  "--relax",
  "--no-relax",
  "--build-id [style]",
  "--eh-frame-hdr",
  "--no-eh-frame-hdr",
  "--hash-style <style>",
  "--sysroot <folder>",
  "--plugin <file>",
  "--plugin-opt <option>",
  "--dynamic-linker <file>",
  "--no-dynamic-linker",
  "--no-undefined",
  "--check-sections",
  "--demangle [style]",
  "--no-demangle",
  "--warn-common",
  "--warn-once",
  "--warn-section-align",
  "--no-warn-mismatch",
  "--no-warn-rwx-segments",
  "--no-warn-execstack",
  "--no-keep-memory",
];

const ALWAYS_CHECKED = "overlaps, overflows and undefined symbols are always errors";
const STATIC_ONLY = "the ERC32 runs static images; compile with -fno-pie and link with -static -no-pie";

/** GNU's flags that we refuse, and why. */
export const REFUSED = new Map(
  Object.entries({
    shared: STATIC_ONLY,
    pie: STATIC_ONLY,
    EL: "the ERC32 is big-endian",
    "no-check-sections": ALWAYS_CHECKED,
    "noinhibit-exec": ALWAYS_CHECKED,
    "unresolved-symbols": ALWAYS_CHECKED,
    "warn-unresolved-symbols": ALWAYS_CHECKED,
    "emit-relocs": "an image has no relocations; -r makes an object that does",
  }),
);

function addFlag(command: Command, request: Request, group: string, [syntax, help, apply]: Flag): void {
  const option = new Option(syntax, help).helpGroup(group).hideHelp(help === "");
  command.addOption(option).on(`option:${option.name()}`, (value: string) => {
    try {
      apply(request, value);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      command.error(`error: ${[option.long, value].join(" ").trim()}: ${thrown.message}`);
    }
  });
}

export function addFlags(command: Command, request: Request): void {
  for (const [group, flags] of Object.entries(FLAGS))
    for (const flag of flags) addFlag(command, request, group, flag);
  for (const syntax of WITHOUT_EFFECT) command.addOption(new Option(syntax).hideHelp());
}
