/**
 * An exact profile. Every cycle goes to the instruction that took it, and calls and returns are
 * followed on a shadow stack for each activity. A trap is a call from the routine that it stopped.
 */
import type { SymbolIndex } from "../../elf/symbol-index.js";
import { op, op3, rd } from "../../isa/fields.js";
import { INSTRUCTIONS } from "../../isa/instructions.js";
import { O7, SP } from "../../isa/registers.js";
import { TRAP_FETCHES } from "../../isa/timing.js";
import type { FunctionDetail } from "../../rts/run-record.js";
import type { Machine } from "../../sim/machine.js";
import { CallStack, type Frame, type Routine } from "./call-stack.js";

const JMPL = op3(INSTRUCTIONS.jmpl.opcode);
const RETT = op3(INSTRUCTIONS.rett.opcode);
const UNKNOWN: Routine = { name: "(no symbol)", address: 0 };

/** Who has the processor, as an index. */
interface ActivitySource {
  readonly current: number;
}

export class Profiler {
  private readonly stacks: CallStack[] = [];
  private readonly routines = new Map<number, Routine>();
  private charged: number;

  constructor(
    private readonly machine: Machine,
    private readonly symbols: SymbolIndex | undefined,
    private readonly activities: ActivitySource,
  ) {
    this.charged = machine.cycles;
    machine.processor.hooks.onInstruction((pc, word) => this.executed(pc, word));
    machine.processor.hooks.onTrap((_, pc, npc) => this.trapped(pc, npc));
  }

  /** Ends the profile. It is sorted by self time, largest first. */
  finish(): FunctionDetail[] {
    if (this.machine.cycles > this.charged) this.charge(this.machine.processor.state.pc, this.machine.cycles);
    const details = this.stacks.flatMap((stack) => stack.finish((address) => this.routineAt(address)));
    return details.sort((a, b) => b.self - a.self);
  }

  private get stack(): CallStack {
    const { current } = this.activities;
    return (this.stacks[current] ??= new CallStack(current));
  }

  private routineAt(address: number): Routine {
    let routine = this.routines.get(address);
    if (!routine) {
      const symbol = this.symbols?.at(address)?.symbol;
      if (!symbol) return UNKNOWN;
      routine = this.routines.get(symbol.value) ?? { name: symbol.name, address: symbol.value };
      this.routines.set(symbol.value, routine).set(address, routine);
    }
    return routine;
  }

  /** Gives the cycles up to `until` to the instruction at `pc`, and returns the frame that it ran in. */
  private charge(pc: number, until: number): Frame {
    const { stack } = this;
    const routine = this.routineAt(pc);
    const frame = stack.top?.routine === routine ? stack.top : this.jumpedTo(routine, pc);
    stack.charge(pc, until - this.charged);
    this.charged = until;
    return frame;
  }

  /** Control left a routine without a call: back to one that jumped away, or on to a new one. */
  private jumpedTo(routine: Routine, pc: number): Frame {
    const { stack } = this;
    const { frames } = stack;
    for (let depth = frames.length - 1; depth > 0 && frames[depth].kind === "tail"; depth--) {
      if (frames[depth - 1].routine !== routine) continue;
      stack.popTo(depth);
      return frames[depth - 1];
    }
    // Start-up code hands over for good: nothing can return to it.
    if (frames.length === 1) stack.popTo(0);
    return stack.push(routine, "tail", pc, stack.top?.pc ?? pc, 0);
  }

  private executed(pc: number, word: number): void {
    this.completed(this.charge(pc, this.machine.cycles), pc, word);
  }

  private completed(frame: Frame, pc: number, word: number): void {
    const { pending, pc: previous } = frame;
    const operation = op(word) === 2 ? op3(word) : -1;
    frame.pc = pc;
    if (op(word) === 1 || (operation === JMPL && rd(word) === O7)) frame.pending = "call";
    else frame.pending = operation === JMPL ? "jump" : undefined;

    if (operation === RETT) this.returnedFromTrap();
    else if (pending === "call") this.called(previous);
    else if (pending === "jump") this.jumped();
  }

  private called(site: number): void {
    const { state } = this.machine.processor;
    // A tail call takes back the link in its delay slot, and `call .+8` only reads the pc.
    if (state.register(O7) >>> 0 !== site || state.pc === site + 8) return;
    this.stack.push(this.routineAt(state.pc), "call", state.pc, site, state.register(SP) >>> 0);
  }

  /** A return closes one call; `longjmp` and exceptions close all those that the stack has left. */
  private jumped(): void {
    const { stack } = this;
    const { state } = this.machine.processor;
    const sp = state.register(SP) >>> 0;
    const target = this.routineAt(state.pc);
    for (let depth = stack.frames.length - 1; depth > 0; depth--) {
      const frame = stack.frames[depth];
      if (frame.kind === "tail") continue;
      if (frame.kind === "trap" || sp < frame.anchor) return;
      const toCaller = target === stack.frames[depth - 1].routine && state.pc !== target.address;
      const returns = toCaller || state.pc === frame.site + 8;
      if (returns || sp > frame.anchor) stack.popTo(depth);
      if (sp === frame.anchor) return;
    }
  }

  /** Without a trap to return from, a task is starting. */
  private returnedFromTrap(): void {
    const { stack } = this;
    let depth = stack.frames.length - 1;
    while (depth > 0 && stack.frames[depth].kind !== "trap") depth--;
    const { site, anchor } = stack.frames[depth];
    stack.popTo(depth);
    // The handler has done the instruction's work, as for a system call in the delay slot of a return.
    if (stack.top && this.machine.processor.state.pc === anchor) this.completed(stack.top, site, 0);
  }

  private trapped(pc: number, npc: number): void {
    const { machine, stack } = this;
    const vector = machine.processor.state.pc;
    // Whatever came before the entry itself was a stall or sleep of the stopped instruction.
    this.charge(pc, machine.cycles - TRAP_FETCHES * machine.processor.fetchCycles);
    stack.push(this.routineAt(vector), "trap", vector, pc, npc);
    this.charge(vector, machine.cycles);
  }
}
