/** What we need from the .ali file in which GNAT describes a compiled unit. */
export interface LibraryInfo {
  /** Whether it is a subprogram that could be the main one. */
  mayBeMain: boolean;
  mainPriority: number | undefined;
  /** How the symbols of its declarations start. */
  symbolPrefix: string;
  /** Every source file that the compiler read, by name. */
  dependencies: string[];
  /** The source files of the units that must be in the program with it. */
  needs: string[];
}

function captures(text: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(text.matchAll(pattern), (match) => match[1]))];
}

export function readLibraryInfo(text: string): LibraryInfo {
  const priority = /^M [PF] (\d+)/m.exec(text)?.[1];
  return {
    mayBeMain: /^M /m.test(text),
    mainPriority: priority === undefined ? undefined : Number(priority),
    symbolPrefix: (/^U (\S+)%/m.exec(text)?.[1] ?? "").replaceAll(".", "__"),
    dependencies: captures(text, /^D (\S+)/gm),
    // Explicit, limited and implicit with clauses. One that needs no object names no file.
    needs: captures(text, /^[WYZ] \S+[ \t]+(\S+)[ \t]+\S+\.ali/gm),
  };
}

/** The identifiers that the unit declares or uses, as they are spelled where they are declared. */
export function identifiersIn(text: string): string[] {
  return captures(text, /^\d+\D\d+[*+ ]([a-z]\w*)/gim);
}

/**
 * Contents decide what is out of date, and the copies that are compiled are new in every build, so the dates
 * are all made one. The binder would compare that of system.ads with the file's own, so its line goes.
 */
export function withoutDates(text: string): string {
  return text.replace(/^D system\.ads\s.*\n/m, "").replace(/^(D \S+\s+)\d{14}/gm, "$119700101000000");
}

/**
 * If the binder sees this flag, it makes a pool of secondary stacks that is linked whether it is used or not,
 * and has none for handlers. The run time has its own.
 */
export function withoutSecondaryStack(text: string): string {
  return text.replace(/^(P.*) SS\b/m, "$1");
}
