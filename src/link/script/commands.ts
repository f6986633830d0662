/** What the commands that are more than their syntax add to a script. */
import { fail, type SourceSpan } from "../../base/diagnostics.js";
import { PT_LOAD, PT_NOTE, PT_TLS } from "../../elf/constants.js";
import {
  type Destination,
  type Expression,
  type Named,
  query,
  type Script,
  type SectionDescription,
  type Statement,
  sum,
} from "./syntax.js";

const PROGRAM_HEADER_TYPES = new Map(
  Object.entries({
    PT_NULL: 0,
    PT_LOAD,
    PT_DYNAMIC: 2,
    PT_INTERP: 3,
    PT_NOTE,
    PT_SHLIB: 5,
    PT_PHDR: 6,
    PT_TLS,
    PT_GNU_EH_FRAME: 0x6474e550,
    PT_GNU_STACK: 0x6474e551,
    PT_GNU_RELRO: 0x6474e552,
  }),
);

export function programHeaderType({ name, span }: Named): number {
  const type = PROGRAM_HEADER_TYPES.get(name) ?? Number(name);
  return Number.isInteger(type) ? type : fail(`'${name}' is not a type of program header`, { span });
}

function requireSparc({ name, span }: Named, accepted: RegExp, help: string): void {
  if (!accepted.test(name))
    fail(`the script asks for '${name}', but this linker writes 32-bit SPARC ELF`, { span, help });
}

export function applyListCommand(script: Script, command: string, operands: Named[], span: SourceSpan): void {
  const names = operands.map(({ name }) => name);
  if (names.length === 0 && command !== "INPUT" && command !== "GROUP")
    fail(`${command} needs a name`, { span });
  switch (command) {
    case "INPUT":
    case "GROUP":
      script.inputs.push({ files: operands, grouped: command === "GROUP" });
      break;
    case "STARTUP":
      script.startup.push(operands[0]);
      break;
    case "SEARCH_DIR":
      script.searchPaths.push(names[0].replace(/^=/, ""));
      break;
    case "EXTERN":
      script.externs = script.externs.concat(names);
      break;
    case "REGION_ALIAS":
      if (names.length !== 2) fail("REGION_ALIAS takes an alias and a region", { span });
      script.aliases.push({ alias: names[0], region: operands[1] });
      break;
    case "NOCROSSREFS":
    case "NOCROSSREFS_TO":
      script.separations.push({ sections: names, onlyToFirst: command === "NOCROSSREFS_TO" });
      break;
    case "OUTPUT":
      script.output = names[0];
      break;
    case "OUTPUT_ARCH":
      requireSparc(operands[0], /^sparc(?!:v9)/, "write OUTPUT_ARCH(sparc)");
      break;
    case "OUTPUT_FORMAT":
    case "TARGET":
      requireSparc(
        operands[0],
        /^elf32-sparc$/,
        'write "elf32-sparc"; erc32 convert makes the flat formats from the image',
      );
      break;
    case "LD_FEATURE":
      if (names[0].toUpperCase() !== "SANE_EXPR") fail(`'${names[0]}' is not a feature`, { span });
      script.plainNumbers = true;
  }
}

/**
 * An OVERLAY as ordinary sections: they share an address and are loaded one after another, and the
 * location counter moves past the largest.
 */
export function expandOverlay(
  members: SectionDescription[],
  shared: Partial<SectionDescription> & Destination,
): Statement[] {
  const first = members[0].name;
  const largest = members
    .map(({ name }): Expression => query("SIZEOF", name))
    .reduce((a, b) => ({ kind: "call", name: "MAX", operands: [a, b] }));
  const loadEnd = (name: string): Expression => sum(query("LOADADDR", name), query("SIZEOF", name));
  const sections = members.map((member, index): SectionDescription => {
    const section = { ...shared, ...member, overlay: first };
    if (index > 0) section.address = query("ADDR", first);
    if (index > 0) section.loadAddress = shared.loadRegion ? undefined : loadEnd(members[index - 1].name);
    if (index === members.length - 1) section.end = sum(query("ADDR", first), largest);
    return section;
  });
  const bounds = members.flatMap(({ name }): Statement[] => {
    const suffix = name.replace(/\W/g, "");
    return [
      { kind: "assignment", name: `__load_start_${suffix}`, value: query("LOADADDR", name), provide: true },
      { kind: "assignment", name: `__load_stop_${suffix}`, value: loadEnd(name), provide: true },
    ];
  });
  return [...sections, ...bounds];
}
