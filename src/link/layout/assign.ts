/** Gives each input section to the first rule of the script that matches it. */
import { SHF_WRITE, SHT_NOBITS } from "../../elf/constants.js";
import { append, cached } from "../maps.js";
import { compileGlob, hasWildcard, literalPrefix, type Matcher } from "../script/glob.js";
import {
  DISCARD,
  DOT,
  type InputRule,
  type Pattern,
  type SectionDescription,
  type SortKey,
} from "../script/syntax.js";
import {
  type InputObject,
  type InputSection,
  type Link,
  type OutputSection,
  type PlacedRule,
} from "../state.js";

type FileMatcher = (file: InputObject) => boolean;

interface Match {
  section: InputSection;
  sort: SortKey[];
}

/** One section pattern of one rule. */
interface Candidate {
  glob: string;
  matches: (section: InputSection) => boolean;
  sort: SortKey[];
  rule: InputRule;
}

/** Wildcards are grouped by this many leading characters. */
const PREFIX_LENGTH = 4;

/** Finds, in the script's order, the few candidates that a section's name could match. */
function indexCandidates(candidates: Candidate[]): (name: string) => Candidate[] {
  const order = new Map(candidates.map((candidate, index) => [candidate, index]));
  const wildcards = candidates.filter(({ glob }) => hasWildcard(glob));
  const byPrefix = new Map<string, Candidate[]>();
  const byName = new Map<string, Candidate[]>();
  for (const candidate of candidates)
    if (!hasWildcard(candidate.glob)) append(byName, candidate.glob, candidate);
  return (name) => {
    const start = name.slice(0, PREFIX_LENGTH);
    const likely = cached(byPrefix, start, () =>
      wildcards.filter(({ glob }) => start.startsWith(literalPrefix(glob).slice(0, PREFIX_LENGTH))),
    );
    return (
      byName
        .get(name)
        ?.concat(likely)
        .sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)) ?? likely
    );
  };
}

/** A name without wildcards also matches at the end of a path, and an archive's name matches its members. */
function pathMatcher(glob: string): Matcher {
  return hasWildcard(glob) ? compileGlob(glob) : (path) => path === glob || path.endsWith(`/${glob}`);
}

function fileMatcher(glob: string, archiveCounts: boolean): FileMatcher {
  if (glob === "*") return () => true;
  const colon = glob.indexOf(":");
  if (colon < 0) {
    const matches = pathMatcher(glob);
    return ({ path, archive }) =>
      matches(path) || (archiveCounts && archive !== undefined && matches(archive));
  }
  const [inArchive, member] = [pathMatcher(glob.slice(0, colon)), pathMatcher(glob.slice(colon + 1) || "*")];
  return ({ path, archive }) =>
    member(path) && (archive === undefined ? colon === 0 : colon > 0 && inArchive(archive));
}

function candidateOf(rule: InputRule, pattern: Pattern, defaultSort: SortKey | undefined): Candidate {
  const { requiredFlags, forbiddenFlags } = rule;
  const name = compileGlob(pattern.glob);
  const included = fileMatcher(rule.file.glob, !hasWildcard(rule.file.glob));
  const excluded = [...rule.file.excludedFiles, ...pattern.excludedFiles].map((glob) =>
    fileMatcher(glob, true),
  );
  const matches = (section: InputSection): boolean =>
    name(section.name) &&
    included(section.file) &&
    (section.flags & (requiredFlags | forbiddenFlags)) === requiredFlags &&
    !excluded.some((test) => test(section.file));
  const unsortable = pattern.sort.includes("none") || pattern.glob === ".init" || pattern.glob === ".fini";
  const sort = pattern.sort.includes("none")
    ? []
    : [...pattern.sort, ...(defaultSort && !unsortable ? [defaultSort] : [])];
  return { glob: pattern.glob, matches, sort, rule };
}

function candidatesOf(link: Link, { items }: SectionDescription): Candidate[] {
  return items.flatMap((rule) =>
    rule.kind === "rule"
      ? rule.sections.map((pattern) => candidateOf(rule, pattern, link.options.sortSections))
      : [],
  );
}

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Constructors in `.ctors` run backwards, so their numbers count down. */
function priorityOf(name: string): number {
  const number = Number(/\.(\d+)$/.exec(name)?.[1] ?? NaN);
  return /^\.[cd]tors\.\d+$/.test(name) ? 65535 - number : number;
}

function compareBy(keys: SortKey[], a: InputSection, b: InputSection): number {
  for (const key of keys) {
    const byPriority = key === "priority" ? priorityOf(a.name) - priorityOf(b.name) : 0;
    const order =
      key === "alignment" ? b.elf.alignment - a.elf.alignment : byPriority || compareText(a.name, b.name);
    if (order !== 0) return order;
  }
  return 0;
}

function sortMatches(rule: InputRule, matches: Match[]): InputSection[] {
  const keys = matches.find(({ sort }) => sort.length > 0)?.sort ?? [];
  const byFile = rule.file.sort[0] === "name";
  if (keys.length === 0 && !byFile) return matches.map(({ section }) => section);
  // A section from an unsorted pattern stays behind all that came before it, so it sorts as the largest of them.
  let largest = matches[0]?.section;
  const ranked = matches.map(({ section, sort }) => {
    if (compareBy(keys, section, largest) > 0) largest = section;
    return { section, rank: sort.length > 0 ? section : largest };
  });
  const compareFiles = (a: InputObject, b: InputObject): number =>
    compareText(a.archive ?? a.path, b.archive ?? b.path) || compareText(a.path, b.path);
  ranked.sort(
    (a, b) => (byFile ? compareFiles(a.section.file, b.section.file) : 0) || compareBy(keys, a.rank, b.rank),
  );
  return ranked.map(({ section }) => section);
}

function meetsCondition(link: Link, description: SectionDescription): boolean {
  if (!description.onlyIf) return true;
  const candidates = candidatesOf(link, description);
  const writable = link.sections.some(
    (section) => section.flags & SHF_WRITE && candidates.some(({ matches }) => matches(section)),
  );
  return writable === (description.onlyIf === "writable");
}

function matchSections(link: Link, descriptions: SectionDescription[]): Map<InputRule, Match[]> {
  const candidates = descriptions
    .toSorted((a, b) => Number(b.inserted ?? false) - Number(a.inserted ?? false))
    .flatMap((description) => candidatesOf(link, description));
  const matchesOf = new Map(candidates.map(({ rule }): [InputRule, Match[]] => [rule, []]));
  const candidatesFor = indexCandidates(candidates);
  for (const section of link.sections) {
    // In a partial link a group stays apart, so that the final link can still drop it.
    if (section.fate !== "live" || (link.options.relocatable && section.group)) continue;

    let claimed = false;
    for (const { rule, sort, matches } of candidatesFor(section.name)) {
      if ((claimed && !rule.keep) || !matches(section)) continue;
      if (!claimed) matchesOf.get(rule)?.push({ section, sort });
      claimed = true;
      section.keep ||= rule.keep;
    }
  }
  return matchesOf;
}

export function makeOutput(description: SectionDescription, items: OutputSection["items"]): OutputSection {
  return {
    kind: "output",
    name: description.name,
    description,
    items,
    type: SHT_NOBITS,
    flags: 0,
    alignment: 1,
    address: 0,
    loadAddress: 0,
    size: 0,
    emitted: false,
    fillers: [],
    region: undefined,
    loadRegion: undefined,
  };
}

/** Fills `plan`. Sections that no rule matches are left without an output, for `placeOrphans`. */
export function assignSections(link: Link): void {
  const statements = link.script.statements.filter(
    (statement) => statement.kind !== "section" || meetsCondition(link, statement),
  );
  const matchesOf = matchSections(
    link,
    statements.filter((statement) => statement.kind === "section"),
  );
  for (const statement of statements) {
    if (statement.kind !== "section") {
      link.plan.push(statement);
      continue;
    }
    const discard = statement.name === DISCARD;
    const output = makeOutput(statement, []);
    const place = (rule: InputRule): PlacedRule => {
      const sections = sortMatches(rule, matchesOf.get(rule) ?? []);
      for (const section of sections) {
        if (discard) section.fate = "discarded";
        else section.output = output;
      }
      return { kind: "inputs", rule, sections };
    };
    output.items = statement.items.map((item) => (item.kind === "rule" ? place(item) : item));
    if (!discard) link.plan.push(output);
    else
      for (const item of statement.items)
        if (item.kind === "assignment" && item.name !== DOT) link.plan.push(item);
  }
}
