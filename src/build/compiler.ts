import { type Diagnostic, DiagnosticError, fail, hasErrors } from "../base/diagnostics.js";
import { latin1 } from "../base/text.js";
import type { Board } from "../board/board.js";
import type { Profile } from "../rts/profiles.js";
import { type SourceFinder, parseMessages } from "./compiler-messages.js";
import type { BuildHost, ProgramResult } from "./host.js";

export interface CompilerOptions {
  /** A SPARC GCC, by name or path. By default, the first of the usual names that is installed. */
  compiler?: string;
  /** What follows -O. */
  optimization: string;
  /** For C headers and Ada units. */
  includePaths: string[];
  /** NAME or NAME=VALUE, for C. */
  defines: string[];
  /** Given to the compiler after ours, so they win. */
  flags: string[];
  /** Whether people will read the assembly, and want the expanded Ada. The code is the same. */
  traceable: boolean;
  profile?: Profile;
  board: Board;
}

export type Language = "C" | "Ada";

/** GNAT's interface to its run time changes between versions, so for Ada the one that ours fits comes first. */
const USUAL_NAMES: Record<Language, string[]> = {
  C: ["sparc64-linux-gnu-gcc-12", "sparc64-linux-gnu-gcc", "sparc-elf-gcc", "sparc-gaisler-elf-gcc"],
  Ada: ["sparc64-linux-gnu-gcc-12", "sparc64-linux-gnu-gcc"],
};

const DEBIAN_PACKAGES: Record<Language, string> = {
  C: "gcc-sparc64-linux-gnu",
  Ada: "gnat-12-sparc64-linux-gnu",
};

export function failAsMissing(language: Language, what: string): never {
  fail(`building ${language} needs ${what}`, {
    help: `install the Debian package ${DEBIAN_PACKAGES[language]}, or name another SPARC GCC with --cc or ERC32_CC`,
  });
}

/** A SPARC GCC, used only to turn a source into assembly. */
export class Compiler {
  readonly program: string;
  /** Changes whenever the same source might give other output. */
  readonly identity: string;
  /** Those that every compilation starts with. */
  readonly flags: string[];

  constructor(
    private readonly host: BuildHost,
    private readonly language: Language,
    { compiler: chosen, traceable }: CompilerOptions,
  ) {
    for (const program of chosen ? [chosen] : USUAL_NAMES[language]) {
      const banner = host.run(program, ["-v"])?.stderr;
      if (banner === undefined) continue;
      const target = /^Target: (.*)$/m.exec(banner)?.[1] ?? "";
      if (!target.startsWith("sparc")) {
        failAsMissing(
          language,
          `a GCC for SPARC, but '${program}' is ${target ? `for ${target}` : "not GCC"}`,
        );
      }
      this.program = program;
      this.flags = [
        ...(/^sparc(64|v9)|linux/.test(target) ? ["-m32", "-mlong-double-64"] : []),
        ...["-S", "-mcpu=v7", "-fno-pie", "-fno-stack-protector", "-fno-asynchronous-unwind-tables"],
        ...["-ffunction-sections", "-fdata-sections", "-fno-common"],
        ...["-g", "-gno-record-gcc-switches", "-fno-diagnostics-show-caret"],
        ...(traceable ? ["-fverbose-asm"] : []),
      ];
      this.identity = [program, /^gcc version .*$/m.exec(banner)?.[0], ...this.flags].join(" ");
      return;
    }
    failAsMissing(language, chosen ? `'${chosen}', which was not found` : "a SPARC GCC, and none was found");
  }

  /** Fails if the language's front end is not installed, which is a package of its own. */
  run(args: string[], cwd?: string): ProgramResult {
    const result = this.host.run(this.program, args, { cwd });
    if (!result || /cannot execute '(cc1|gnat1)'|compiler not installed/.test(result.stderr)) {
      failAsMissing(
        this.language,
        `the ${this.language} front end of '${this.program}', which is not installed`,
      );
    }
    return result;
  }
}

/** Gives a tool's warnings or, if it failed, throws all that it said. */
export function warningsOf(result: ProgramResult, subject: string, find: SourceFinder): Diagnostic[] {
  const diagnostics = parseMessages(result.stderr + latin1(result.stdout), find);
  if (result.status === 0) return diagnostics;
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);
  // A missing body and a crash of the compiler are told in words that do not look like errors.
  const notes = diagnostics.flatMap(({ message, span, notes: more = [] }) => [{ message, span }, ...more]);
  return fail(`the compiler failed on '${subject}'`, { notes, help: diagnostics.at(0)?.help });
}
