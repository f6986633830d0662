// The C preprocessor for .S files, with GCC's allowances for assembly.
import { type Diagnostic, DiagnosticError, type Note, error } from "../../base/diagnostics.js";
import type { NamedBytes } from "../../base/files.js";
import { formatSize } from "../../base/units.js";
import { type Context, isSkipping, runDirective } from "./directives.js";
import { Expander, FatalError, type FollowingLines } from "./expand.js";
import { IncludeStack } from "./includes.js";
import { MAX_TEXT_SIZE, TOKENS_PER_CHARACTER } from "./limits.js";
import { type LogicalLine, spanIn } from "./lines.js";
import type { Macro, MacroTable } from "./macros.js";
import type { LineOrigin, PreprocessOptions, Preprocessed } from "./options.js";
import { PREDEFINED, computedMacros } from "./predefined.js";
import { spellApart, tokenise } from "./tokens.js";

/** Of a chain 200 deep, the innermost steps show the loop. */
const INCLUDE_NOTES = 8;

function includeChain({ inclusion }: LineOrigin): Note[] {
  const notes: Note[] = [];
  for (let at = inclusion.includedAt; at && notes.length < INCLUDE_NOTES; at = at.inclusion.includedAt) {
    notes.push({ message: "included from here", span: { file: at.inclusion.file, line: at.line } });
  }
  return notes;
}

function madeUpLine(file: string, text: string): LogicalLine {
  return { inclusion: { file, latin1: false }, line: 1, text: text.replace(/\s/g, " ") };
}

function definition(flag: string): string {
  return `#define ${flag.includes("=") ? flag.replace("=", " ") : `${flag} 1`}`;
}

class Preprocessor implements Context, FollowingLines {
  readonly macros: MacroTable = new Map();
  readonly expander = new Expander(this.macros);
  readonly includes: IncludeStack;
  readonly conditionals: Context["conditionals"] = [];
  private readonly diagnostics: Diagnostic[] = [];
  private readonly lines: string[] = [];
  private readonly origins: LineOrigin[] = [];
  private peeked: LogicalLine | undefined;
  private size = 0;
  private stopped = false;

  constructor(
    private readonly source: NamedBytes,
    private readonly options: PreprocessOptions,
  ) {
    this.includes = new IncludeStack(source, options);
  }

  readonly report = (diagnostic: Diagnostic, line: LineOrigin): void => {
    this.diagnostics.push({ ...diagnostic, notes: [...(diagnostic.notes ?? []), ...includeChain(line)] });
  };

  run(): Preprocessed {
    this.applyOptions();
    for (let line; (line = this.take());) this.emit(line);
    const { origins, diagnostics } = this;
    const text = this.lines.map((line) => `${line}\n`).join("");
    return { text, origins, dependencies: [...this.includes.decoded.keys()], diagnostics };
  }

  peek(): LogicalLine | undefined {
    return (this.peeked ??= this.take());
  }

  /** The next line of text, having obeyed the directives before it. */
  take(): LogicalLine | undefined {
    const peeked = this.peeked;
    this.peeked = undefined;
    if (peeked) return peeked;
    while (!this.stopped && this.includes.open.length > 0) {
      const { reader } = this.includes.current;
      const line = this.guarded(reader, () => reader.next());
      if (!line) {
        this.closeFile();
        continue;
      }
      this.expander.tokenBudget += line.text.length * TOKENS_PER_CHARACTER;
      const first = line.text.trimStart().charAt(0);
      if (first === "#") this.guarded(line, () => runDirective(this, line));
      else if (first !== "" && !isSkipping(this)) return line;
    }
    return undefined;
  }

  private applyOptions(): void {
    const { defines = [], undefines = [], forcedIncludes = [] } = this.options;
    for (const [name, compute] of Object.entries(computedMacros(this.source.name))) {
      this.macros.set(name, {
        name,
        variadic: false,
        body: [],
        definedAt: madeUpLine("<built-in>", name),
        compute,
      });
    }
    const given = [...defines.map(definition), ...undefines.map((name) => `#undef ${name}`)];
    for (const line of [
      ...PREDEFINED.map((flag) => madeUpLine("<built-in>", definition(flag))),
      ...given.map((text) => madeUpLine("<command line>", text)),
    ]) {
      this.guarded(line, () => runDirective(this, line));
    }
    // The last one opened is read first.
    for (const name of forcedIncludes.toReversed()) {
      const line = madeUpLine("<command line>", `-include ${name}`);
      this.guarded(line, () => this.includes.include({ name, angled: false }, line, "."));
    }
  }

  private closeFile(): void {
    const { includedAt } = this.includes.current.reader.inclusion;
    for (let open; (open = this.conditionals.at(-1)) && open.opening.inclusion.includedAt === includedAt;) {
      this.report(error("this has no #endif", { span: spanIn(open.opening) }), open.opening);
      this.conditionals.pop();
    }
    this.includes.open.pop();
  }

  private emit(line: LogicalLine): void {
    const { inclusion, text } = line;
    const origin: LineOrigin = { inclusion, line: line.line };
    const mayExpand = text
      .match(/[A-Za-z_\u00a1-\uffff][\w\u00a1-\uffff]*/g)
      ?.some((name) => this.macros.has(name));
    this.guarded(line, () => {
      const expanded = mayExpand ? this.expand(line, origin) : text;
      if ((this.size += expanded.length) > MAX_TEXT_SIZE) {
        const message = `the preprocessed source is larger than ${formatSize(MAX_TEXT_SIZE)}`;
        throw new FatalError([error(message, { span: spanIn(line) })]);
      }
      this.lines.push(expanded);
      this.origins.push(origin);
    });
  }

  private expand(line: LogicalLine, origin: LineOrigin): string {
    const used = new Set<Macro>();
    const tokens = tokenise(line.text);
    const expanded = this.expander.expandLine(tokens, { line, following: this, used });
    if (used.size === 0) return line.text;
    const macros = [...used].map(({ name, definedAt }) => ({
      name,
      file: definedAt.inclusion.file,
      line: definedAt.line,
    }));
    origin.expansion = { lineText: line.text, macros };
    return line.text.slice(0, tokens[0].offset) + spellApart(expanded);
  }

  /** Reports what goes wrong in `work`, so that the next line gets its turn. */
  private guarded<T>(line: LineOrigin, work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      for (const diagnostic of thrown.diagnostics) this.report(diagnostic, line);
      this.stopped ||= thrown instanceof FatalError;
      return undefined;
    }
  }
}

export function preprocess(source: NamedBytes, options: PreprocessOptions): Preprocessed {
  return new Preprocessor(source, options).run();
}
