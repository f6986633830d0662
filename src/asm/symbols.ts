import { didYouMean } from "../base/suggest.js";
import type { SymbolBinding, SymbolType, SymbolVisibility } from "../elf/model.js";
import type { Formula } from "./expressions/reader.js";
import { isConstant, type Value } from "./expressions/value.js";
import { MAX_CANDIDATES } from "./limits.js";
import type { Fragment, Position, Section } from "./sections/section.js";
import { failAt } from "./source/reporter.js";
import type { Place } from "./source/source.js";

export class AsmSymbol {
  /** A view is the number of a `.loc` among those at one address. */
  kind: "undefined" | "label" | "equate" | "common" | "view" = "undefined";
  /** Where a label is. */
  fragment: Fragment | undefined = undefined;
  /** Of a label in its fragment; also a common symbol's alignment, and a view's number. */
  offset = 0;
  /** What an equate stands for. */
  value: Value = 0;
  /** From `.eqv`: worked out afresh at each use. */
  formula: Formula | undefined = undefined;
  /** Absent until a directive says. */
  binding: SymbolBinding | undefined = undefined;
  type: SymbolType = "none";
  visibility: SymbolVisibility = "default";
  size: { value: Value; place: Place } | undefined = undefined;
  /** Where it was defined; for a numbered label not reached yet, where it was first used. */
  place: Place | undefined = undefined;
  /** Made by `.set`, so it may be set again. */
  redefinable = false;
  /** Some value holds on to this very object. */
  referenced = false;
  /** The target of a `.weakref`. */
  weaklyReferenced = false;
  /** The alias of a `.weakref`, which is only another spelling of its target. */
  transparent = false;
  /** In the object's symbol table, once it has a place there. */
  index = -1;

  constructor(readonly name: string) {}

  get section(): Section | undefined {
    return this.fragment?.subsection.section;
  }

  /** From the start of its section. Meaningful after layout. */
  get address(): number {
    return (this.fragment?.address ?? 0) + this.offset;
  }

  get isExternal(): boolean {
    return this.binding === "global" || this.binding === "weak";
  }

  moveTo({ fragment, offset }: Position): this {
    this.kind = "label";
    this.fragment = fragment;
    this.offset = offset;
    return this;
  }

  /** An alias describes the same thing as its target, unless it says otherwise. */
  inherit(target: AsmSymbol): void {
    if (this.type === "none" && target.type !== "section") this.type = target.type;
    this.size ??= target.size;
  }
}

export class SymbolTable {
  /** In order of first mention; of a symbol that was set several times, the last. */
  readonly byName = new Map<string, AsmSymbol>();
  /** Every equate that is not a plain number, superseded ones too, in order of definition. */
  readonly equates: AsmSymbol[] = [];
  /** The numbered labels that `1f` has named, and that have not come yet. */
  readonly ahead = new Map<number, AsmSymbol>();
  private readonly behind = new Map<number, AsmSymbol>();

  get(name: string): AsmSymbol {
    let symbol = this.byName.get(name);
    if (symbol === undefined) this.byName.set(name, (symbol = new AsmSymbol(name)));
    return symbol;
  }

  isDefined(name: string): boolean {
    return (this.byName.get(name)?.kind ?? "undefined") !== "undefined";
  }

  /** Gives the symbol that a definition should fill in. Earlier uses of a redefined name keep the old one. */
  define(name: string, place: Place | undefined, redefinable = false): AsmSymbol {
    return this.redefine(this.get(name), place, redefinable);
  }

  /** The same, for a symbol that has been looked up. */
  redefine(symbol: AsmSymbol, place: Place | undefined, redefinable = false): AsmSymbol {
    const { name } = symbol;
    if (symbol.kind !== "undefined") {
      if (!symbol.redefinable && place) {
        const related = { message: "first defined here", place: symbol.place };
        const repeated = place.source.kind !== "file" || symbol.place?.start === place.start;
        const help = repeated
          ? "in a macro or repeat, use a numbered label such as 1:, or add \\@ to the name"
          : undefined;
        failAt(place, `'${name}' is already defined`, { related, help });
      }
      if (symbol.referenced) {
        const { binding, type, visibility, size } = symbol;
        symbol.binding = undefined;
        symbol = Object.assign(new AsmSymbol(name), { binding, type, visibility, size });
        this.byName.set(name, symbol);
      }
      symbol.fragment = undefined;
    }
    symbol.place = place;
    symbol.redefinable = redefinable;
    return symbol;
  }

  assign(symbol: AsmSymbol, value: Value): void {
    if (!isConstant(value) && value.kind === "reference" && value.symbol.fragment) {
      const target = value.symbol;
      symbol
        .moveTo({ fragment: value.symbol.fragment, offset: target.offset + value.addend })
        .inherit(target);
      return;
    }
    symbol.kind = "equate";
    symbol.value = value;
    if (!isConstant(value)) this.equates.push(symbol);
  }

  /** The symbol for `1:`. */
  defineNumbered(number: number): AsmSymbol {
    const symbol = this.ahead.get(number) ?? new AsmSymbol(`${number}b`);
    this.ahead.delete(number);
    this.behind.set(number, symbol);
    return symbol;
  }

  /** The symbol for `1f` or `1b`. */
  numbered(number: number, forward: boolean, place: Place): AsmSymbol {
    let symbol = (forward ? this.ahead : this.behind).get(number);
    if (symbol) return symbol;
    if (!forward) {
      failAt(place, `there is no label '${number}:' before this line`, {
        help: `for the next one, write ${number}f`,
      });
    }
    symbol = new AsmSymbol(`${number}f`);
    symbol.place = place;
    this.ahead.set(number, symbol);
    return symbol;
  }

  /** Help for a name that is not defined. */
  suggest(name: string): string | undefined {
    const candidates: string[] = [];
    let examined = 0;
    for (const symbol of this.byName.values()) {
      if (++examined > MAX_CANDIDATES) break;
      if (symbol.kind !== "undefined") candidates.push(symbol.name);
    }
    return didYouMean(name, candidates);
  }
}
