/** Executed instructions as lines of text: cycle, address, symbol, instruction, and what it changed. */
import { printable } from "../../base/text.js";
import { hexDigits } from "../../base/units.js";
import type { SymbolIndex } from "../../elf/symbol-index.js";
import { disassembleLine } from "../../isa/disassemble.js";
import { trapName } from "../../isa/traps.js";
import type { RemoveHook } from "../../sim/cpu/hooks.js";
import type { Machine } from "../../sim/machine.js";
import { RegisterChanges } from "./register-changes.js";

const CYCLE_WIDTH = 12;
const SYMBOL_WIDTH = 28;
const INSTRUCTION_WIDTH = 32;
/** Bounds the memory for remembered text, whatever the program executes. */
const MAX_CACHED_LINES = 1 << 16;

export interface AddressRange {
  readonly start: number;
  readonly end: number;
}

export class Tracer {
  private readonly changes: RegisterChanges;
  private readonly cache = new Map<number, { word: number; text: string }>();
  /** The hooks that follow every instruction, while they are set. */
  private following: RemoveHook[] = [];
  private probes: RemoveHook[] = [];
  /** Cycles spent awake before the current instruction. Any sleep comes before it, not in it. */
  private awake = 0;

  /** With `ranges`, only their instructions are traced, and other code runs at full speed. */
  constructor(
    private readonly machine: Machine,
    private readonly symbols: SymbolIndex | undefined,
    private readonly write: (line: string) => void,
    private readonly ranges?: readonly AddressRange[],
  ) {
    this.changes = new RegisterChanges(machine.processor.state);
  }

  start(): void {
    if (!this.ranges) return this.follow();
    for (const { start, end } of this.ranges) {
      for (let address = start; address < end; address += 4) {
        this.probes.push(this.machine.processor.hooks.probe(address, () => this.follow()));
      }
    }
  }

  stop(): void {
    for (const remove of [...this.probes, ...this.following]) remove();
    this.probes = [];
    this.following = [];
  }

  private follow(): void {
    if (this.following.length > 0) return;
    const { processor } = this.machine;
    this.awake = processor.cycles - processor.idleCycles;
    this.changes.forget();
    this.following = [
      processor.hooks.onInstruction((pc, word) => this.emit(this.textOf(pc, word), word)),
      processor.hooks.onTrap((type, pc) => this.emit(this.columns(pc, `-- ${trapName(type)}`), 0)),
    ];
  }

  private emit(text: string, word: number): void {
    const { cycles, idleCycles } = this.machine.processor;
    const changes = this.changes.after(word);
    const start = String(this.awake + idleCycles).padStart(CYCLE_WIDTH);
    this.write(`${start}  ${changes === "" ? text.trimEnd() : text + changes}`);
    this.awake = cycles - idleCycles;
    const next = this.machine.processor.state.pc;
    if (this.ranges?.every(({ start, end }) => next < start || next >= end)) {
      for (const remove of this.following.splice(0)) remove();
    }
  }

  private textOf(pc: number, word: number): string {
    const cached = this.cache.get(pc);
    if (cached?.word === word) return cached.text;
    if (this.cache.size === MAX_CACHED_LINES) this.cache.clear();
    const label = this.symbols && ((target: number): string => this.nameOf(target));
    const text = this.columns(pc, disassembleLine(word, pc, { label }));
    this.cache.set(pc, { word, text });
    return text;
  }

  private columns(pc: number, what: string): string {
    const symbol = this.symbols ? `${this.nameOf(pc).padEnd(SYMBOL_WIDTH)}  ` : "";
    return `${hexDigits(pc)}  ${symbol}${what.padEnd(INSTRUCTION_WIDTH)}`;
  }

  private nameOf(address: number): string {
    return printable(this.symbols?.describe(address) ?? "");
  }
}
