import { memoryFiles } from "../base/files.js";
import { CallFrames } from "./dwarf/call-frames.js";
import { LineRecorder } from "./dwarf/line-recorder.js";
import { low32 } from "./expressions/integer.js";
import { ExpressionReader } from "./expressions/reader.js";
import { Resolver } from "./expressions/resolve.js";
import { isConstant, reference, type Value } from "./expressions/value.js";
import { type Field, fieldBits, fits, reportMisfit } from "./fields.js";
import { Hazards } from "./instructions/hazards.js";
import { RegisterReader } from "./instructions/registers.js";
import type { Listing } from "./listing.js";
import { Conditions } from "./macros/conditions.js";
import { Macros } from "./macros/macros.js";
import type { AssembleOptions } from "./options.js";
import type { ExplicitRelocation } from "./output/relocations.js";
import { SectionTable } from "./sections/section-table.js";
import { IncludedFiles } from "./source/included-files.js";
import { Input } from "./source/input.js";
import { Reporter } from "./source/reporter.js";
import { Scanner } from "./source/scanner.js";
import { Strings } from "./source/strings.js";
import { AsmSymbol, SymbolTable } from "./symbols.js";

/** Everything about one run of the assembler. Statements act on it, and the later passes read it. */
export class Assembly {
  readonly reporter = new Reporter();
  readonly scanner = new Scanner();
  readonly conditions = new Conditions();
  readonly input = new Input(this.scanner, this.conditions);
  readonly strings = new Strings(this.scanner, this.reporter);
  readonly registers = new RegisterReader(this.scanner);
  readonly expressions = new ExpressionReader(this);
  readonly resolver = new Resolver();
  readonly symbols = new SymbolTable();
  readonly sections = new SectionTable();
  readonly macros = new Macros(this);
  readonly hazards = new Hazards(this);
  readonly frames = new CallFrames();
  readonly lines: LineRecorder;
  readonly includes: IncludedFiles;
  /** From `.file "name"`. */
  readonly fileNames = new Set<string>();
  readonly explicitRelocations: ExplicitRelocation[] = [];
  /** Warnings that are given once. */
  readonly warned = new Set<string>();

  constructor(
    readonly options: AssembleOptions,
    readonly listing: Listing | undefined,
  ) {
    this.lines = new LineRecorder(this.sections, options);
    this.includes = new IncludedFiles(options.files ?? memoryFiles(), options.includePaths ?? []);
    this.macros.alternate = options.alternateMacros ?? false;
  }

  /** The value of `.`. */
  here(): Value {
    const { current, inAbsolute } = this.sections;
    return inAbsolute ? current.fragment.length : reference(new AsmSymbol(".").moveTo(current.position));
  }

  /** Puts a symbol at the current position. */
  label(symbol: AsmSymbol): void {
    const { current, inAbsolute } = this.sections;
    if (inAbsolute) this.symbols.assign(symbol, current.fragment.length);
    else symbol.moveTo(current.position);
  }

  /** Writes a datum, now or once its value is known. `start` and `end` are of its text. */
  emitData(field: Field, value: Value, start: number, end: number): void {
    const { current } = this.sections;
    if (!isConstant(value)) current.defer(field, value, this.scanner.place(start, end));
    else if (!fits(field, value)) reportMisfit(this.reporter, field, value, this.scanner.place(start, end));
    current.integer(isConstant(value) ? value : 0, field.size);
  }

  /** The bits for a field of the instruction about to be written: zero if its value is known only later. */
  encodeField(field: Field, value: Value, start: number, end: number): number {
    if (!isConstant(value) || field.kind === "displacement") {
      this.sections.current.defer(field, value, this.scanner.place(start, end));
      return 0;
    }
    if (!fits(field, value)) reportMisfit(this.reporter, field, value, this.scanner.place(start, end));
    return fieldBits(field, low32(value));
  }
}
