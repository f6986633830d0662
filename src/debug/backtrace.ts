/** The chain of calls that led to where the processor is, by the SPARC calling convention alone. */
import type { SourceLine } from "../elf/code-places.js";
import type { SymbolIndex } from "../elf/symbol-index.js";
import { FP, I7, O7, SP } from "../isa/registers.js";
import type { System } from "../rts/system.js";
import { PSR_ET } from "../sim/cpu/state.js";
import { SAVED_PC } from "../sim/cpu/traps.js";
import type { Machine } from "../sim/machine.js";
import { liveStateOf } from "./kernel-state.js";
import { hasOwnWindow } from "./own-window.js";
import type { Places } from "./places.js";
import { FIRST_SAVED_REGISTER, FlushedMemory } from "./windows.js";

/** More than a person reads. Direct recursion counts as one, however deep. */
const MAX_FRAMES = 64;

export interface Frame {
  /** The instruction that is executing, that made the call, or that a trap stopped. */
  readonly pc: number;
  /** Like "main+0x1c". It is the image's text, as `source.file` is. */
  readonly routine?: string;
  readonly source?: SourceLine;
  /** How many such frames there are in a row. */
  readonly repeats: number;
  /** Whether a trap or interrupt, rather than a call, leads to the frame before. */
  readonly interrupted: boolean;
}

type Place = Pick<Frame, "pc" | "interrupted">;

/** Innermost first. It reads windows and stacks without changing them, and ends where they stop making sense. */
export function backtrace(machine: Machine, places: Places, system: System | undefined): Frame[] {
  const { symbols } = places;
  const frames: Frame[] = [];
  for (const { pc, interrupted } of unwind(machine, symbols, trapWindowTest(machine, system))) {
    const last = frames.at(-1);
    if (frames.length > 1 && last?.pc === pc && !last.interrupted && !interrupted) {
      frames[frames.length - 1] = { ...last, repeats: last.repeats + 1 };
      continue;
    }
    if (frames.length === MAX_FRAMES) break;
    const routine = symbols?.at(pc) && symbols.describe(pc);
    frames.push({ pc, routine, source: places.span(pc), repeats: 1, interrupted });
  }
  return frames;
}

/** Tells whether the window of the code at `pc`, which has this %l1, was opened by a trap. */
type TrapWindowTest = (pc: number, savedPc: number) => boolean;

function trapWindowTest(machine: Machine, system: System | undefined): TrapWindowTest {
  const { state, lastTrap } = machine.processor;
  const code = system && liveStateOf(machine, system).interruptCode();
  let unfinished = state.psr & PSR_ET ? undefined : lastTrap;
  return (pc, savedPc) => {
    // A handler that resumes after its trap moves nPC to %l1.
    if (savedPc === unfinished?.pc || savedPc === unfinished?.npc) {
      unfinished = undefined;
      return true;
    }
    return code !== undefined && pc >= code.start && pc < code.end;
  };
}

function* unwind(
  machine: Machine,
  symbols: SymbolIndex | undefined,
  isTrapWindow: TrapWindowTest,
): Generator<Place> {
  const { state, memory } = machine.processor;
  const flushed = new FlushedMemory(machine);
  const isCode = (address: number): boolean => address !== 0 && address % 4 === 0 && memory.contains(address);
  let register = (index: number): number => state.register(index) >>> 0;
  let place: Place = { pc: state.pc, interrupted: false };
  let link: number | undefined = register(O7);

  for (let sp = register(SP); ;) {
    yield place;
    const trapped = isTrapWindow(place.pc, register(SAVED_PC));
    // Only code that was stopped in mid-flow can still be in its caller's window.
    if (!trapped && link !== undefined && isCode(link) && !hasOwnWindow(machine, symbols, place.pc)) {
      [place, link] = [{ pc: link, interrupted: false }, undefined];
      continue;
    }
    const fp = register(FP);
    place = { pc: register(trapped ? SAVED_PC : I7), interrupted: trapped };
    link = trapped ? register(I7) : undefined;
    // A trap may lead to another stack, and to any address at all.
    if (!trapped && (!isCode(place.pc) || fp <= sp)) return;
    if (fp % 8 !== 0 || flushed.word(fp) === undefined) return yield place;
    register = (index) => flushed.word(fp + 4 * (index - FIRST_SAVED_REGISTER)) ?? 0;
    sp = fp;
  }
}
