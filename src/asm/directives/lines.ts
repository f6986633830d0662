// A compiler's line information.
import { didYouMean } from "../../base/suggest.js";
import type { Assembly } from "../assembly.js";
import { BASIC_BLOCK, EPILOGUE_BEGIN, IS_STATEMENT, PROLOGUE_END, type Row } from "../dwarf/line-recorder.js";
import { MAX_FILE_NUMBER } from "../limits.js";
import { isDigit, isNameStart, MINUS, QUOTE } from "../source/characters.js";
import { type Directives, ignore, readName } from "./directive.js";

const LARGEST = 2 ** 32 - 1;

/** `.file "name"` names the object's source; `.file number ["folder"] "name"` declares a file for `.loc`. */
function file(assembly: Assembly): void {
  const { scanner, strings, expressions, lines } = assembly;
  if (scanner.peek() === QUOTE) {
    assembly.fileNames.add(strings.text());
    return;
  }
  const number = expressions.bounded("the file's number", 0, MAX_FILE_NUMBER);
  const first = strings.text();
  if (scanner.peek() === QUOTE) lines.declareFile(number, strings.text(), first);
  else lines.declareFile(number, first);
  scanner.match(/md5[ \t]+\w+/y);
}

function readView(assembly: Assembly, row: Row): void {
  const { scanner, expressions, symbols } = assembly;
  if (isNameStart(scanner.peek())) {
    const { name, place } = readName(assembly);
    row.view = symbols.define(name, place);
    row.view.kind = "view";
  } else {
    row.resetsView = scanner.peek() === MINUS;
    expressions.bounded("a view's number", 0, 0);
  }
}

const FLAGS = new Map([
  ["basic_block", BASIC_BLOCK],
  ["prologue_end", PROLOGUE_END],
  ["epilogue_begin", EPILOGUE_BEGIN],
]);

/** `.loc file line [column] [options]` */
function loc(assembly: Assembly): void {
  const { scanner, expressions, lines } = assembly;
  const start = scanner.mark();
  const number = expressions.bounded("the file's number", 0, MAX_FILE_NUMBER);
  if (!lines.files.has(number)) scanner.fail(`no '.file ${number}' comes before this line`, start);
  const row = lines.startRow(number, expressions.bounded("the line", 0, LARGEST));
  if (isDigit(scanner.peek())) row.column = expressions.bounded("the column", 0, LARGEST);
  let hasView = false;
  for (let option; (option = scanner.name()) !== "";) {
    if (option === "view") {
      readView(assembly, row);
      hasView = true;
    } else if (option === "is_stmt") {
      row.flags = (row.flags & ~IS_STATEMENT) | (expressions.bounded(option, 0, 1) * IS_STATEMENT);
    } else if (option === "discriminator" || option === "isa")
      row[option] = expressions.bounded(option, 0, LARGEST);
    else {
      row.flags |=
        FLAGS.get(option) ??
        scanner.fail(`unknown option '${option}'`, scanner.at - option.length, {
          help: didYouMean(option, ["view", "is_stmt", "discriminator", "isa", ...FLAGS.keys()]),
        });
    }
  }
  // Without a view, a row waits for the next instruction.
  if (hasView) lines.placePending();
}

export const LINE_DIRECTIVES: Directives = { ".file": file, ".loc": loc, ".loc_mark_labels": ignore };
