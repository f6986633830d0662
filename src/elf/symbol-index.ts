import { hex } from "../base/units.js";
import { SHF_ALLOC } from "./constants.js";
import { type ElfFile, type ElfSymbol, SECTION_COMMON, SECTION_UNDEFINED } from "./model.js";
import { lastAtOrBelow } from "./search.js";

interface SymbolOffset {
  symbol: ElfSymbol;
  offset: number;
}

/** Of several symbols at one address, the highest rank names it. */
function rank({ type, size, binding }: ElfSymbol): number {
  return (size > 0 ? 8 : 0) + (type === "none" ? 0 : 4) + ["local", "weak", "global"].indexOf(binding);
}

/** One symbol for each address, in order, and for each the sized symbol that it lies in or is. */
interface Labels {
  symbols: ElfSymbol[];
  owners: (ElfSymbol | undefined)[];
}

const contains = (symbol: ElfSymbol, address: number): boolean => address < symbol.value + symbol.size;

/** Finds symbols by name and by address. In an object, addresses are offsets and need a section index. */
export class SymbolIndex {
  private readonly byName = new Map<string, ElfSymbol>();
  private readonly bySection = new Map<number | undefined, Labels>();

  constructor(private readonly file: ElfFile) {
    const placed: ElfSymbol[] = [];
    for (const symbol of file.symbols) {
      const { name, section, type, value } = symbol;
      if (name === "" || type === "file" || section === SECTION_UNDEFINED || section === SECTION_COMMON)
        continue;
      if (symbol.binding !== "local" || !this.byName.has(name)) this.byName.set(name, symbol);
      if (section < 0 || type === "tls" || name.startsWith(".L")) continue;
      const { flags, address, size } = file.sections[section];
      if (flags & SHF_ALLOC && value >= address && value < address + size) placed.push(symbol);
    }
    for (const symbol of placed.sort((a, b) => a.value - b.value || rank(b) - rank(a))) this.addLabel(symbol);
  }

  private addLabel(symbol: ElfSymbol): void {
    const key = this.key(symbol.section);
    const labels = this.bySection.get(key) ?? { symbols: [], owners: [] };
    this.bySection.set(key, labels);
    if (labels.symbols.at(-1)?.value === symbol.value) return;
    const owner = labels.owners.at(-1);
    labels.symbols.push(symbol);
    labels.owners.push(symbol.size > 0 ? symbol : owner && contains(owner, symbol.value) ? owner : undefined);
  }

  private key(section: number | undefined): number | undefined {
    return this.file.type === "object" ? section : undefined;
  }

  /** A defined symbol; a global one rather than a local one of the same name. */
  find(name: string): ElfSymbol | undefined {
    return this.byName.get(name);
  }

  addressOf(name: string): number | undefined {
    return this.find(name)?.value;
  }

  /** The routine or datum whose size covers the address, or else the last label before it in its section. */
  at(address: number, section?: number): SymbolOffset | undefined {
    const labels = this.bySection.get(this.key(section));
    const index = labels ? lastAtOrBelow(labels.symbols, address, (symbol) => symbol.value) : -1;
    if (!labels || index < 0) return undefined;
    const owner = labels.owners[index];
    if (owner && !contains(owner, address)) return undefined;
    const symbol = owner ?? labels.symbols[index];
    const home = this.file.sections[symbol.section];
    return address < home.address + home.size ? { symbol, offset: address - symbol.value } : undefined;
  }

  /** `main`, `main+0x1c`, or the address in hexadecimal. */
  describe(address: number, section?: number): string {
    const found = this.at(address, section);
    if (!found) return hex(address);
    return found.offset === 0 ? found.symbol.name : `${found.symbol.name}+${hex(found.offset, 1)}`;
  }
}
