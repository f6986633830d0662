/** Watches %sp: measures how deep each stack gets, and catches an overflow at the instruction that causes it. */
import { decode } from "../isa/decode.js";
import { hasImmediate, rs1, rs2, simm13 } from "../isa/fields.js";
import { FP, SP } from "../isa/registers.js";
import { kernelProbes } from "../rts/events.js";
import type { Context, LiveState } from "../rts/live-state.js";
import type { StackUse } from "../rts/run-record.js";
import type { Stack, System } from "../rts/system.js";
import type { Machine } from "../sim/machine.js";
import { liveStateOf } from "./kernel-state.js";

const TOP_OF_MEMORY = 0xffffffff;

export interface StackOverflow {
  readonly context: Context;
  /** The instruction that took %sp below the stack. */
  readonly pc: number;
  /** How large the stack would have to be for that instruction. */
  readonly needed: number;
}

const topOf = ({ base, size }: Stack): number => base + size;

/**
 * The processor's stack range is kept from the lowest %sp so far to the top of the running stack,
 * so it calls back only at a new low.
 */
export class StackMonitor {
  private readonly live: LiveState;
  private readonly lowest = new Map<Stack, number>();

  /** `onOverflow` is not called for a run time that checks its stacks itself. */
  constructor(
    private readonly machine: Machine,
    private readonly system: System,
    private readonly onOverflow?: (overflow: StackOverflow) => void,
  ) {
    const { hooks } = machine.processor;
    this.live = liveStateOf(machine, system);
    for (const { event, address } of kernelProbes(system)) {
      if (event === "switch" || event === "handler-begin" || event === "handler-end") {
        hooks.probe(address, () => this.contextChanged());
      }
    }
    hooks.onStackRangeLeft((pc, sp) => this.moved(pc, sp));
    hooks.setStackRange(TOP_OF_MEMORY, TOP_OF_MEMORY);
  }

  usage(): StackUse[] {
    const { environment, tasks, interrupts } = this.system;
    return [environment, ...tasks, ...interrupts].map(({ name, stack }) => {
      const used = topOf(stack) - (this.lowest.get(stack) ?? topOf(stack));
      return { name, base: stack.base, size: stack.size, used };
    });
  }

  private contextChanged(): void {
    const context = this.live.context();
    if (!context) return this.machine.processor.hooks.setStackRange(0, TOP_OF_MEMORY);
    const { stack } = context;
    // A task's first %sp is loaded, not computed, so the processor does not report it.
    if (context.kind === "task" && !this.lowest.has(stack)) {
      const sp = this.live.savedRegisters(context.task).registers[SP];
      if (sp >= stack.base && sp <= topOf(stack)) this.lowest.set(stack, sp);
    }
    this.watch(stack, topOf(stack));
  }

  private watch(stack: Stack, sp: number): void {
    const lowest = Math.min(sp, this.lowest.get(stack) ?? sp);
    if (lowest < topOf(stack)) this.lowest.set(stack, lowest);
    // An overflow may be repeated, after going back in time or handling Storage_Error.
    this.machine.processor.hooks.setStackRange(Math.max(lowest, stack.base), topOf(stack));
  }

  private moved(pc: number, sp: number): void {
    const { hooks } = this.machine.processor;
    const context = this.live.context();
    if (!context) return;
    const { stack } = context;
    const word = this.machine.peek(pc) ?? 0;
    if (sp >= stack.base && sp <= topOf(stack)) {
      // Half of a `set` is no address yet.
      if (decode(word)?.name !== "sethi") this.watch(stack, sp);
      return;
    }

    const growth = this.growth(word, sp);
    const before = (sp + growth) >>> 0;
    if (growth > 0 && before >= stack.base - this.system.stackGuard && before <= topOf(stack)) {
      this.watch(stack, before - growth);
      if (this.system.stackGuard === 0)
        this.onOverflow?.({ context, pc, needed: topOf(stack) - before + growth });
    } else if (sp < stack.base) {
      // The program has moved to a stack of its own, of unknown size.
      hooks.setStackRange(0, stack.base - this.system.stackGuard - 1);
    } else hooks.setStackRange(topOf(stack) + 1, TOP_OF_MEMORY);
  }

  /** By how much an instruction has just lowered %sp; 0 if it set %sp from something else. */
  private growth(word: number, sp: number): number {
    const { state } = this.machine.processor;
    const name = decode(word)?.name;
    if (rs1(word) !== SP) return 0;
    if (name === "save") return (state.register(FP) - sp) | 0;
    const operand = hasImmediate(word) ? simm13(word) : state.register(rs2(word));
    if (name === "sub") return operand;
    return name === "add" ? -operand : 0;
  }
}
