import { ByteReader } from "../../base/bytes.js";
import { collecting, type Diagnostic, warning } from "../../base/diagnostics.js";
import { SHF_EXECINSTR, SHT_GNU_ATTRIBUTES } from "../../elf/constants.js";
import type { InputObject, Link } from "../state.js";
import { firstErrors } from "./places.js";

const TAG_HARDWARE_CAPABILITIES = 4;

/** By their bit in that attribute. */
const V8_FEATURES = ["multiply", "divide", "fsmuld"];

/** GNU as lists the optional instructions that it has assembled in the object's attributes. */
function v8FeaturesOf({ elf, name }: InputObject): string[] {
  const section = elf.sections.find(({ type }) => type === SHT_GNU_ATTRIBUTES);
  if (!section) return [];
  const reader = new ByteReader(section.data, name, "the attributes");
  const bits = collecting([], () => {
    // The format's version and length, the vendor, and the scope and length of the first list.
    reader.bytes(5);
    reader.string();
    reader.bytes(5);
    return reader.uleb() === TAG_HARDWARE_CAPABILITIES ? reader.uleb() : 0;
  });
  return V8_FEATURES.filter((_, bit) => (bits ?? 0) & (1 << bit));
}

/** A V8 object is a valid V7 object by its header, and only traps when it runs. */
export function checkInstructionSet({ objects }: Link): Diagnostic[] {
  const hasCode = ({ sections }: InputObject): boolean =>
    sections.some(({ fate, flags, size }) => fate === "live" && flags & SHF_EXECINSTR && size > 0);
  const offenders = objects.filter((object) => v8FeaturesOf(object).length > 0 && hasCode(object));
  return firstErrors(offenders, "objects use V8 instructions", (object) =>
    warning(
      `this object uses SPARC V8 instructions (${v8FeaturesOf(object).join(", ")}), which trap on the ERC32`,
      {
        span: { file: object.name },
        help: "compile with -mcpu=v7",
      },
    ),
  );
}
