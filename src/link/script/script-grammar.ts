/** The top layer of the grammar: the commands of a script. */
import { fail } from "../../base/diagnostics.js";
import { MAX_EXPRESSION_TERMS } from "../limits.js";
import { applyListCommand, expandOverlay, programHeaderType } from "./commands.js";
import { SectionGrammar } from "./section-grammar.js";
import {
  emptyScript,
  type Expression,
  type Named,
  type ProgramHeader,
  type Script,
  type SectionDescription,
  type Statement,
} from "./syntax.js";
import { spanOf } from "./tokenize.js";
import * as t from "./tokens.js";

export class ScriptGrammar extends SectionGrammar {
  private result = emptyScript();

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  private add(statement: Statement): void {
    this.ACTION(() => this.result.statements.push(statement));
  }

  private braced(inner: () => void): void {
    this.CONSUME(t.OpenBrace);
    this.MANY(inner);
    this.CONSUME(t.CloseBrace);
  }

  readonly script = this.RULE("script", (): Script => {
    this.result = emptyScript();
    this.MANY(() =>
      this.OR([
        { ALT: () => this.SUBRULE(this.sections) },
        { ALT: () => this.SUBRULE(this.memory) },
        { ALT: () => this.SUBRULE(this.programHeaders) },
        { ALT: () => this.SUBRULE(this.listCommand) },
        { ALT: () => this.SUBRULE(this.insert) },
        { ALT: () => this.CONSUME(t.NoEffect) },
        { ALT: () => this.SUBRULE(this.statement) },
      ]),
    );
    return this.result;
  });

  /** What may stand both at the top and in SECTIONS. */
  private readonly statement = this.RULE("statement", (): void =>
    this.OR([
      { ALT: () => void this.CONSUME(t.Semicolon) },
      { ALT: () => this.add(this.SUBRULE(this.assignment)) },
      { ALT: () => this.add(this.SUBRULE(this.assertion)) },
      {
        ALT: () => {
          this.CONSUME(t.Entry);
          this.result.entry = this.parenthesized(0, () => this.SUBRULE(this.word)).name;
        },
      },
    ]),
  );

  private readonly sections = this.RULE("sections", (): void => {
    this.CONSUME(t.Sections);
    this.braced(() =>
      this.OR([
        { GATE: () => !this.atAssignment(), ALT: () => this.add(this.SUBRULE(this.section)) },
        { ALT: () => this.SUBRULE(this.overlay) },
        { ALT: () => this.SUBRULE(this.statement) },
      ]),
    );
  });

  private readonly overlay = this.RULE("overlay", (): void => {
    const keyword = this.CONSUME(t.Overlay);
    const address = this.OPTION(() => this.SUBRULE(this.expression));
    this.CONSUME(t.Colon);
    const separate = this.OPTION2(() => this.CONSUME(t.NoCrossReferences));
    const attributes = this.SUBRULE(this.attributes);
    const members: SectionDescription[] = [];
    this.braced(() => {
      members.push({
        kind: "section",
        ...this.SUBRULE(this.word),
        items: this.SUBRULE(this.body),
        ...this.SUBRULE(this.destination),
      });
    });
    const shared = { address, ...attributes, ...this.SUBRULE2(this.destination) };
    this.ACTION(() => {
      if (members.length === 0 || members.length > MAX_EXPRESSION_TERMS) {
        fail(`an OVERLAY holds 1 to ${MAX_EXPRESSION_TERMS} sections`, { span: spanOf(keyword) });
      }
      this.result.statements.push(...expandOverlay(members, shared));
      if (separate)
        this.result.separations.push({ sections: members.map(({ name }) => name), onlyToFirst: false });
    });
  });

  /** `ORIGIN = …` or `LENGTH = …`, under any of its spellings. */
  private readonly regionField = this.RULE("regionField", (spellings: string[]): Expression => {
    const { name, span } = this.SUBRULE(this.word);
    this.ACTION(
      () => spellings.includes(name) || fail(`expected ${spellings[0]}, but found '${name}'`, { span }),
    );
    this.CONSUME(t.Equals);
    const value = this.SUBRULE(this.expression);
    this.OPTION(() => this.CONSUME(t.Comma));
    return value;
  });

  private readonly memory = this.RULE("memory", (): void => {
    this.CONSUME(t.Memory);
    this.braced(() => {
      const named = this.SUBRULE(this.word);
      let attributes = "";
      this.OPTION(() =>
        this.parenthesized(0, () => this.MANY2(() => (attributes += this.SUBRULE2(this.word).name))),
      );
      this.CONSUME(t.Colon);
      const origin = this.SUBRULE(this.regionField, { ARGS: [["ORIGIN", "org", "o"]] });
      const length = this.SUBRULE2(this.regionField, { ARGS: [["LENGTH", "len", "l"]] });
      this.ACTION(() => {
        if (!/^[rwxail!]*$/i.test(attributes))
          fail(`'${attributes}' is not a set of the attributes r, w, x, a, i, l and !`, { span: named.span });
        this.result.regions.push({ ...named, attributes: attributes.toLowerCase(), origin, length });
      });
    });
  });

  private readonly programHeaders = this.RULE("programHeaders", (): void => {
    this.CONSUME(t.ProgramHeaders);
    this.braced(() => {
      const named = this.SUBRULE(this.word);
      const type = this.SUBRULE2(this.word);
      const fields: Partial<ProgramHeader> = {};
      this.MANY2(() => {
        const { image } = this.OR([{ ALT: () => this.CONSUME(t.At) }, { ALT: () => this.CONSUME(t.Name) }]);
        // FILEHDR and PHDRS have no operand, and no effect: the headers are never loaded.
        this.OPTION(() => (fields[image === "AT" ? "loadAddress" : "flags"] = this.SUBRULE(this.argument)));
      });
      this.CONSUME(t.Semicolon);
      this.ACTION(() =>
        this.result.programHeaders.push({ ...named, ...fields, type: programHeaderType(type) }),
      );
    });
  });

  private readonly names: () => Named[] = this.RULE("names", (): Named[] => {
    const names: Named[][] = [];
    const name = (): void => {
      // "=" marks a path as under the system root, which is always "/" here.
      this.OPTION(() => this.CONSUME(t.Equals));
      const named = this.SUBRULE(this.path);
      names.push(
        this.OPTION2({ GATE: () => named.name === "AS_NEEDED", DEF: () => this.SUBRULE(this.names) }) ?? [
          named,
        ],
      );
      this.OPTION3(() => this.CONSUME(t.Comma));
    };
    this.nested(() => this.parenthesized(0, () => this.MANY(name)));
    return names.flat();
  });

  private readonly listCommand = this.RULE("listCommand", (): void => {
    const keyword = this.OR([
      { ALT: () => this.CONSUME(t.ListCommand) },
      { ALT: () => this.CONSUME(t.NoCrossReferences) },
    ]);
    const operands = this.SUBRULE(this.names);
    this.ACTION(() => applyListCommand(this.result, keyword.image, operands, spanOf(keyword)));
  });

  private readonly insert = this.RULE("insert", (): void => {
    this.CONSUME(t.Insert);
    const side = this.SUBRULE(this.word);
    const section = this.SUBRULE2(this.word);
    this.ACTION(() => {
      if (side.name !== "AFTER" && side.name !== "BEFORE")
        fail(`expected AFTER or BEFORE, but found '${side.name}'`, { span: side.span });
      this.result.insert = { ...section, after: side.name === "AFTER" };
    });
  });
}
