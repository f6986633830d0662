/** The XML documents that GDB asks for. */
import { printable } from "../../base/text.js";
import { REGISTER_NAMES } from "./thread-registers.js";
import type { Thread } from "./threads.js";

const FEATURES = [
  ["cpu", /^[goli]\d$|^[sf]p$/],
  ["fpu", /^f\d/],
  ["cp0", /^(y|psr|wim|tbr|n?pc|[fc]sr)$/],
] as const;

function typeOf(register: string): string {
  if (/^f\d/.test(register)) return "ieee_single";
  if (/^n?pc$/.test(register)) return "code_ptr";
  return /^[sf]p$/.test(register) ? "data_ptr" : "uint32";
}

/** It leaves the OS ABI open: told that there is none, GDB would not use DWARF to unwind SPARC frames. */
export function targetDescription(): string {
  const features = FEATURES.map(([feature, names]) => {
    const registers = REGISTER_NAMES.map((name, number) =>
      names.test(name) ? `<reg name="${name}" bitsize="32" type="${typeOf(name)}" regnum="${number}"/>` : "",
    );
    return `<feature name="org.gnu.gdb.sparc.${feature}">${registers.join("")}</feature>`;
  });
  const machine = "<architecture>sparc</architecture>";
  return `<?xml version="1.0"?><target version="1.0">${machine}${features.join("")}</target>`;
}

/** In ASCII, so that offsets in characters are offsets in bytes. */
function escapeXml(text: string): string {
  const legal = printable(text).replace(/[\ufffe\uffff\p{Cs}]/gu, "?");
  return legal.replace(/[<>&"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}

export function threadList(threads: readonly Thread[]): string {
  const entries = threads.map(({ id, name, priority, state }) => {
    const details = priority === undefined ? state : `priority ${priority}, ${state}`;
    return `<thread id="${id.toString(16)}" name="${escapeXml(name)}">${escapeXml(details)}</thread>`;
  });
  return `<?xml version="1.0"?><threads>${entries.join("")}</threads>`;
}
