import { hexDigits } from "../../src/base/units.js";
import type { ElfFile, ElfSymbol } from "../../src/elf/model.js";
import { readElf } from "../../src/elf/read.js";

function nameOf(file: ElfFile, symbol: ElfSymbol | undefined) {
  if (!symbol) return "*ABS*";
  return symbol.type === "section" ? file.sections[symbol.section]?.name : symbol.name;
}

/** All that a linker takes from an object, as lines that do not depend on the order of its tables. */
export function describeObject(bytes: Uint8Array) {
  const file = readElf(bytes, "object");
  const signatures = file.groups.map((group) => file.symbols[group.signature]);
  const sections = file.sections.flatMap((section) => {
    const { name, type, flags, size, alignment, entrySize, data, relocations } = section;
    const lines = [`${name} type ${type} flags ${flags} size ${size} align ${alignment} entry ${entrySize}`];
    for (let at = 0; at < data.length; at += 16) {
      lines.push(`${name} ${hexDigits(at)}: ${Buffer.from(data.subarray(at, at + 16)).toString("hex")}`);
    }
    for (const { offset, type, symbol, addend } of relocations.toSorted((a, b) => a.offset - b.offset)) {
      lines.push(
        `${name} ${hexDigits(offset)}: relocation ${type} ${nameOf(file, file.symbols[symbol])}+${addend}`,
      );
    }
    return lines;
  });
  const symbols = file.symbols
    .filter(
      (symbol) => symbol.type !== "section" && !(symbol.binding === "local" && signatures.includes(symbol)),
    )
    .map(({ name, value, size, binding, type, visibility, section }) =>
      ["symbol", name, value, size, binding, type, visibility, file.sections[section]?.name ?? section].join(
        " ",
      ),
    );
  const groups = file.groups.map(
    ({ comdat, sections }, index) =>
      `group ${nameOf(file, signatures[index])} ${comdat} ${sections.map((each) => file.sections[each].name)}`,
  );
  return [...sections, ...symbols.sort(), ...groups.sort()];
}
