/** Takes an object into the link: checks that it suits the ERC32, settles its groups, and enters its symbols. */
import { fail, warning } from "../../base/diagnostics.js";
import { SHF_EXCLUDE, SHT_GNU_ATTRIBUTES } from "../../elf/constants.js";
import { failForeign } from "../../elf/headers.js";
import { type ElfFile, isCompressed, SECTION_UNDEFINED } from "../../elf/model.js";
import { type InputObject, InputSection, isDebugName, type Link } from "../state.js";

export type ObjectOrigin = Pick<InputObject, "name" | "path" | "archive" | "runtime" | "takenFor">;

/** The members of the first COMDAT group of each name. */
export type KeptGroups = Map<string, InputSection[]>;

const LINK_ONCE = ".gnu.linkonce.";

function checkUsable(elf: ElfFile, file: string): void {
  if (elf.type !== "object") fail("this is a linked image, not an object", { span: { file } });
  elf.symbols.forEach(({ name, section }) => {
    if (section >= 0) return;
    if (name === "_GLOBAL_OFFSET_TABLE_" && section === SECTION_UNDEFINED)
      failForeign(file, "position-independent");
    if (name === "__gnu_lto_slim") {
      fail("this object holds GCC's intermediate code, not machine code", {
        span: { file },
        help: "compile without -flto, or add -ffat-lto-objects",
      });
    }
  });
}

function settleGroups(object: InputObject, kept: KeptGroups): void {
  const settle = (name: string, members: InputSection[]): void => {
    const first = kept.get(name);
    if (!first) {
      kept.set(name, members);
      return;
    }
    const twins = new Map(first.map((section) => [section.name, section]));
    for (const member of members) {
      const twin = twins.get(member.name);
      member.fate = "duplicate";
      member.twin = twin?.size === member.size ? twin : undefined;
    }
  };
  for (const group of object.elf.groups) {
    const members = group.sections.map((index) => object.sections[index]);
    for (const member of members) member.group = members;
    const { name, section } = object.elf.symbols[group.signature];
    if (group.comdat) settle(name === "" && section >= 0 ? object.sections[section].name : name, members);
  }
  for (const section of object.sections) {
    if (!section.group && section.name.startsWith(LINK_ONCE)) settle(section.name, [section]);
  }
}

/** Sections that speak to the linker and have no place in an image. */
function dropMarkers(link: Link, object: InputObject): void {
  const compressed = object.elf.sections.some(isCompressed);
  if (compressed) {
    link.diagnostics.push(
      warning("the debug sections are compressed, and are left out", {
        span: { file: object.name },
        help: "compile with -gz=none, or assemble with --nocompress-debug-sections",
      }),
    );
  }
  for (const section of object.sections) {
    const marker = section.flags & SHF_EXCLUDE || section.name === ".note.GNU-stack";
    const unreadable = compressed && (isDebugName(section.name) || isCompressed(section.elf));
    const stripped = link.options.strip !== undefined && isDebugName(section.name);
    if (
      (marker && !link.options.relocatable) ||
      unreadable ||
      stripped ||
      section.elf.type === SHT_GNU_ATTRIBUTES
    ) {
      section.fate = "discarded";
    }
  }
}

export function addObject(link: Link, elf: ElfFile, origin: ObjectOrigin, kept: KeptGroups): void {
  checkUsable(elf, origin.name);
  const { name, path, archive, runtime, takenFor } = origin;
  const object: InputObject = { name, path, archive, runtime, takenFor, elf, sections: [], globals: [] };
  object.sections = elf.sections.map((section, index) => new InputSection(object, section, index));
  dropMarkers(link, object);
  settleGroups(object, kept);
  object.globals = elf.symbols.map((symbol) =>
    symbol.binding === "local" ? undefined : link.symbols.add(object, symbol),
  );
  link.objects.push(object);
}
