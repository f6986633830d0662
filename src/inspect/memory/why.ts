// Why a symbol is in an image.
import { readWord } from "../../base/bytes.js";
import { fail } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import { SHF_EXECINSTR } from "../../elf/constants.js";
import {
  type KeepReason,
  type LinkRecord,
  type RecordedSection,
  readLinkRecord,
} from "../../elf/link-record.js";
import type { ElfFile, ElfSymbol } from "../../elf/model.js";
import { SymbolIndex } from "../../elf/symbol-index.js";
import { decode } from "../../isa/decode.js";
import { transferTarget } from "../../isa/fields.js";
import { AddressLoads } from "../address-loads.js";
import { takesMemory } from "./pieces.js";

export interface ChainLink {
  symbol: string;
  /** Null without a link record. */
  file: string | null;
  section: string;
  /** `together`: it shares an input section with the link before. */
  reason: KeepReason | "together";
}

export interface Why {
  symbol: string;
  /** False if the chain was read from the code, for want of a link record. */
  recorded: boolean;
  /** From a root to the symbol. */
  chain: ChainLink[];
}

function homeOf(target: ElfSymbol, sections: RecordedSection[]): RecordedSection {
  const { name, section, value } = target;
  const near = sections.filter(
    ({ output, address, size }) => output === section && value >= address && value <= address + size,
  );
  const home =
    near.find(({ symbol }) => symbol === name) ?? near.find(({ address, size }) => value < address + size);
  return home ?? fail(`'${name}' is defined by the linker script, not by an input file`);
}

function fromRecord(
  target: ElfSymbol,
  { sections, files }: LinkRecord,
  image: ElfFile,
  symbols: SymbolIndex,
): ChainLink[] {
  const referrers = referrersIn(image, symbols);
  const chain: ChainLink[] = [];
  // The linker keeps whole sections, and the symbol that brings one in need not be the one that leads on.
  let leading = [target];
  for (
    let section: RecordedSection | undefined = homeOf(target, sections);
    section;
    section = sections[section.from]
  ) {
    const { name, file, reason, symbol, address, size } = section;
    const inside = leading.filter(({ value }) => value >= address && value < address + size);
    const first = size > 0 ? symbols.at(address) : undefined;
    // A reference to a static symbol is often one to its section.
    const named = symbol !== "" && symbol !== name;
    const label = named ? symbol : (inside.at(0)?.name ?? (first?.offset === 0 ? first.symbol.name : name));
    const link = { symbol: label, file: files[file].name, section: name, reason };
    if (inside.length > 0 && !inside.some((each) => each.name === label))
      chain.push({ ...link, symbol: inside[0].name, reason: "together" });
    chain.push(link);
    const reached = symbols.at(symbols.addressOf(label) ?? address)?.symbol;
    leading = [...((reached && referrers.get(reached)) ?? [])];
  }
  return chain.reverse();
}

/** Who refers to each symbol, by a call, a branch, a `sethi` pair or a word of data. */
function referrersIn(image: ElfFile, symbols: SymbolIndex): Map<ElfSymbol, Set<ElfSymbol>> {
  const referrers = new Map<ElfSymbol, Set<ElfSymbol>>();
  for (const { data, address, flags } of image.sections.filter(takesMemory)) {
    const loads = new AddressLoads();
    for (let offset = -address & 3; offset + 4 <= data.length; offset += 4) {
      const from = symbols.at(address + offset)?.symbol;
      const word = readWord(data, offset);
      let target: number | undefined = word === 0 ? undefined : word;
      if (flags & SHF_EXECINSTR && from?.type !== "object") {
        const category = decode(word)?.category;
        target =
          category === "call" || category === "branch"
            ? transferTarget(word, address + offset)
            : loads.next(word);
      }
      const to = target === undefined ? undefined : symbols.at(target)?.symbol;
      if (from && to && from !== to) referrers.set(to, (referrers.get(to) ?? new Set()).add(from));
    }
  }
  return referrers;
}

/** The shortest chain from the entry point, or failing that from something that nothing refers to. */
function fromCode(target: ElfSymbol, image: ElfFile, symbols: SymbolIndex): ChainLink[] {
  const referrers = referrersIn(image, symbols);
  const start = symbols.at(target.value)?.symbol ?? target;
  const towardsTarget = new Map<ElfSymbol, ElfSymbol | undefined>([[start, undefined]]);
  for (const symbol of towardsTarget.keys()) {
    for (const referrer of referrers.get(symbol) ?? [])
      if (!towardsTarget.has(referrer)) towardsTarget.set(referrer, symbol);
  }
  const entry = symbols.at(image.entry)?.symbol;
  const reached = [...towardsTarget.keys()];
  const root =
    reached.find((each) => each === entry) ?? reached.find((each) => !referrers.has(each)) ?? start;
  const chain: ChainLink[] = [];
  for (let symbol: ElfSymbol | undefined = root; symbol; symbol = towardsTarget.get(symbol)) {
    const reason = symbol !== root ? "reference" : root === entry ? "entry" : "unreferenced";
    chain.push({
      symbol: (symbol === start ? target : symbol).name,
      file: null,
      section: image.sections[symbol.section].name,
      reason,
    });
  }
  return chain;
}

export function explainSymbol(image: ElfFile, name: string): Why {
  const symbols = new SymbolIndex(image);
  const help = (): string | undefined =>
    didYouMean(
      name,
      image.symbols.map((symbol) => symbol.name),
    );
  const target = symbols.find(name) ?? fail(`the image has no symbol '${name}'`, { help: help() });
  if (target.section < 0) fail(`'${name}' is a constant, which takes no memory`);
  const record = readLinkRecord(image);
  const chain = record ? fromRecord(target, record, image, symbols) : fromCode(target, image, symbols);
  return { symbol: name, recorded: record !== undefined, chain };
}
