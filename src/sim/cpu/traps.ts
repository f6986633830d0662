import { TRAP } from "../../isa/traps.js";
import { LAST_TRAP, PSR, TRAP_COUNTS } from "./layout.js";
import { type CpuState, PSR_ET, PSR_PS, PSR_S, TBR_BASE } from "./state.js";

/** What an instruction returns when it raises no trap. Type 0 is reset, which none can raise. */
export const NO_TRAP = TRAP.reset;

/** The locals of the trap window that receive the interrupted pc and npc. */
export const SAVED_PC = 17;
export const SAVED_NPC = 18;

export interface TakenTrap {
  readonly type: number;
  readonly pc: number;
  readonly npc: number;
}

/** Trap entry, and its record. */
export class TrapUnit {
  /** By trap type. */
  readonly counts: Float64Array;
  /** The trap that came while traps were disabled, and so halted the processor in error mode. */
  fatal: TakenTrap | undefined;

  constructor(private readonly state: CpuState) {
    this.counts = new Float64Array(state.words.buffer, TRAP_COUNTS, 256);
  }

  get last(): TakenTrap | undefined {
    const [type, pc, npc] = this.state.words.subarray(LAST_TRAP >> 2);
    return type === NO_TRAP ? undefined : { type, pc: pc >>> 0, npc: npc >>> 0 };
  }

  set last(trap: TakenTrap | undefined) {
    const { words } = this.state;
    words[LAST_TRAP >> 2] = trap?.type ?? NO_TRAP;
    words[(LAST_TRAP >> 2) + 1] = trap?.pc ?? 0;
    words[(LAST_TRAP >> 2) + 2] = trap?.npc ?? 0;
  }

  /** False if the trap causes error mode. The registers then stay as the instruction found them. */
  take(type: number): boolean {
    const { state } = this;
    const psr = state.words[PSR >> 2];
    const trap = { type, pc: state.pc, npc: state.npc };
    state.tbr = (state.tbr & TBR_BASE) | (type << 4);
    if (!(psr & PSR_ET)) {
      this.fatal = trap;
      return false;
    }
    state.cwp--;
    state.words[PSR >> 2] = (psr & ~(PSR_ET | PSR_PS)) | ((psr & PSR_S) >> 1) | PSR_S;
    state.setRegister(SAVED_PC, trap.pc);
    state.setRegister(SAVED_NPC, trap.npc);
    state.pc = state.tbr;
    state.npc = state.tbr + 4;
    this.counts[type]++;
    this.last = trap;
    return true;
  }
}
