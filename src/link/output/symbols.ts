/** The output's symbol table: each object's local symbols after its file symbol, then the global ones. */
import { baseName } from "../../base/files.js";
import { SHF_MERGE } from "../../elf/constants.js";
import { type ElfSymbol, makeSymbol, SECTION_ABSOLUTE, SECTION_UNDEFINED } from "../../elf/model.js";
import { takesMemory } from "../layout/classify.js";
import { flatten } from "../script/syntax.js";
import {
  addressOfGlobal,
  type Definition,
  definitionIn,
  type GlobalSymbol,
  type InputObject,
  type Link,
  type OutputSection,
  outputsOf,
} from "../state.js";
import type { Emitted } from "./contents.js";
import { threadLocalBlock } from "./thread-local.js";

export class SymbolWriter {
  readonly symbols: ElfSymbol[] = [];
  /** The index in the file of each output section, or of the one before it if it was left out. */
  private readonly indexOf = new Map<OutputSection | undefined, number>();
  private readonly threadLocalStart: number;
  /** For `alias = routine;`, the routine, whose type the alias shares. */
  private readonly aliased = new Map<string, string>();

  constructor(
    private readonly link: Link,
    emitted: Emitted,
  ) {
    let previous = SECTION_ABSOLUTE;
    for (const output of outputsOf(link)) {
      const index = emitted.get(output)?.index;
      this.indexOf.set(output, index ?? previous);
      if (index !== undefined && takesMemory(output)) previous = index;
    }
    this.threadLocalStart = link.options.relocatable ? 0 : threadLocalBlock(link).start;
    for (const statement of flatten(link.script.statements)) {
      if (statement.kind === "assignment" && statement.value.kind === "symbol")
        this.aliased.set(statement.name, statement.value.name);
    }
  }

  /** Undefined if its section is not in the output. */
  placed(definition: Definition): ElfSymbol | undefined {
    const { name, value, size, binding, type, visibility } = definition.elf;
    const input = definition.section;
    if (!input) return { ...definition.elf };
    if (input.fate !== "live") return undefined;
    const address = input.addressOf(value) - (type === "tls" ? this.threadLocalStart : 0);
    return {
      name,
      value: address >>> 0,
      size,
      binding,
      type,
      visibility,
      section: this.indexOf.get(input.output) ?? SECTION_ABSOLUTE,
    };
  }

  /** `added` hears the new index of each symbol that is kept. */
  addLocals(file: InputObject, added?: (old: number, index: number) => void): void {
    const { discardLocals, relocatable } = this.link.options;
    const signatures = new Set(file.elf.groups.map(({ signature }) => signature));
    let named = false;
    file.elf.symbols.forEach((elf, old) => {
      if (
        elf.binding !== "local" ||
        elf.type === "section" ||
        elf.name === "" ||
        elf.section === SECTION_UNDEFINED
      )
        return;
      // Every unit of the run time has the same hundred constants, and the name of a group is no constant at all.
      if (elf.section === SECTION_ABSOLUTE && elf.type !== "file" && (file.runtime || signatures.has(old)))
        return;
      const isTemporary =
        elf.name.startsWith(".L") &&
        (discardLocals !== undefined || (file.sections[elf.section]?.flags ?? 0) & SHF_MERGE);
      const symbol =
        !relocatable && (discardLocals === "all" || isTemporary)
          ? undefined
          : this.placed(definitionIn(file, elf));
      if (!symbol) return;
      if (!named && elf.type !== "file") {
        this.symbols.push(
          makeSymbol({
            name: baseName(file.path),
            section: SECTION_ABSOLUTE,
            binding: "local",
            type: "file",
          }),
        );
      }
      named = true;
      added?.(old, this.symbols.length);
      this.symbols.push(symbol);
    });
  }

  /** Undefined if the symbol has no definition in the output. */
  global(symbol: GlobalSymbol): ElfSymbol | undefined {
    const { name, assigned, definition, hidden } = symbol;
    const type = this.link.symbols.byName.get(this.aliased.get(name) ?? "")?.definition?.elf.type ?? "none";
    const section = this.indexOf.get(assigned?.home) ?? SECTION_ABSOLUTE;
    const result = assigned
      ? makeSymbol({ name, value: addressOfGlobal(symbol), section, type })
      : definition && this.placed(definition);
    if (result && hidden) result.visibility = "hidden";
    return result;
  }
}

export function imageSymbols(link: Link, emitted: Emitted): ElfSymbol[] {
  if (link.options.strip === "all") return [];
  const writer = new SymbolWriter(link, emitted);
  for (const object of link.objects) writer.addLocals(object);
  for (const global of link.symbols.byName.values()) {
    const symbol = writer.global(global);
    if (symbol) writer.symbols.push(symbol);
  }
  return writer.symbols;
}
