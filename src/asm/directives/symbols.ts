// Defining symbols and describing them.
import type { SymbolBinding, SymbolType, SymbolVisibility } from "../../elf/model.js";
import type { Assembly } from "../assembly.js";
import { reference } from "../expressions/value.js";
import { COMMA, EQUALS, QUOTE } from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import type { Place } from "../source/source.js";
import type { AsmSymbol } from "../symbols.js";
import { choose, type Directive, type Directives, hasNext, listOf, readName } from "./directive.js";
import { org, readAlignment } from "./space.js";

/** `.set` may be repeated; `.equiv` may not; `.eqv` may not, and is worked out afresh at each use. */
type Definition = "set" | "equiv" | "eqv";

function define(assembly: Assembly, name: string, place: Place, how: Definition): void {
  const { symbols, registers, expressions } = assembly;
  if (name === ".") return org(assembly);
  const register = registers.read();
  if (register) {
    if (symbols.isDefined(name))
      failAt(place, `'${name}' is already defined as a value, so it cannot name a register`);
    if (symbols.byName.get(name)?.referenced) {
      failAt(place, `'${name}' was used before it was made a register's name`, {
        help: "define it before its first use",
      });
    }
    registers.aliases.set(name, register);
    return;
  }
  const formula = how === "eqv" ? expressions.formula() : undefined;
  const value = formula ? expressions.bind(formula) : expressions.read();
  if (how !== "set" && symbols.isDefined(name)) symbols.get(name).redefinable = false;
  const symbol = symbols.define(name, place, how === "set");
  registers.aliases.delete(name);
  symbols.assign(symbol, value);
  symbol.formula = formula;
}

/** `name = value` and `name == value`, from the first "=". */
export function assignment(assembly: Assembly, name: string, place: Place): void {
  const { scanner } = assembly;
  scanner.at++;
  define(assembly, name, place, scanner.accept(EQUALS) ? "eqv" : "set");
}

/** Reads `name,`. */
function readSubject(assembly: Assembly): { name: string; place: Place } {
  const subject = readName(assembly);
  assembly.scanner.expect(COMMA);
  return subject;
}

function definition(how: Definition): Directive {
  return (assembly) => {
    const { name, place } = readSubject(assembly);
    define(assembly, name, place, how);
  };
}

const readSymbol = (assembly: Assembly): AsmSymbol => assembly.symbols.get(readName(assembly).name);

function binding(binding: SymbolBinding): Directive {
  return listOf((assembly) => {
    // GNU as allows a comma at the end of the list.
    if (assembly.scanner.atEnd()) return;
    const symbol = readSymbol(assembly);
    if (symbol.binding !== "weak") symbol.binding = binding;
  });
}

function visibility(visibility: SymbolVisibility): Directive {
  return listOf((assembly) => void (readSymbol(assembly).visibility = visibility));
}

const TYPES = new Map<string, SymbolType>([
  ["function", "function"],
  ["object", "object"],
  ["tls_object", "tls"],
  ["notype", "none"],
  ["common", "object"],
  ["gnu_unique_object", "object"],
  ["STT_FUNC", "function"],
  ["STT_OBJECT", "object"],
  ["STT_TLS", "tls"],
  ["STT_NOTYPE", "none"],
  ["STT_COMMON", "object"],
]);

function type(assembly: Assembly): void {
  const { scanner } = assembly;
  const symbol = readSymbol(assembly);
  scanner.accept(COMMA);
  const word = scanner.match(/[#@%"]?[ \t]*(\w+)"?/y)?.[1] ?? scanner.expected("a type, such as #function");
  symbol.type = choose(assembly, TYPES, word, "symbol type");
}

function size(assembly: Assembly): void {
  const { scanner, symbols, expressions } = assembly;
  const symbol = symbols.get(readSubject(assembly).name);
  const start = scanner.mark();
  symbol.size = { value: expressions.read(), place: scanner.place(start) };
}

interface Block {
  name: string;
  place: Place;
  size: number;
  alignment?: number;
}

/** `name, size`, then an alignment and a segment's name, both optional. */
function readBlock(assembly: Assembly): Block {
  const block: Block = {
    ...readSubject(assembly),
    size: assembly.expressions.bounded("the size", 0, 2 ** 32 - 1),
  };
  while (hasNext(assembly)) {
    if (assembly.scanner.peek() !== QUOTE) block.alignment = readAlignment(assembly);
    else assembly.strings.text();
  }
  return block;
}

/** Where GNU as puts local blocks: Sun's `.common` among what the source puts in .bss, the others after it. */
const [IN_LINE, AT_END] = [0, 1];

function allocate({ sections, symbols }: Assembly, block: Block, subsection = AT_END): AsmSymbol {
  const { name, place, size, alignment = 1 } = block;
  const bss = sections.standard(".bss").subsection(subsection);
  const symbol = symbols.define(name, place);
  bss.align(alignment, place);
  symbol.moveTo(bss.position).size = { value: size, place };
  bss.repeat(size, new Uint8Array(1));
  return symbol;
}

/** The smallest power of two that holds the size. */
const naturalAlignment = (size: number): number => 2 ** Math.ceil(Math.log2(Math.max(size, 1)));

function common(type: SymbolType, subsection: number): Directive {
  return (assembly) => {
    const { symbols, reporter } = assembly;
    const block = readBlock(assembly);
    const { name, place, size } = block;
    const known = symbols.get(name);
    if (known.binding === "local") allocate(assembly, block, subsection).type = type;
    else if (known.kind !== "common") {
      const symbol = symbols.define(name, place);
      const offset = block.alignment ?? Math.min(naturalAlignment(size), 16);
      Object.assign(symbol, { kind: "common", type, offset, size: { value: size, place } });
    } else if (known.size?.value !== size) {
      reporter.warning(place, `'${name}' keeps its earlier size`, {
        related: { message: "declared here", place: known.place },
      });
    }
  };
}

function localCommon(assembly: Assembly): void {
  const block = readBlock(assembly);
  block.alignment ??= Math.min(naturalAlignment(block.size + 1) / 2, 8);
  allocate(assembly, block).type = "object";
}

function weakReference(assembly: Assembly): void {
  const { name, place } = readSubject(assembly);
  const target = readSymbol(assembly);
  target.weaklyReferenced = true;
  const alias = assembly.symbols.define(name, place);
  alias.transparent = true;
  alias.kind = "equate";
  alias.value = reference(target);
}

/** `.reloc offset, R_SPARC_…, value` */
function explicitRelocation(assembly: Assembly): void {
  const { scanner, expressions, sections } = assembly;
  const offset = expressions.read();
  scanner.expect(COMMA);
  const name = scanner.expectName("a relocation's name, such as R_SPARC_NONE");
  const value = hasNext(assembly) ? expressions.read() : 0;
  assembly.explicitRelocations.push({
    section: sections.current.section,
    offset,
    name,
    value,
    place: scanner.statement(),
  });
}

export const SYMBOL_DIRECTIVES: Directives = {
  ".set .equ": definition("set"),
  ".equiv": definition("equiv"),
  ".eqv": definition("eqv"),
  ".global .globl .xdef": binding("global"),
  ".weak": binding("weak"),
  ".local": binding("local"),
  ".hidden": visibility("hidden"),
  ".internal": visibility("internal"),
  ".protected": visibility("protected"),
  ".type": type,
  ".size": size,
  ".common": common("object", IN_LINE),
  ".comm": common("object", AT_END),
  ".tls_common": common("tls", AT_END),
  ".lcomm": localCommon,
  ".reserve": (assembly) => void allocate(assembly, readBlock(assembly)),
  ".weakref": weakReference,
  ".reloc": explicitRelocation,
};
