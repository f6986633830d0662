import { error, warning } from "../base/diagnostics.js";
import { didYouMean } from "../base/suggest.js";
import { hex } from "../base/units.js";
import { SHF_EXECINSTR } from "../elf/constants.js";
import { isDefined } from "./input/symbol-table.js";
import { addressOfGlobal, type GlobalSymbol, type Link, outputsOf } from "./state.js";

/** The entry point that the flags or the user's script name. The default script's ENTRY is only a guess. */
function namedEntry({ options, script, hasDefaultScript }: Link): string | undefined {
  return options.entry ?? (hasDefaultScript && script.entry === "_start" ? undefined : script.entry);
}

export function entrySymbol(link: Link): GlobalSymbol | undefined {
  const named = namedEntry(link);
  return (named === undefined ? ["_start", "start"] : [named])
    .map((name) => link.symbols.byName.get(name))
    .find((symbol) => symbol && isDefined(symbol));
}

/** With no entry symbol, the program starts at its first instruction. */
export function entryAddress(link: Link): number {
  const symbol = entrySymbol(link);
  if (symbol) return addressOfGlobal(symbol) ?? 0;
  const named = namedEntry(link);
  if (named !== undefined && /^\d/.test(named)) {
    const address = Number(named.replace(/^0(?=\d)/, "0o"));
    if (!(Number.isInteger(address) && address <= 0xffffffff))
      link.diagnostics.push(error(`the entry point '${named}' is not an address`));
    return address >>> 0;
  }
  const emitted = outputsOf(link).filter((output) => output.emitted);
  const first =
    emitted.find(({ name }) => name === ".text") ?? emitted.find(({ flags }) => flags & SHF_EXECINSTR);
  const address = first?.address ?? 0;
  if (named !== undefined) {
    const defined = [...link.symbols.byName.values()].filter(isDefined).map(({ name }) => name);
    const help =
      didYouMean(named, defined) ?? `make it global with '.global ${named}', or name another with -e`;
    link.diagnostics.push(
      warning(`the entry symbol '${named}' is not defined, so the program starts at ${hex(address)}`, {
        help,
      }),
    );
  }
  return address;
}
