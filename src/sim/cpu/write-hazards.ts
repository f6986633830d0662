/**
 * The chip may take up to three instructions to act on a `wr`, so what a program sees in that time
 * is undefined. The simulator acts at once; this finds the programs that depend on it.
 */
import {
  CONDITION_ALWAYS,
  CONDITION_NEVER,
  condition,
  hasImmediate,
  op,
  op3,
  rd,
  rs1,
  rs2,
} from "../../isa/fields.js";
import { isInterrupt } from "../../isa/traps.js";
import type { RemoveHook } from "./hooks.js";
import { Alu, Kind, StateRegister, opcodeOf } from "./opcodes.js";
import type { Processor } from "./processor.js";
import { type CpuState, PSR_CWP, PSR_EF, PSR_ICC_SHIFT, PSR_S } from "./state.js";

const WRITE_DELAY = 3;
const NAMES = ["%y", "%psr", "%wim", "%tbr"] as const;
const PSR_ICC = 15 << PSR_ICC_SHIFT;

interface WriteHazard {
  /** The instruction that relies on the new value. */
  readonly pc: number;
  /** The `wr`. */
  readonly writePc: number;
  readonly register: (typeof NAMES)[number];
}

interface RecentWrite {
  readonly pc: number;
  readonly register: StateRegister;
  /** The bits that it changed. */
  readonly changed: number;
  /** Instructions until it is certain to have acted. */
  remaining: number;
}

function usesWindow(word: number): boolean {
  const { kind } = opcodeOf(word);
  if (kind === Kind.Call || turnsWindow(kind)) return true;
  if (kind === Kind.Sethi || kind === Kind.ReadState) return rd(word) >= 8;
  if (op(word) < 2 || kind === Kind.FloatOperation) return false;
  const namesRd =
    !opcodeOf(word).usesFpu && ![Kind.WriteState, Kind.TrapOnCondition, Kind.Flush].includes(kind);
  return rs1(word) >= 8 || (!hasImmediate(word) && rs2(word) >= 8) || (namesRd && rd(word) >= 8);
}

function turnsWindow(kind: Kind): boolean {
  return kind === Kind.Save || kind === Kind.Restore || kind === Kind.ReturnFromTrap;
}

function readsIcc(word: number): boolean {
  const { kind } = opcodeOf(word);
  if (kind === Kind.Arithmetic) return (op3(word) & 15) >= Alu.AddCarry;
  if (kind !== Kind.Branch && kind !== Kind.TrapOnCondition) return kind === Kind.MultiplyStep;
  return condition(word) !== CONDITION_ALWAYS && condition(word) !== CONDITION_NEVER;
}

function reliesOn(word: number, { register, changed }: RecentWrite): boolean {
  const { kind, usesFpu, privileged } = opcodeOf(word);
  if (kind === Kind.ReadState && (op3(word) & 3) === register) return true;
  if (register === StateRegister.Y) return kind === Kind.MultiplyStep;
  if (register === StateRegister.Wim) return turnsWindow(kind);
  if (register === StateRegister.Tbr) return false;
  const used =
    (usesWindow(word) ? PSR_CWP : 0) |
    (readsIcc(word) ? PSR_ICC : 0) |
    (usesFpu ? PSR_EF : 0) |
    (privileged ? PSR_S : 0);
  return (changed & used) !== 0;
}

function stateRegisters({ y, psr, wim, tbr }: CpuState): number[] {
  return [y, psr, wim, tbr];
}

/** Reports each use of a changed Y, PSR, WIM or TBR that comes too soon. The run is interpreted. */
export function watchWriteHazards(processor: Processor, report: (hazard: WriteHazard) => void): RemoveHook {
  let recent: RecentWrite[] = [];
  let before = stateRegisters(processor.state);
  const reportUse = (pc: number, write: RecentWrite): void =>
    report({ pc, writePc: write.pc, register: NAMES[write.register] });

  const stopInstructions = processor.hooks.onInstruction((pc, word) => {
    if (recent.length > 0) {
      for (const write of recent) if (reliesOn(word, write)) reportUse(pc, write);
      // An annulled slot gives the write a cycle, as an instruction does.
      recent = recent.filter((write) => (write.remaining -= processor.annulledSlot ? 2 : 1) > 0);
    }
    const after = stateRegisters(processor.state);
    if (opcodeOf(word).kind === Kind.WriteState) {
      const register: StateRegister = op3(word) & 3;
      const changed = before[register] ^ after[register];
      if (changed) recent.push({ pc, register, changed, remaining: WRITE_DELAY });
    }
    before = after;
  });
  const stopTraps = processor.hooks.onTrap((type, pc) => {
    const write = recent.find(({ register }) => register === StateRegister.Tbr);
    if (write && !isInterrupt(type)) reportUse(pc, write);
    recent = [];
    before = stateRegisters(processor.state);
  });
  return () => {
    stopInstructions();
    stopTraps();
  };
}
