/** The middle layer of the grammar: output sections and what is inside them. */
import { fail } from "../../base/diagnostics.js";
import {
  SHF_ALLOC,
  SHF_EXCLUDE,
  SHF_EXECINSTR,
  SHF_GROUP,
  SHF_LINK_ORDER,
  SHF_MERGE,
  SHF_STRINGS,
  SHF_TLS,
  SHF_WRITE,
} from "../../elf/constants.js";
import { ExpressionGrammar } from "./expression-grammar.js";
import {
  DATA_SIZES,
  type Destination,
  type InputRule,
  type Named,
  type Pattern,
  type SectionDescription,
  type SectionItem,
  SORT_KEYS,
} from "./syntax.js";
import { adjacent, spanOf, textBetween } from "./tokenize.js";
import * as t from "./tokens.js";

const SECTION_TYPES = new Map<string, SectionDescription["type"]>([
  ["NOLOAD", "noload"],
  ["READONLY", "readonly"],
  ["COPY", "noalloc"],
  ["DSECT", "noalloc"],
  ["INFO", "noalloc"],
  ["OVERLAY", "noalloc"],
]);

const FLAGS = new Map(
  Object.entries({
    SHF_WRITE,
    SHF_ALLOC,
    SHF_EXECINSTR,
    SHF_MERGE,
    SHF_STRINGS,
    SHF_LINK_ORDER,
    SHF_GROUP,
    SHF_TLS,
    SHF_EXCLUDE,
  }),
);

const EVERYTHING: Pattern = { glob: "*", sort: [], excludedFiles: [] };

function flagsOf(names: Named[], negated: boolean): number {
  return names
    .filter(({ name }) => name.startsWith("!") === negated)
    .reduce(
      (flags, { name, span }) =>
        flags | (FLAGS.get(name.replace("!", "")) ?? fail(`'${name}' is not a section flag`, { span })),
      0,
    );
}

export class SectionGrammar extends ExpressionGrammar {
  private readonly pattern: () => Pattern = this.RULE("pattern", (): Pattern =>
    this.nested(() =>
      this.OR<Pattern>({
        ERR_MSG: "a file or section pattern",
        DEF: [
          { ALT: () => ({ glob: this.SUBRULE(this.path).name, sort: [], excludedFiles: [] }) },
          {
            ALT: () => {
              const key = SORT_KEYS[this.CONSUME(t.Sort).image];
              const inner = this.parenthesized(0, () => this.SUBRULE(this.pattern));
              return this.ACTION(() => ({ ...inner, sort: [key, ...inner.sort] }));
            },
          },
          {
            ALT: () => {
              const excludedFiles: string[] = [];
              this.CONSUME(t.ExcludeFile);
              this.parenthesized(1, () =>
                this.AT_LEAST_ONE(() => excludedFiles.push(this.SUBRULE2(this.path).name)),
              );
              return { ...this.SUBRULE2(this.pattern), excludedFiles };
            },
          },
        ],
      }),
    ),
  );

  /** `*(.text .data)`, or its old spelling, `[ .text .data ]`. */
  private readonly selection = this.RULE("selection", (): Pick<InputRule, "file" | "sections"> => {
    const sections: Pattern[] = [];
    const add = (index: number): void => {
      sections.push(this.subrule(index, this.pattern));
      this.option(index, () => this.consume(index, t.Comma));
    };
    const file = this.OR<Pattern>([
      {
        GATE: () => !adjacent(this.LA(1), this.LA(2)),
        ALT: () => {
          this.CONSUME(t.OpenBracket);
          this.MANY({ GATE: () => !this.nextIs(1, t.CloseBracket), DEF: () => add(1) });
          this.CONSUME(t.CloseBracket);
          return EVERYTHING;
        },
      },
      {
        ALT: () => {
          const pattern = this.SUBRULE(this.pattern);
          this.OPTION(() =>
            this.parenthesized(0, () =>
              this.AT_LEAST_ONE({ ERR_MSG: "a section pattern", DEF: () => add(2) }),
            ),
          );
          return pattern;
        },
      },
    ]);
    return { file, sections: sections.length > 0 ? sections : [EVERYTHING] };
  });

  private readonly inputRule = this.RULE("inputRule", (): InputRule => {
    const first = this.LA(1);
    const flags: Named[] = [];
    this.OPTION(() => {
      this.CONSUME(t.SectionFlags);
      this.parenthesized(0, () =>
        this.AT_LEAST_ONE_SEP({ SEP: t.Ampersand, DEF: () => flags.push(this.SUBRULE(this.word)) }),
      );
    });
    const selection = this.SUBRULE(this.selection);
    return this.ACTION(() => ({
      kind: "rule",
      ...selection,
      keep: false,
      requiredFlags: flagsOf(flags, false),
      forbiddenFlags: flagsOf(flags, true),
      text: textBetween(first, this.LA(0)),
      span: spanOf(first),
    }));
  });

  private readonly item = this.RULE("item", (): SectionItem | undefined =>
    this.OR<SectionItem | undefined>([
      { ALT: () => void this.CONSUME(t.Semicolon) },
      { ALT: () => void this.CONSUME(t.NoEffect) },
      {
        GATE: () => this.nextIs(3, t.NoEffect),
        ALT: () => {
          this.CONSUME(t.Sort);
          this.parenthesized(0, () => this.CONSUME2(t.NoEffect));
          return undefined;
        },
      },
      { GATE: () => this.atAssignment(), ALT: () => this.SUBRULE(this.assignment) },
      { ALT: () => this.SUBRULE(this.assertion) },
      {
        ALT: () => ({
          kind: "data",
          size: DATA_SIZES[this.CONSUME(t.Data).image],
          value: this.SUBRULE(this.argument),
        }),
      },
      {
        ALT: () => {
          this.CONSUME(t.Fill);
          return { kind: "fill", value: this.SUBRULE2(this.argument) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.Keep);
          return { ...this.parenthesized(1, () => this.SUBRULE(this.inputRule)), keep: true };
        },
      },
      { ALT: () => this.SUBRULE2(this.inputRule) },
    ]),
  );

  protected readonly body = this.RULE("body", (): SectionItem[] => {
    const items: SectionItem[] = [];
    this.CONSUME(t.OpenBrace);
    this.MANY(() => {
      const item = this.SUBRULE(this.item);
      if (item) items.push(item);
    });
    this.CONSUME(t.CloseBrace);
    return items;
  });

  protected readonly destination = this.RULE("destination", (): Destination => {
    const destination: Destination = {};
    this.OPTION(() => {
      this.CONSUME(t.Greater);
      destination.region = this.SUBRULE(this.word);
    });
    this.OPTION2(() => {
      this.CONSUME(t.At);
      this.CONSUME2(t.Greater);
      destination.loadRegion = this.SUBRULE2(this.word);
    });
    this.MANY(() => {
      this.CONSUME(t.Colon);
      (destination.programHeaders ??= []).push(this.SUBRULE3(this.word));
    });
    this.OPTION3(() => {
      this.CONSUME(t.Equals);
      destination.fill = this.SUBRULE(this.expression);
    });
    this.OPTION4(() => this.CONSUME(t.Comma));
    return destination;
  });

  /** What stands between an output section's colon and its brace. */
  protected readonly attributes = this.RULE("attributes", (): Partial<SectionDescription> => {
    const section: Partial<SectionDescription> = {};
    this.MANY(() =>
      this.OR([
        {
          ALT: () => {
            this.CONSUME(t.At);
            section.loadAddress = this.SUBRULE(this.argument);
          },
        },
        {
          GATE: () => this.LA(1).image === "ALIGN",
          ALT: () => {
            this.CONSUME(t.FunctionName);
            section.alignment = this.SUBRULE2(this.argument);
          },
        },
        {
          ALT: () => {
            this.CONSUME(t.Subalign);
            section.inputAlignment = this.SUBRULE3(this.argument);
          },
        },
        {
          ALT: () => {
            const { image } = this.CONSUME(t.SectionOption);
            if (image === "ALIGN_WITH_INPUT") section.alignWithInput = true;
            else section.onlyIf = image === "ONLY_IF_RO" ? "read-only" : "writable";
          },
        },
      ]),
    );
    return section;
  });

  private atSectionType(): boolean {
    return (
      this.nextIs(1, t.Open) &&
      (this.nextIs(2, t.Close) || (SECTION_TYPES.has(this.LA(2).image) && this.nextIs(3, t.Close)))
    );
  }

  protected readonly section = this.RULE("section", (): SectionDescription => {
    const named = this.SUBRULE(this.word);
    const address = this.OPTION({
      GATE: () => !this.atSectionType(),
      DEF: () => this.SUBRULE(this.expression),
    });
    const type = this.OPTION2({
      GATE: () => this.atSectionType(),
      DEF: () =>
        this.parenthesized(0, () =>
          this.OPTION3(() =>
            SECTION_TYPES.get(
              this.OR([{ ALT: () => this.CONSUME(t.Name) }, { ALT: () => this.CONSUME(t.Overlay) }]).image,
            ),
          ),
        ),
    });
    this.CONSUME(t.Colon);
    const attributes = this.SUBRULE(this.attributes);
    const items = this.SUBRULE(this.body);
    return {
      kind: "section",
      ...named,
      address,
      type,
      ...attributes,
      items,
      ...this.SUBRULE(this.destination),
    };
  });
}
