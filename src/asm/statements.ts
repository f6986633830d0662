// The reading pass: takes the source a statement at a time and hands each to what it names.
import { didYouMean } from "../base/suggest.js";
import type { Assembly } from "./assembly.js";
import { CONDITIONALS } from "./directives/conditionals.js";
import type { Directive } from "./directives/directive.js";
import { assignment } from "./directives/symbols.js";
import { directiveTable } from "./directives/table.js";
import { explainForeign } from "./instructions/foreign.js";
import { assembleInstruction } from "./instructions/instruction.js";
import { mnemonicTable } from "./instructions/mnemonics.js";
import { nextDirective } from "./macros/blocks.js";
import {
  afterName,
  BANG,
  COLON,
  EQUALS,
  HASH,
  isDigit,
  isNameStart,
  NEWLINE,
  OPEN_PARENTHESIS,
  QUOTE,
  SEMICOLON,
  statementEnd,
} from "./source/characters.js";
import { UNCLOSED_COMMENT } from "./source/comments.js";
import { failAt } from "./source/reporter.js";
import { shortened } from "./source/scanner.js";
import type { Place } from "./source/source.js";

const C_DIRECTIVE = /#(?:include\s*["<]|define\s+\w|ifn?def\s+\w)/y;

function skipLineComment(assembly: Assembly): void {
  const { scanner, reporter, warned } = assembly;
  const start = scanner.at;
  if (scanner.text.charCodeAt(start) === HASH && !warned.has("#") && scanner.match(C_DIRECTIVE)) {
    warned.add("#");
    reporter.warning(scanner.place(start), "this line is a comment, since the file is not preprocessed", {
      help: "give the file the extension .S, or pass --cpp to 'erc32 as'",
    });
  }
  scanner.at = scanner.text.indexOf("\n", start) + 1;
}

function refuseName(assembly: Assembly, name: string, start: number): never {
  const { scanner, macros } = assembly;
  const key = name.toLowerCase();
  const standsAlone = scanner.atEnd() && (start === 0 || scanner.text.charCodeAt(start - 1) === NEWLINE);
  // V9 has an instruction "done", but here it is far more likely a label.
  const foreign = standsAlone && key === "done" ? undefined : explainForeign(key);
  if (foreign) return scanner.fail(foreign.message, start, { help: foreign.help });
  const isDirective = name.startsWith(".");
  const known = [...(isDirective ? directiveTable() : mnemonicTable()).keys(), ...macros.names()];
  let help = didYouMean(key, known);
  if (directiveTable().has(`.${key}`)) help = `did you mean '.${key}'?`;
  if (/[\p{Z}\p{Cf}]/u.test(name))
    help = "it holds an invisible character, such as a no-break space: retype it";
  if (standsAlone) help ??= "a label needs a colon after it";
  if (scanner.text.charCodeAt(start + name.length) === OPEN_PARENTHESIS) {
    help ??= "if this is a C macro, include its header, and give the file the extension .S";
  }
  const what = isDirective ? "directive" : "instruction or macro";
  return scanner.fail(`unknown ${what} '${shortened(name)}'`, start, { help });
}

let builtIn: Map<string, Directive> | undefined;

/** What to do for each directive and instruction, by its name in lower case. */
function builtInTable(): Map<string, Directive> {
  const instructions = [...mnemonicTable()].map(([name, mnemonic]): [string, Directive] => [
    name,
    (assembly) => assembleInstruction(assembly, mnemonic),
  ]);
  return new Map([...directiveTable(), ...instructions]);
}

/** False if nothing has this name. A macro hides an instruction. */
function dispatch(assembly: Assembly, key: string): boolean {
  const macro = assembly.macros.find(key);
  const action = macro ? undefined : (builtIn ??= builtInTable()).get(key);
  if (macro) assembly.macros.call(macro);
  else action?.(assembly);
  return (macro ?? action) !== undefined;
}

function numberedLabel(assembly: Assembly): void {
  const { scanner } = assembly;
  const start = scanner.at;
  const digits = scanner.text.slice(start, (scanner.at = afterName(scanner.text, start)));
  if (!/^\d+$/.test(digits) || !scanner.accept(COLON)) {
    scanner.fail(`expected a statement, not '${shortened(digits)}'`, start, {
      help: "a name cannot start with a digit, a numbered label needs its colon, and data needs a directive",
    });
  }
  assembly.label(assembly.symbols.defineNumbered(Number(digits)));
}

/** GNU as lets a label be repeated at the same address, and real sources do. */
function namedLabel(assembly: Assembly, name: string, place: Place): void {
  const { fragment } = assembly.sections.current;
  const known = assembly.symbols.get(name);
  if (known.fragment === fragment && known.offset === fragment.length) return;
  assembly.label(assembly.symbols.redefine(known, place));
}

/** Reads one label, or one statement up to its end. */
function readStatement(assembly: Assembly, code: number): void {
  const { scanner } = assembly;
  const start = scanner.at;
  if (isDigit(code)) return numberedLabel(assembly);
  if (!isNameStart(code) && code !== QUOTE) {
    if (code === UNCLOSED_COMMENT) failAt(scanner.place(start - 1, start + 1), "the comment is never closed");
    scanner.expected("a label, an instruction or a directive");
  }
  const name = code === QUOTE ? assembly.strings.text() : scanner.name();
  const end = scanner.at;
  const next = scanner.peek();
  if (next === COLON) {
    const place = scanner.place(start, end);
    scanner.at++;
    return namedLabel(assembly, name, place);
  }
  if (next === EQUALS) assignment(assembly, name, scanner.place(start, end));
  else if (!dispatch(assembly, name) && !dispatch(assembly, name.toLowerCase()))
    refuseName(assembly, name, start);
  scanner.expectEnd();
}

/** Inside a conditional that does not hold, only other conditionals count. */
function skipStatement(assembly: Assembly): void {
  const { scanner } = assembly;
  const conditional = CONDITIONALS.get(nextDirective(scanner));
  if (!conditional) {
    scanner.at = statementEnd(scanner.text, scanner.at);
    return;
  }
  conditional(assembly);
  scanner.expectEnd();
}

function readUntilError(assembly: Assembly): void {
  const { scanner, input, conditions, listing } = assembly;
  while (input.advance()) {
    const code = scanner.peek();
    if (code === NEWLINE || code === SEMICOLON) scanner.at++;
    else if (code === BANG || code === HASH) skipLineComment(assembly);
    else if (scanner.at < input.limit) {
      scanner.statementStart = scanner.recovery = scanner.at;
      if (conditions.skipping) skipStatement(assembly);
      else if (listing) listing.record(assembly, () => readStatement(assembly, code));
      else readStatement(assembly, code);
    }
  }
}

/** Reads until the input ends. An error costs only its own statement. */
export function readStatements(assembly: Assembly): void {
  const { scanner, reporter } = assembly;
  for (;;) {
    try {
      readUntilError(assembly);
      return;
    } catch (thrown) {
      reporter.caught(
        thrown,
        scanner.place(scanner.statementStart, statementEnd(scanner.text, scanner.statementStart)),
      );
      scanner.at = statementEnd(scanner.text, scanner.recovery);
    }
  }
}
