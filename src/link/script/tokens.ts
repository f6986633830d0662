/**
 * The script's tokens. `*` is a product in one place and a wildcard in another, and `a-b` a difference or
 * a file name, so the lexer cuts finely and the grammar joins adjacent pieces wherever it expects a name.
 */
import { createToken, Lexer, type TokenType } from "chevrotain";
import { DATA_SIZES, FUNCTIONS, QUERIES, SORT_KEYS } from "./syntax.js";

export const vocabulary: TokenType[] = [];

function token(
  name: string,
  label: string,
  pattern: RegExp | string = Lexer.NA,
  categories: TokenType[] = [],
): TokenType {
  const type = createToken({ name, label, pattern, categories });
  vocabulary.push(type);
  return type;
}

const PATH_END = /[\w.*?\]-]/;
const WILD_PATH = /\/\*(?:(?!\*\/)[\w.*?/[\]:+-]){0,200}(?:[()]|(?:\.[ao]|:)\s)/y;

/** A comment, unless it continues a path whose next part starts with a wildcard. An open one runs to the end. */
function matchComment(text: string, at: number): [string] | null {
  if (!text.startsWith("/*", at)) return null;
  WILD_PATH.lastIndex = at;
  if (at > 0 && PATH_END.test(text[at - 1]) && WILD_PATH.test(text)) return null;
  const end = text.indexOf("*/", at + 2);
  return [text.slice(at, end < 0 ? undefined : end + 2)];
}

vocabulary.push(
  createToken({ name: "Space", pattern: /[ \t\n\f\v\u00a0]+|#[^\n]*/, group: Lexer.SKIPPED }),
  createToken({
    name: "Comment",
    pattern: matchComment,
    start_chars_hint: ["/"],
    line_breaks: true,
    group: "comments",
  }),
);

/** Pieces of a file or section pattern, and of the name of a section or region, which has no colon. */
export const PatternPiece = token("PatternPiece", "a name");
export const NamePiece = token("NamePiece", "a name", Lexer.NA, [PatternPiece]);
export const SymbolName = token("SymbolName", "a symbol name", Lexer.NA, [NamePiece]);
export const AssignOperator = token("AssignOperator", "'='");
export const BinaryOperator = token("BinaryOperator", "an operator");
export const UnaryOperator = token("UnaryOperator", "an operator");

export const Name = token("Name", "a name", /[A-Za-z_.$\u00a1-\uffff][\w.$\u00a1-\uffff]*/, [SymbolName]);
export const Quoted = token("Quoted", "a quoted string", /"[^"]*"/, [SymbolName]);
export const Numeral = token("Numeral", "a number", /\d\w*/, [NamePiece]);
token("Discard", "/DISCARD/", "/DISCARD/", [NamePiece]);
token("Update", "'='", /(?:[-+*/&|^]|<<|>>)=/, [AssignOperator]);
token("Comparison", "an operator", /<<|>>|[<>=!]=|&&|\|\||[<%|]/, [BinaryOperator]);
token("Sign", "an operator", /[-+]/, [BinaryOperator, UnaryOperator, NamePiece]);
token("Product", "an operator", /[*/^]/, [BinaryOperator, NamePiece]);
token("Negation", "an operator", /[!~]/, [UnaryOperator, NamePiece]);
token("PathCharacter", "a name", /[\\@]/, [NamePiece]);
export const OpenBracket = token("OpenBracket", "'['", "[", [NamePiece]);
export const CloseBracket = token("CloseBracket", "']'", "]", [NamePiece]);
export const Equals = token("Equals", "'='", "=", [AssignOperator]);
export const Greater = token("Greater", "'>'", ">", [BinaryOperator]);
export const Ampersand = token("Ampersand", "'&'", "&", [BinaryOperator]);
export const Question = token("Question", "'?'", "?", [PatternPiece]);
export const Colon = token("Colon", "':'", ":", [PatternPiece]);
export const Comma = token("Comma", "','", ",");
export const Semicolon = token("Semicolon", "';'", ";");
export const Open = token("Open", "'('", "(");
export const Close = token("Close", "')'", ")");
export const OpenBrace = token("OpenBrace", "'{'", "{");
export const CloseBrace = token("CloseBrace", "'}'", "}");

/** A keyword is a name until the token after it shows otherwise, so `MAX` or `INPUT` can still be a symbol. */
export const keywords = new Map<string, { type: TokenType; before: TokenType[] | undefined }>();

function keyword(before: TokenType[] | undefined, ...words: string[]): TokenType {
  const type = token(words[0], words[0]);
  for (const word of words) keywords.set(word, { type, before });
  return type;
}

const block = (word: string): TokenType => keyword([OpenBrace], word);
const call = (...words: string[]): TokenType => keyword([Open], ...words);
const bare = (...words: string[]): TokenType => keyword(undefined, ...words);

export const Sections = block("SECTIONS");
export const Memory = block("MEMORY");
export const ProgramHeaders = block("PHDRS");
export const Entry = call("ENTRY");
/** Commands whose operands are a list of names. */
export const ListCommand = call(
  "INPUT",
  "GROUP",
  "STARTUP",
  "SEARCH_DIR",
  "EXTERN",
  "REGION_ALIAS",
  "NOCROSSREFS_TO",
  "OUTPUT",
  "OUTPUT_ARCH",
  "OUTPUT_FORMAT",
  "TARGET",
  "LD_FEATURE",
);
export const NoCrossReferences = bare("NOCROSSREFS");
export const Insert = bare("INSERT");
export const Include = bare("INCLUDE");
export const Overlay = bare("OVERLAY");
/** Words that matter only to other object formats or to shared libraries. */
export const NoEffect = bare(
  "CONSTRUCTORS",
  "CREATE_OBJECT_SYMBOLS",
  "FORCE_COMMON_ALLOCATION",
  "FORCE_GROUP_ALLOCATION",
);
export const Provide = call("PROVIDE", "PROVIDE_HIDDEN", "HIDDEN");
export const Assert = call("ASSERT");
export const Keep = call("KEEP");
export const Sort = call(...Object.keys(SORT_KEYS));
export const ExcludeFile = call("EXCLUDE_FILE");
export const SectionFlags = call("INPUT_SECTION_FLAGS");
export const Data = call(...Object.keys(DATA_SIZES));
export const Fill = call("FILL");
export const At = keyword([Open, Greater], "AT");
export const Subalign = call("SUBALIGN");
export const SectionOption = bare("ALIGN_WITH_INPUT", "ONLY_IF_RO", "ONLY_IF_RW");
export const FunctionName = call(...Object.keys(FUNCTIONS));
export const QueryName = call(...QUERIES);
export const HeaderSize = bare("SIZEOF_HEADERS", "sizeof_headers");
