import type { Assembly } from "../assembly.js";
import { isConstant } from "../expressions/value.js";
import { marker } from "../fields.js";
import { COMMA } from "../source/characters.js";
import { encodeInstruction } from "./encode.js";
import { matchPattern } from "./match.js";
import { type Mnemonic, SET } from "./mnemonics.js";
import { readOperands, type Written } from "./operands.js";
import { emitSet } from "./set.js";

/** Takes the ",a" of a branch. */
function withSuffix(assembly: Assembly, mnemonic: Mnemonic): Mnemonic {
  const { scanner } = assembly;
  while (scanner.peek() === COMMA) {
    const start = scanner.at++;
    const suffix = scanner.name().toLowerCase();
    if (suffix === "pt" || suffix === "pn") {
      scanner.fail(`',${suffix}' is SPARC V9's branch prediction, which the ERC32 lacks`, start, {
        help: "leave it out, with any %icc; or compile with -m32 -mcpu=v7",
      });
    }
    if (suffix !== "a") scanner.fail("expected an operand, not ','", start);
    mnemonic =
      mnemonic.annulled ??
      scanner.fail(`'${mnemonic.name}' cannot take ',a': only a branch can annul`, start);
  }
  return mnemonic;
}

/** Takes off a last operand such as `%tie_ld(x)`, which asks for a relocation and is not encoded. */
function takeMarker(assembly: Assembly, operands: Written[]): void {
  const { value, start, end } = operands[operands.length - 1];
  if (value === undefined || isConstant(value) || value.kind !== "modified" || !value.modifier.marks) return;
  operands.pop();
  assembly.sections.current.defer(marker(), value, assembly.scanner.place(start, end));
  // The marker of a call stands in for its target.
  if (value.modifier.name.endsWith("_call")) operands[0].value = assembly.here();
}

function warnOfQuad({ reporter, scanner }: Assembly): void {
  reporter.warning(scanner.statement(), "the ERC32 lacks quad precision, so this instruction traps", {
    help: "use the double-precision instruction; for compiled code, use -m32 -mcpu=v7",
  });
}

/** Assembles the statement whose mnemonic has just been read. */
export function assembleInstruction(assembly: Assembly, written: Mnemonic): void {
  const { hazards, sections } = assembly;
  const mnemonic = withSuffix(assembly, written);
  const operands = readOperands(assembly);
  if (operands.length > 1) takeMarker(assembly, operands);
  const pattern = matchPattern(assembly, mnemonic, operands);
  const { instruction } = pattern.form;
  assembly.lines.beforeInstruction(assembly.scanner);
  assembly.listing?.noteInstruction();
  if (pattern.isQuad) warnOfQuad(assembly);
  hazards.before(instruction);
  if (mnemonic.name === SET) return emitSet(assembly, operands);
  const word = encodeInstruction(assembly, pattern, operands);
  sections.current.word(word);
  hazards.after(instruction, word);
}
