import type { Command, Option } from "commander";
import { expandResponseFiles } from "../response-files.js";
import { REFUSED, SYNONYMS } from "./flags.js";

/**
 * Rewrites GNU ld's command line into one that commander reads, with a flag for every file so that their
 * order among the flags is kept. GNU takes long flags with one dash or two, and `-lc` beside `-l c`.
 */
export function normaliseArguments(command: Command, args: readonly string[]): string[] {
  const byName = new Map<string | undefined, Option>();
  for (const option of command.options)
    byName.set(option.long?.slice(2), option).set(option.short?.slice(1), option);
  const words = expandResponseFiles(args);
  const normal: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const match = /^(--?)([^=]+)(?:=(.*))?$/s.exec(word);
    if (!match) {
      normal.push(`--input=${word}`);
      continue;
    }
    const [, dashes, name] = match;
    let value = match.at(3);
    if (REFUSED.has(name)) command.error(`error: ${dashes}${name} is not supported: ${REFUSED.get(name)}`);
    // As in GNU ld, -output means -o utput; and in -L=lib the "=" belongs to the value.
    const isShort = dashes === "-" && (name[0] === "o" || name === "L");
    let option = isShort ? undefined : byName.get(SYNONYMS.get(name) ?? name);
    if (!option && dashes === "-" && byName.get(name[0])?.required)
      [option, value] = [byName.get(name[0]), word.slice(2) || undefined];
    if (option?.required) value ??= words.at(++at);
    // An optional value must be attached, so a flag without one gets an empty one.
    if (option?.optional) value ??= "";
    if (option) normal.push(value === undefined ? `${option.long}` : `${option.long}=${value}`);
    else normal.push(name.length > 1 ? `--${name}` : word);
  }
  return normal;
}
