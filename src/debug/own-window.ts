import type { SymbolIndex } from "../elf/symbol-index.js";
import { decode } from "../isa/decode.js";
import { CONDITION_ALWAYS, annuls, condition, rd, transferTarget } from "../isa/fields.js";
import { O7 } from "../isa/registers.js";
import { hasDelaySlot, isTransfer } from "../isa/transfers.js";
import type { Machine } from "../sim/machine.js";

/** Bounds the search in code whose symbols have no sizes. */
const MAX_INSTRUCTIONS = 20_000;

/**
 * Whether the routine around `pc` has done its `save` by then, and not yet its `restore`. If not,
 * it returns through %o7. The answer comes from following the routine's branches from its start.
 */
export function hasOwnWindow(machine: Machine, symbols: SymbolIndex | undefined, pc: number): boolean {
  const symbol = symbols?.at(pc)?.symbol;
  // Where there is no code, a wild call has led.
  if (!symbol) return Boolean(machine.peek(pc));
  const wordAt = (address: number): number => machine.peek(address) ?? 0;
  const after = (address: number, own: boolean): boolean => {
    const instruction = decode(wordAt(address));
    return instruction?.category === "window" ? instruction.name === "save" : own;
  };

  const reached = new Map<number, boolean>([[symbol.value, false]]);
  const reach = (address: number, own: boolean): void => {
    if (!reached.has(address) && symbols?.at(address)?.symbol === symbol) reached.set(address, own);
  };
  for (const [address, own] of reached) {
    if (address === pc) return own;
    if (reached.size > MAX_INSTRUCTIONS) break;
    const word = wordAt(address);
    const category = decode(word)?.category;
    if (!isTransfer(word)) {
      reach(address + 4, after(address, own));
      continue;
    }
    if (address + 4 === pc) return own;
    const afterSlot = after(address + 4, own);
    if (category === "branch") {
      const always = condition(word) === CONDITION_ALWAYS;
      reach(transferTarget(word, address), hasDelaySlot(word) ? afterSlot : own);
      if (!always) reach(address + 8, annuls(word) ? own : afterSlot);
    } else if ((category === "call" || rd(word) === O7) && afterSlot === own) reach(address + 8, own);
  }
  // Behind a jump table or a label of its own: most such code has a window.
  return symbol.size === 0 || [...reached.values()].includes(true);
}
