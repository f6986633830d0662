// Divides every section into pieces, each with one symbol, file and purpose.
import { SHF_ALLOC, SHF_EXECINSTR, SHF_TLS, SHF_WRITE, SHT_NOBITS } from "../../elf/constants.js";
import { readLineTable } from "../../elf/line-table.js";
import type { LinkRecord } from "../../elf/link-record.js";
import type { ElfFile, ElfSection, ElfSymbol } from "../../elf/model.js";
import { lastAtOrBelow } from "../../elf/search.js";
import { SymbolIndex } from "../../elf/symbol-index.js";
import { placedSymbols } from "../code-image.js";
import type { Content, Piece } from "./model.js";

/** Memory that is not part of the footprint. */
export interface Reserved {
  address: number;
  size: number;
  content: "stacks" | "trapTable";
  name: string;
}

export function takesMemory({ flags, size, type }: ElfSection): boolean {
  // Zeroed thread-local data is only a template for threads' own copies.
  return (flags & SHF_ALLOC) !== 0 && size > 0 && !(flags & SHF_TLS && type === SHT_NOBITS);
}

export function contentOf({ type, flags }: ElfSection): Content {
  if (type === SHT_NOBITS) return "zeroed";
  if (flags & SHF_EXECINSTR) return "code";
  return flags & SHF_WRITE ? "data" : "constants";
}

/** Input sections that a script puts among the code keep their own kind. */
function contentWithin(
  section: ElfSection,
  inputName: string | undefined,
  symbol: ElfSymbol | undefined,
): Content {
  const content = contentOf(section);
  if (content !== "code") return content;
  if (inputName?.startsWith(".data")) return "data";
  return inputName?.startsWith(".rodata") || symbol?.type === "object" ? "constants" : content;
}

function finder<T extends { address: number; size: number }>(items: T[]): (address: number) => T | undefined {
  const sorted = items.filter(({ size }) => size > 0).sort((a, b) => a.address - b.address);
  return (address) => {
    const item = sorted[lastAtOrBelow(sorted, address, (each) => each.address)];
    return item && address < item.address + item.size ? item : undefined;
  };
}

/** Without a link record: a local symbol follows its file's name, and code has a line table. */
function sourceFinder(image: ElfFile): (symbol: ElfSymbol) => string | undefined {
  const files = new Map<ElfSymbol, string>();
  let file = "";
  for (const symbol of image.symbols) {
    if (symbol.type === "file") file = symbol.name;
    else if (symbol.binding === "local" && file !== "") files.set(symbol, file);
  }
  const lines = readLineTable(image);
  return (symbol) => lines.at(symbol.value)?.file ?? files.get(symbol);
}

/** In order of address. */
export function dividePieces(
  image: ElfFile,
  record: LinkRecord | undefined,
  reserved: Reserved[][],
): Piece[] {
  const symbols = new SymbolIndex(image);
  const inputs = record?.sections ?? [];
  const inputAt = finder(inputs);
  const layers = reserved.map(finder);
  const reservedAt = (address: number): Reserved | undefined => layers.map((at) => at(address)).find(Boolean);
  const sourceOf = record ? undefined : sourceFinder(image);
  const extents = [
    ...inputs,
    ...reserved.flat(),
    ...placedSymbols(image).map(({ value, size }) => ({ address: value, size })),
  ];
  const borders = [...new Set(extents.flatMap(({ address, size }) => [address, address + size]))].sort(
    (a, b) => a - b,
  );

  const describe = (section: ElfSection, address: number): Omit<Piece, "address" | "size"> => {
    const [input, area] = [inputAt(address), reservedAt(address)];
    const file = input && record?.files[input.file];
    let symbol = symbols.at(address)?.symbol;
    // A label without a size names nothing outside its own input section.
    if (record && symbol?.size === 0 && symbol.value < (input?.address ?? Infinity)) symbol = undefined;
    const padding = record !== undefined && !input && !symbol;
    return {
      section: section.name,
      file: file?.name ?? (symbol && sourceOf?.(symbol)) ?? null,
      symbol:
        area?.name ?? symbol?.name ?? (padding ? "(padding)" : `(unnamed in ${input?.name ?? section.name})`),
      content: area?.content ?? (padding ? "padding" : contentWithin(section, input?.name, symbol)),
      origin: file ? (file.runtime ? "runtime" : "application") : "other",
    };
  };

  const pieces: Piece[] = [];
  for (const section of image.sections.filter(takesMemory).sort((a, b) => a.address - b.address)) {
    const end = section.address + section.size;
    let border = lastAtOrBelow(borders, section.address, (each) => each) + 1;
    for (let address = section.address, last: Piece | undefined; address < end;) {
      const size = Math.min(borders[border++] ?? end, end) - address;
      const piece = { address, size, ...describe(section, address) };
      if (last?.symbol === piece.symbol && last.file === piece.file && last.content === piece.content)
        last.size += size;
      else pieces.push((last = piece));
      address += size;
    }
  }
  return pieces;
}
