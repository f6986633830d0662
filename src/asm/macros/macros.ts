import { didYouMean } from "../../base/suggest.js";
import { plural } from "../../base/units.js";
import type { Assembly } from "../assembly.js";
import { MAX_CANDIDATES } from "../limits.js";
import { COMMA, EQUALS } from "../source/characters.js";
import { type Extras, failAt } from "../source/reporter.js";
import type { Expansion, Place } from "../source/source.js";
import { readArgument, readRemainingArguments } from "./arguments.js";
import { makeTemplate, type Template } from "./template.js";

export interface Parameter {
  name: string;
  fallback: string;
  required: boolean;
  /** It takes all the remaining arguments. */
  variadic: boolean;
}

export interface Macro {
  name: string;
  place: Place;
  parameters: Parameter[];
  body: Place;
  /** For the ordinary and the alternate syntax, made when first needed. */
  templates: (Template | undefined)[];
}

function usage({ name, parameters, place }: Macro): Extras {
  const shown = parameters.map(({ name, fallback }) => (fallback === "" ? name : `${name}=${fallback}`));
  return {
    details: [`usage: ${name} ${shown.join(", ")}`.trimEnd()],
    related: { message: `'${name}' is defined here`, place },
  };
}

export class Macros {
  /** Whether `.altmacro` is in force. */
  alternate = false;
  /** By name in lower case. */
  readonly defined = new Map<string, Macro>();
  /** The value of `\@`. */
  private calls = 0;
  private locals = 0;

  constructor(private readonly assembly: Assembly) {}

  find(key: string): Macro | undefined {
    return this.defined.size > 0 ? this.defined.get(key) : undefined;
  }

  /** As many as are worth searching for a near miss. */
  names(): string[] {
    const names: string[] = [];
    for (const name of this.defined.keys()) if (names.push(name) === MAX_CANDIDATES) break;
    return names;
  }

  /** Reads the arguments that come next, and has the expansion read after this statement. */
  call(macro: Macro): void {
    const { scanner, input } = this.assembly;
    const values = this.readArguments(macro);
    const template = (macro.templates[Number(this.alternate)] ??= makeTemplate(
      macro.body,
      macro.parameters.map(({ name }) => name),
      this.alternate,
    ));
    const { name, body } = macro;
    input.enterMacro(
      this.expand(
        { kind: "macro", name, calledAt: scanner.statement(), body: body.source },
        template,
        values,
      ),
    );
    this.calls++;
  }

  expand(
    origin: Pick<Expansion, "kind" | "name" | "calledAt" | "body">,
    template: Template,
    values: string[],
  ): Expansion {
    const { pieces, locals } = template;
    values.push(String(this.calls));
    for (let count = locals.length; count > 0; count--)
      values.push(`.LL${(++this.locals).toString(16).padStart(4, "0")}`);
    const parts = pieces.map(({ content }) => (typeof content === "string" ? content : values[content]));
    this.assembly.input.charge(
      parts.reduce((length, part) => length + part.length, parts.length + values.length),
    );
    const { kind, name, calledAt, body } = origin;
    return { kind, text: parts.join(""), name, calledAt, body, pieces, values };
  }

  /** Takes `name=` if it comes next, and gives the index of that parameter; -1 if the argument is positional. */
  private readKeyword(macro: Macro): number {
    const { scanner } = this.assembly;
    const start = scanner.mark();
    const name = scanner.name();
    if (name === "" || !scanner.accept(EQUALS) || scanner.text.charCodeAt(scanner.at) === EQUALS) {
      scanner.at = start;
      return -1;
    }
    const names = macro.parameters.map((parameter) => parameter.name);
    if (names.includes(name)) return names.indexOf(name);
    const place = scanner.place(start, start + name.length);
    return failAt(place, `macro '${macro.name}' has no parameter '${name}'`, {
      ...usage(macro),
      help: didYouMean(name, names),
    });
  }

  private readArguments(macro: Macro): string[] {
    const { assembly } = this;
    const { scanner, reporter } = assembly;
    const { parameters } = macro;
    const values = parameters.map(() => "");
    let position = 0;
    for (let byKeyword = false; !scanner.atEnd(); scanner.accept(COMMA)) {
      const start = scanner.at;
      const keyword = this.readKeyword(macro);
      if (keyword >= 0) {
        byKeyword = true;
        const earlier = values[keyword];
        values[keyword] = readArgument(assembly);
        if (earlier !== "")
          reporter.warning(scanner.place(start), `'${parameters[keyword].name}' is given twice`);
      } else if (byKeyword || position === parameters.length) {
        readArgument(assembly);
        const message = byKeyword
          ? "an argument without a name cannot follow one with a name"
          : `too many arguments: macro '${macro.name}' takes ${plural(parameters.length, "argument")}`;
        scanner.fail(message, start, {
          ...usage(macro),
          help: "put quotes around an argument that holds blanks or commas",
        });
      } else {
        values[position] = parameters[position].variadic
          ? readRemainingArguments(assembly)
          : readArgument(assembly);
        position++;
      }
    }
    return values.map((value, index) => {
      const { name, fallback, required } = parameters[index];
      if (value === "" && required)
        failAt(scanner.statement(), `macro '${macro.name}' needs a value for '${name}'`, usage(macro));
      return value === "" ? fallback : value;
    });
  }
}
