import type { Command } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import type { Diagnostic } from "../../base/diagnostics.js";
import { BOARD_NOTE, encodeBoard } from "../../board/board-note.js";
import { noteSection } from "../../elf/notes.js";
import { link } from "../../link/link.js";
import type { LinkOptions, LinkResult } from "../../link/options.js";
import { formatMemoryUsage } from "../../link/output/map.js";
import { DEFAULT_SCRIPT_TEXT } from "../../link/script/default-script.js";
import { writeFlat } from "../../loader/flat-formats.js";
import { loadProgram } from "../../loader/load.js";
import { addBoardOptions, boardFrom } from "../board-options.js";
import { diskFiles } from "../host.js";
import { normaliseArguments } from "../ld/arguments.js";
import { addFlags } from "../ld/flags.js";
import { Request } from "../ld/request.js";
import { addExamples } from "../options.js";
import { writeOutput } from "../output-files.js";
import { report, stdout } from "../terminal.js";

/** With a board flag, the image is checked against that board and records it. Without one, ld adds nothing. */
function boardOptions(command: Command, request: Request): Partial<LinkOptions> {
  const given = command.options.some(
    (option) =>
      option.helpGroupHeading === "Board:" && command.getOptionValue(option.attributeName()) !== undefined,
  );
  if (!given || request.options.relocatable) return {};
  const board = boardFrom(command);
  return {
    defsyms: { __ram_size: board.ramSize, __prom_size: board.promSize, ...request.options.defsyms },
    extraSections: [noteSection(BOARD_NOTE.section, { ...BOARD_NOTE, data: encodeBoard(board) })],
  };
}

function diagnosticsOf(request: Request, { diagnostics, removed }: LinkResult): Diagnostic[] {
  const notes = request.printRemoved ? removed : [];
  return [
    ...notes.map(({ file, section }): Diagnostic => ({
      severity: "note",
      message: `removing unused section '${section}' in file '${file}'`,
    })),
    ...diagnostics.map((diagnostic): Diagnostic =>
      request.fatalWarnings && diagnostic.severity === "warning"
        ? { ...diagnostic, severity: "error" }
        : diagnostic,
    ),
  ];
}

function run(command: Command, request: Request): void {
  if (request.printVersion) stdout.write(`erc32 ld ${manifest.version} (compatible with GNU linkers)\n`);
  if (request.printScript) stdout.write(DEFAULT_SCRIPT_TEXT);
  if (request.isEmpty) {
    if (request.printVersion || request.printScript) return;
    command.error("error: no input files");
  }
  const { options, libraryPaths, crossReferences, format } = request;
  const mapPath = request.mapPath ?? (crossReferences ? "-" : undefined);
  const result = link({
    ...options,
    ...boardOptions(command, request),
    inputs: request.readInputs(),
    files: diskFiles,
    libraryPaths,
    map: crossReferences ? "with-references" : mapPath !== undefined,
  });

  // The map and the usage are most wanted when the image does not fit.
  if (mapPath !== undefined && result.map !== undefined) writeOutput(mapPath, result.map);
  if (request.printUsage) stdout.lines(formatMemoryUsage(result.regions));
  if (!report(diagnosticsOf(request, result)) || !result.image) return;
  const output = request.output ?? result.outputName ?? "a.out";
  if (format) writeOutput(output, writeFlat(loadProgram(result.image, output), format));
  else writeOutput(output, result.image, { executable: !options.relocatable });
}

export function define(command: Command): void {
  const request = new Request();
  command.usage("[options] <objects, archives and @files...>");
  addFlags(command, request);
  addBoardOptions(command);
  addExamples(
    command,
    "erc32 ld start.o main.o -o app.elf",
    "erc32 ld -T board.ld --gc-sections -Map app.map *.o -L lib -lflight -o app.elf",
  );
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args): ReturnType<typeof parseOptions> =>
    parseOptions(normaliseArguments(command, args));
  command.action(() => run(command, request));
}
