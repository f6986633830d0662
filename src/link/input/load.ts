/** Reads the inputs from left to right, as GNU ld does: what an archive supplies depends on what came before it. */
import { collecting, fail, hasErrors } from "../../base/diagnostics.js";
import { dirName, type FileReader, findFile, memoryFiles, type NamedBytes } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import { isArchive } from "../../elf/archive.js";
import type { ElfFile } from "../../elf/model.js";
import { isElf, readElf } from "../../elf/read.js";
import { MAX_INCLUDE_DEPTH } from "../limits.js";
import type { FileInput, LinkInput } from "../options.js";
import { combineScripts, scriptOfDefsyms } from "../script/combine.js";
import { defaultScript } from "../script/default-script.js";
import { hasWildcard } from "../script/glob.js";
import { parseScript } from "../script/parse.js";
import { flatten, type Named, type Script } from "../script/syntax.js";
import type { Link } from "../state.js";
import { ArchiveSearch } from "./archive-search.js";
import { addObject, type KeptGroups, type ObjectOrigin } from "./objects.js";
import { declareScriptSymbols } from "./script-symbols.js";

const SOURCE_FILE = /\.(s|c|cc|cpp|adb|ads)$/i;

function leaves(inputs: readonly LinkInput[]): Exclude<LinkInput, { group: unknown }>[] {
  return inputs.flatMap((input) => ("group" in input ? leaves(input.group) : input));
}

class Loader {
  readonly archives: ArchiveSearch[] = [];
  private readonly files: FileReader;
  private readonly searchPaths: string[];
  private readonly keptGroups: KeptGroups = new Map();
  private readonly mainScripts = new Map<NamedBytes, Script>();
  /** Scripts that were given as ordinary inputs, or named by INPUT. */
  private readonly addedScripts: Script[] = [];
  private readonly paths = new Set<string>();
  private scriptDepth = 0;

  constructor(private readonly link: Link) {
    this.files = link.options.files ?? memoryFiles();
    this.searchPaths = [...(link.options.libraryPaths ?? [])];
  }

  run(): void {
    const { link } = this;
    const { options, symbols } = link;
    const inputs = options.script ? [{ script: options.script }, ...options.inputs] : options.inputs;
    for (const input of leaves(inputs)) {
      if ("script" in input) this.mainScripts.set(input.script, this.parse(input.script));
      else if ("name" in input) this.paths.add(input.name);
    }
    const defsyms = scriptOfDefsyms(options.defsyms ?? {});
    const scripts = [...this.mainScripts.values()];
    link.hasDefaultScript = !options.relocatable && scripts.every((script) => script.insert);
    if (link.hasDefaultScript) scripts.unshift(this.parse(defaultScript()));

    const entry = options.entry ?? scripts.findLast((script) => script.entry)?.entry;
    const named = [
      options.undefinedSymbols ?? [],
      options.requiredSymbols ?? [],
      ...scripts.map((script) => script.externs),
    ];
    for (const name of named.flat()) symbols.need(name);
    if (entry !== undefined && !/^\d/.test(entry)) symbols.need(entry);
    declareScriptSymbols(symbols, defsyms);

    for (const file of scripts.flatMap((script) => script.startup)) this.load(this.find(file));
    for (const input of inputs) this.load(input);
    link.script = combineScripts([defsyms, ...scripts, ...this.addedScripts]);
  }

  private parse(source: NamedBytes): Script {
    const script = parseScript(source, (file, from) =>
      this.read(file, [".", ...this.searchPaths, dirName(from)]),
    );
    this.searchPaths.push(...script.searchPaths);
    return script;
  }

  private read({ name, span }: Named, folders: string[], what = `'${name}'`): NamedBytes {
    const path = findFile(this.files, name, folders);
    if (path !== undefined) return { name: path, bytes: this.files.read(path) };
    const searched = [...new Set(folders)].join(", ");
    return fail(`cannot find ${what}`, {
      span,
      help: `${searched ? `looked in ${searched}; ` : ""}add its folder with -L`,
    });
  }

  private findLibrary({ name, span }: Named): NamedBytes {
    const file = name.startsWith(":") ? name.slice(1) : `lib${name}.a`;
    return this.read({ name: file, span }, this.searchPaths, `${file} for -l${name}`);
  }

  /** A file that a script names. */
  private find(file: Named): NamedBytes {
    if (file.name.startsWith("-l")) return this.findLibrary({ ...file, name: file.name.slice(2) });
    const given = leaves(this.link.options.inputs).find(
      (input) => "name" in input && input.name === file.name,
    );
    if (given && "name" in given) return given;
    return this.read(file, [dirName(file.span?.file ?? ""), ".", ...this.searchPaths]);
  }

  /** One bad input does not hide the faults of the next. */
  private load(input: LinkInput): void {
    collecting(this.link.diagnostics, () => {
      if ("group" in input) this.loadGroup(input.group);
      else if ("script" in input) this.obey(this.mainScripts.get(input.script) ?? this.parse(input.script));
      else if ("library" in input)
        this.loadFile({ ...this.findLibrary({ name: input.library }), wholeArchive: input.wholeArchive });
      else this.loadFile(input);
    });
  }

  private loadGroup(inputs: LinkInput[]): void {
    const first = this.archives.length;
    for (const input of inputs) this.load(input);
    for (let before = -1; before < this.link.objects.length;) {
      before = this.link.objects.length;
      for (const archive of this.archives.slice(first)) archive.search();
    }
  }

  private loadFile(input: FileInput): void {
    const { name, bytes, runtime = false } = input;
    const add = (elf: ElfFile, origin: ObjectOrigin): void =>
      addObject(this.link, elf, origin, this.keptGroups);
    this.paths.add(name);
    if (isElf(bytes)) {
      add(readElf(bytes, name), { name, path: name, archive: undefined, runtime, takenFor: undefined });
    } else if (isArchive(bytes)) {
      const archive = new ArchiveSearch(input, this.link.symbols, add);
      this.archives.push(archive);
      if (input.wholeArchive) archive.takeAll();
      else archive.search();
    } else {
      this.loadText(input);
    }
  }

  private loadText(input: NamedBytes): void {
    const span = { file: input.name };
    if (SOURCE_FILE.test(input.name))
      fail("this is a source file, not an object", { span, help: "erc32 build takes sources" });
    if (/\.o$/.test(input.name) || decodeText(input.bytes.subarray(0, 512)).text.includes("\0")) {
      fail(
        input.bytes.length === 0
          ? "this object is empty"
          : "this is not an ELF object, an archive or a linker script",
        { span },
      );
    }
    if (this.scriptDepth === MAX_INCLUDE_DEPTH)
      fail(`scripts name each other as inputs more than ${MAX_INCLUDE_DEPTH} deep`, { span });
    const script = this.parse(input);
    this.addedScripts.push(script);
    for (const name of script.externs) this.link.symbols.need(name);
    this.scriptDepth++;
    try {
      this.obey(script);
    } finally {
      this.scriptDepth--;
    }
  }

  /** What a script does at its place among the inputs. */
  private obey(script: Script): void {
    declareScriptSymbols(this.link.symbols, script);
    for (const { files, grouped } of script.inputs) {
      if (this.scriptDepth > 0 && hasErrors(this.link.diagnostics)) return;
      const inputs = files.map((file) => this.find(file));
      if (grouped) this.loadGroup(inputs);
      else for (const input of inputs) this.loadFile(input);
    }
    // A rule that names one file also loads it, unless it is an input already; GNU would load it twice.
    for (const rule of flatten(script.statements)) {
      if (rule.kind !== "rule" || hasWildcard(rule.file.glob) || rule.file.glob.includes(":")) continue;
      const name = rule.file.glob;
      if (this.paths.has(name) || [...this.paths].some((path) => path.endsWith(`/${name}`))) continue;
      this.loadFile(this.find({ name, span: rule.span }));
    }
  }
}

/** Fills `objects`, `symbols` and `script`. Gives the archives, which can explain an undefined symbol. */
export function loadInputs(link: Link): ArchiveSearch[] {
  const loader = new Loader(link);
  loader.run();
  return loader.archives;
}
