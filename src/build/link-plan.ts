import { DiagnosticError, fail } from "../base/diagnostics.js";
import { findFile, joinPath } from "../base/files.js";
import { BOARD_NOTE, encodeBoard } from "../board/board-note.js";
import { isArchive } from "../elf/archive.js";
import { SHF_TLS } from "../elf/constants.js";
import { noteSection } from "../elf/notes.js";
import { readElf } from "../elf/read.js";
import { link } from "../link/link.js";
import type { FileInput, LinkInput, LinkOptions, LinkResult } from "../link/options.js";
import { type NamedObject, type RunTime, chooseRunTime, recipeFor } from "../rts/profiles.js";
import { missingStartUp, unusedStart } from "./explain-symbols.js";
import { FLOAT_FORMATS, printsFloats } from "./float-formats.js";
import type { Job } from "./job.js";
import { runtimeLibrary } from "./runtime-library.js";

/** With the archives last and searched as a group, the order on the command line does not matter. */
function objectsFirst(inputs: LinkInput[]): LinkInput[] {
  const isObject = (input: LinkInput): boolean => "bytes" in input && !isArchive(input.bytes);
  return [...inputs.filter(isObject), { group: inputs.filter((input) => !isObject(input)) }];
}

/** The run time stands in for -lc, -lm and -lgcc, unless the user has such a library. */
function librariesOf({ options, host }: Job): string[] {
  const { libraries = [], libraryPaths = [], runtime } = options;
  const isStoodInFor = (name: string): boolean =>
    ["c", "m", "gcc"].includes(name) && !findFile(host.files, `lib${name}.a`, libraryPaths);
  return runtime === false ? libraries : libraries.filter((name) => !isStoodInFor(name));
}

/** Nothing sets %g7, so the first use of such a variable would crash. */
function refuseThreadLocals(objects: readonly NamedObject[]): void {
  const user = objects.find(({ file }) =>
    file.sections.some(({ flags, size }) => flags & SHF_TLS && size > 0),
  );
  if (!user) return;
  fail("the run time has no thread-local variables", {
    span: { file: user.name },
    help: "use a local variable, or pass each task its own data as its argument",
  });
}

/** One program's inputs and settings. A build may link it several times, adding what each trial showed. */
export class LinkPlan {
  /** The program's objects, with the archive members that it needs. */
  readonly objects: NamedObject[] = [];
  /** Absent under --no-runtime. */
  readonly runTime: RunTime | undefined;
  private readonly inputs: LinkInput[];
  private readonly settings: Omit<LinkOptions, "inputs">;

  constructor(
    files: FileInput[],
    private readonly job: Job,
  ) {
    const { options, host, board } = job;
    const { entry, libraryPaths = [] } = options;
    const libraries = librariesOf(job);
    let script = options.script;
    this.inputs = [...files, ...libraries.map((library) => ({ library }))];
    this.settings = {
      files: host.files,
      libraryPaths,
      entry,
      record: true,
      extraSections: [noteSection(BOARD_NOTE.section, { ...BOARD_NOTE, data: encodeBoard(board) })],
    };
    if (options.runtime !== false) {
      const hasArchives = libraries.length > 0 || files.some(({ bytes }) => isArchive(bytes));
      const objects = hasArchives ? [this.combined()] : files;
      this.objects = objects.map(({ name, bytes }) => ({ name, file: readElf(bytes, name) }));
      this.runTime = chooseRunTime(this.objects, options.profile);
      if (entry === undefined && script === undefined) job.diagnostics.push(...unusedStart(this.objects));
      refuseThreadLocals(this.objects);
      const recipe = recipeFor(this.runTime);
      script ??= joinPath(host.runtimeFolder, recipe.script);
      this.inputs.push({ ...runtimeLibrary(this.runTime, host), runtime: true });
      this.settings.libraryPaths = [joinPath(host.runtimeFolder, recipe.libraryPath), ...libraryPaths];
      this.settings.gcSections = true;
      if (printsFloats(this.objects.map(({ file }) => file)))
        this.settings.undefinedSymbols = [FLOAT_FORMATS];
    }
    if (script !== undefined) this.settings.script = { name: script, bytes: host.files.read(script) };
  }

  /** Only the archive members that are used may decide the profile, and a partial link shows which they are. */
  private combined(): FileInput {
    const { files, libraryPaths } = this.settings;
    const inputs = objectsFirst(this.inputs);
    const { image, diagnostics } = link({
      inputs,
      files,
      libraryPaths,
      relocatable: true,
      undefinedSymbols: ["main"],
    });
    if (!image) throw new DiagnosticError(diagnostics);
    return { name: "the program", bytes: image };
  }

  link(extra: FileInput[], ramSize = this.job.board.ramSize): LinkResult {
    const { board, options } = this.job;
    const defsyms = {
      __ram_size: ramSize,
      __prom_size: board.promSize,
      __clock_hz: board.clockHz,
      __ram_read_ws: board.ramReadWaitStates,
      __ram_write_ws: board.ramWriteWaitStates,
      __prom_ws: board.promWaitStates,
      ...options.symbols,
    };
    const result = link({ ...this.settings, defsyms, inputs: objectsFirst([...this.inputs, ...extra]) });
    const missing = this.runTime && result.image ? missingStartUp(result.image, this.job) : [];
    if (missing.length > 0) throw new DiagnosticError(missing);
    return result;
  }
}
