// A compiler's line information.
import type { Assembly } from "../assembly.js";
import { BASIC_BLOCK, EPILOGUE_BEGIN, IS_STATEMENT, PROLOGUE_END, type Row } from "../dwarf/line-recorder.js";
import { MAX_FILE_NUMBER } from "../limits.js";
import { isDigit, isNameStart, MINUS, QUOTE } from "../source/characters.js";
import { choose, type Directives, ignore, readName } from "./directive.js";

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

type Option = (assembly: Assembly, row: Row) => void;

const flag =
  (bit: number): Option =>
  (_, row) =>
    void (row.flags |= bit);

const OPTIONS = new Map<string, Option>([
  ["view", readView],
  [
    "is_stmt",
    ({ expressions }, row) =>
      void (row.flags = (row.flags & ~IS_STATEMENT) | expressions.bounded("is_stmt", 0, 1)),
  ],
  [
    "discriminator",
    ({ expressions }, row) => void (row.discriminator = expressions.bounded("the discriminator", 0, LARGEST)),
  ],
  ["isa", ({ expressions }, row) => void (row.isa = expressions.bounded("isa", 0, LARGEST))],
  ["basic_block", flag(BASIC_BLOCK)],
  ["prologue_end", flag(PROLOGUE_END)],
  ["epilogue_begin", flag(EPILOGUE_BEGIN)],
]);

/** `.loc file line [column] [options]` */
function loc(assembly: Assembly): void {
  const { scanner, expressions, lines } = assembly;
  const start = scanner.mark();
  const number = expressions.bounded("the file's number", 0, MAX_FILE_NUMBER);
  if (!lines.files.has(number) || lines.ownLines)
    scanner.fail(`no '.file ${number}' comes before this line`, start);
  const row = lines.startRow(number, expressions.bounded("the line", 0, LARGEST));
  if (isDigit(scanner.peek())) row.column = expressions.bounded("the column", 0, LARGEST);
  let hasView = false;
  for (let option; (option = scanner.name()) !== ""; hasView ||= option === "view") {
    choose(assembly, OPTIONS, option, "option")(assembly, row);
  }
  // Without a view, a row waits for the next instruction.
  if (hasView) lines.placePending();
}

export const LINE_DIRECTIVES: Directives = { ".file": file, ".loc": loc, ".loc_mark_labels": ignore };
