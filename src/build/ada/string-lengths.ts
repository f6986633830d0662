/**
 * Reads GNAT's expanded code (-gnatG) for the most characters that each string of dynamic size can have.
 * It knows the few forms that `&` and 'Image expand to. Any other form gives Infinity.
 */

export interface StringObject {
  length: number;
  /** The blocks that it is declared in, outermost first. */
  blocks: string[];
  /** The same for two objects only if they are in one subprogram, or one is in a subprogram nested there. */
  subprogram: number;
}

interface Declaration {
  /** What follows the colon or the `is`. */
  text: string;
  blocks: string[];
  subprogram: number;
}

/** A block's start, an `end`, or a declaration of a subtype, an object or a parameter. */
const EVENT = /\b(\w+) : declare\b|\bend (\w+);|\bsubtype (\w+) is (?=([^;]*))|\b(\w+) : (?=([^;]*))/g;
const STATEMENT_ENDS = ["if", "case", "loop", "record"];
/** `name`, `name (slice)`, `(name)`, `(name.all)` or `subtype!(name)`: none is longer than `name`. */
const PART_OF = /^(?:\w+!)?\((\w+)(?:\.all)?\)$|^(\w+)(?: \((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))?$/;

/** One line, without comments, and with each literal's characters replaced, so that they cannot look like code. */
function flatten(expanded: string): string {
  return expanded
    .replace(/^--.*$/gm, "")
    .replace(/'.'|"(?:[^"\n]|"")*"/g, (literal) => `"${"x".repeat(literal.length - 2)}"`)
    .replace(/\s+/g, " ")
    .replace(/([('])\s/g, "$1")
    .replace(/\s([)'])/g, "$1");
}

export class StringLengths {
  /** A program's own names may be declared many times; the compiler's are unique. */
  private readonly declarations = new Map<string, Declaration[]>();
  private readonly known = new Map<string, number>();

  constructor(expanded: string) {
    let blocks: string[] = [];
    let subprogram = 0;
    for (const [, block, ended, subtype, constraint, object, text] of flatten(expanded).matchAll(EVENT)) {
      const name = subtype || object;
      if (name) {
        const earlier = this.declarations.get(name) ?? [];
        this.declarations.set(name, earlier);
        earlier.push({ text: constraint || text, blocks, subprogram });
      } else if (block) blocks = [...blocks, block];
      else if (ended === blocks.at(-1)) blocks = blocks.slice(0, -1);
      else if (!STATEMENT_ENDS.includes(ended)) subprogram++;
    }
  }

  /** Each object that this may name. The program's own names are in lower case in expanded code. */
  objectsNamed(name: string): StringObject[] {
    const found = this.declarations.get(name) ?? this.declarations.get(name.toLowerCase()) ?? [];
    return found.map(({ text, ...scope }) => ({ ...scope, length: this.boundOf(text) }));
  }

  /** For a string, its length; for an integer that holds a length, its value. */
  private named(name: string): number {
    let bound = this.known.get(name);
    if (bound === undefined) {
      // One declaration of a name may use another's.
      this.known.set(name, Infinity);
      const bounds = this.declarations.get(name)?.map(({ text }) => this.boundOf(text)) ?? [Infinity];
      this.known.set(name, (bound = bounds.reduce((most, each) => Math.max(most, each))));
    }
    return bound;
  }

  private partOf(expression: string): number {
    const match = PART_OF.exec(expression);
    return match ? this.named(match[1] || match[2]) : Infinity;
  }

  private term(text: string): number {
    if (/^\d+$/.test(text)) return Number(text);
    if (/^L\d+[bs]$/.test(text)) return this.named(text);
    return text.endsWith("'length") ? this.partOf(text.slice(0, -"'length".length)) : Infinity;
  }

  /** `(if a then "yes" else "no")'reference`, in which every choice is a literal. */
  private choice(expression: string): number {
    const choices = [...expression.matchAll(/(?<!and |or )\b(?:then|else) (?!\(if )("x*"(?= els|\)))?/g)];
    return Math.max(...choices.map(([, literal]) => (literal ? literal.length - 2 : Infinity)));
  }

  private boundOf(declaration: string): number {
    const [type, value = ""] = declaration.replace(/^constant /, "").split(/ := | renames /);
    if (type === "integer") {
      const terms = value.endsWith("'length") ? [value] : value.split(" + ");
      return terms.reduce((sum, text) => sum + this.term(text), 0);
    }
    const range = /^string \((\d+) \.\. (\d+)\)$/.exec(type);
    if (range) return Math.max(Number(range[2]) - Number(range[1]) + 1, 0);
    // The result of a concatenation ends at its first index, plus the sum of the lengths, minus one.
    const sum = /^string .* \{?\+\}? \((L\d+[bs]) - 1\)\)+$/.exec(type);
    if (sum) return this.named(sum[1]);
    if (/^\(if .* else .*\)'reference$/.test(value)) return this.choice(value);
    // With these bounds, which are the compiler's, an object takes its length from its value.
    if (/^string( \((\w+__T\d+[bs]|B\d+[bs] \.\. B\d+[bs])\))?$|^\w+__T\d+[bs]$/.test(type))
      return this.partOf(value);
    return /^\w+__S\d+[bs]$/.test(type) ? this.named(type) : Infinity;
  }
}
