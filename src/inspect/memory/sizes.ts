import { groupBy } from "../../base/group.js";
import { CONTENTS, type Content, ORIGINS, type Origin, type Piece, inFootprint } from "./model.js";

/** Bytes by what they are for. */
export interface Amounts extends Record<Content, number> {
  /** All but stacks and the trap table. */
  footprint: number;
  total: number;
}

export interface SizeRow extends Amounts {
  name: string;
}

export interface SymbolSize {
  name: string;
  file: string | null;
  section: string;
  content: Content;
  origin: Origin;
  size: number;
}

/** Each list accounts for every byte. `erc32 size --json` prints it. */
export interface Sizes extends Amounts {
  origins: SizeRow[];
  /** In order of address. */
  sections: SizeRow[];
  /** These two start with the largest part of the footprint. */
  files: SizeRow[];
  symbols: SymbolSize[];
}

export interface SizeChange {
  name: string;
  old: number;
  new: number;
  change: number;
}

/** Only what has changed, largest change first. `erc32 size --diff --json` prints it as `diff`. */
export interface SizeDifference {
  footprint: SizeChange;
  total: SizeChange;
  contents: SizeChange[];
  sections: SizeChange[];
  files: SizeChange[];
  symbols: SizeChange[];
}

const NO_FILE = "(no file)";

function amountsOf(pieces: readonly Piece[]): Amounts {
  const amounts = {
    footprint: 0,
    total: 0,
    ...Object.fromEntries(CONTENTS.map((content) => [content, 0])),
  } as Amounts;
  for (const { content, size } of pieces) {
    amounts[content] += size;
    amounts.total += size;
    if (inFootprint(content)) amounts.footprint += size;
  }
  return amounts;
}

export function sizesOf(pieces: readonly Piece[]): Sizes {
  const rows = (key: (piece: Piece) => string): SizeRow[] =>
    [...groupBy(pieces, key)].map(([name, group]) => ({ name, ...amountsOf(group) }));
  const bySymbol = groupBy(pieces, ({ symbol, file, section, content }) =>
    [symbol, file, section, content].join("\0"),
  );
  const symbols = [...bySymbol.values()].map((group): SymbolSize => {
    const { symbol: name, file, section, content, origin } = group[0];
    return { name, file, section, content, origin, size: group.reduce((sum, { size }) => sum + size, 0) };
  });
  const rank = ({ name }: SizeRow): number => ORIGINS.indexOf(name as Origin);
  return {
    ...amountsOf(pieces),
    origins: rows(({ origin }) => origin).sort((a, b) => rank(a) - rank(b)),
    sections: rows(({ section }) => section),
    files: rows(({ file }) => file ?? NO_FILE).sort((a, b) => b.footprint - a.footprint || b.total - a.total),
    symbols: symbols.sort(
      (a, b) => Number(inFootprint(b.content)) - Number(inFootprint(a.content)) || b.size - a.size,
    ),
  };
}

function change(name: string, before: number, after: number): SizeChange {
  return { name, old: before, new: after, change: after - before };
}

export function compareSizes(old: Sizes, current: Sizes): SizeDifference {
  const changes = (list: (sizes: Sizes) => [name: string, size: number][]): SizeChange[] => {
    const pairs = new Map<string, number[]>();
    [old, current].forEach((sizes, side) => {
      for (const [name, size] of list(sizes)) {
        const pair = pairs.get(name) ?? [0, 0];
        pair[side] += size;
        pairs.set(name, pair);
      }
    });
    const all = [...pairs].map(([name, [before, after]]) => change(name, before, after));
    return all.filter((each) => each.change !== 0).sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  };
  return {
    footprint: change("footprint", old.footprint, current.footprint),
    total: change("total", old.total, current.total),
    contents: changes((sizes) => CONTENTS.map((content) => [content, sizes[content]])),
    sections: changes(({ sections }) => sections.map(({ name, total }) => [name, total])),
    files: changes(({ files }) => files.map(({ name, total }) => [name, total])),
    symbols: changes(({ symbols }) => symbols.map(({ name, size }) => [name, size])),
  };
}
