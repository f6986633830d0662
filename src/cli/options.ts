import { type Command, InvalidArgumentError } from "commander";
import { DiagnosticError, fail } from "../base/diagnostics.js";

/** Makes one of our parsers a commander one, so that a bad value is a usage error that names the flag. */
export function parsedBy<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (thrown) {
      throw thrown instanceof DiagnosticError ? new InvalidArgumentError(thrown.message) : thrown;
    }
  };
}

/** Decimal or 0x hexadecimal, up to 32 bits. */
export function parseUnsigned(text: string): number {
  if (/^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= 0xffffffff) return Number(text);
  return fail(`'${text}' is not a whole number of at most 32 bits`);
}

/** For a flag that may be given several times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addExamples(command: Command, ...examples: string[]): void {
  const heading = examples.length === 1 ? "Example" : "Examples";
  command.addHelpText("after", `\n${heading}:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}
