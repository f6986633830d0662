import { condition, op3, rd, transferTarget } from "../../isa/fields.js";
import { SOFTWARE_TRAPS, TRAP } from "../../isa/traps.js";
import { arithmetic, multiplyStep, shift, tagged } from "./arithmetic.js";
import { floatTruthTable, integerTruthTable } from "./condition-codes.js";
import type { Decoded } from "./decoded.js";
import type { FloatUnit } from "./float-unit.js";
import { NPC, PC, PSR, WINDOW, WINDOW_COUNT, WINDOW_SHIFT } from "./layout.js";
import { type LoadStoreUnit, isMalformed } from "./load-store.js";
import { Kind, type Opcode, StateRegister, annulsSlot } from "./opcodes.js";
import {
  type CpuState,
  LINK_REGISTER,
  PSR_CWP,
  PSR_EF,
  PSR_ET,
  PSR_PS,
  PSR_S,
  TBR_BASE,
  slotOf,
} from "./state.js";
import { NO_TRAP } from "./traps.js";

/** What each instruction does to the registers. Time is the interpreter's concern. */
export class IntegerUnit {
  /** Of the last instruction: the npc that follows it, and 1 if it annuls its delay slot. */
  nextNpc = 0;
  annulledSlots = 0;
  /** Of the last load or store. */
  address = 0;
  private readonly words: Int32Array;

  constructor(
    private readonly state: CpuState,
    private readonly fpu: FloatUnit,
    private readonly loadStore: LoadStoreUnit,
  ) {
    this.words = state.words;
  }

  /** Returns the trap of highest priority that the instruction raises; it then has no effect. */
  execute(instruction: Decoded): number {
    const { words } = this;
    const { word } = instruction;
    this.nextNpc = (words[NPC >> 2] + 4) | 0;
    this.annulledSlots = 0;
    if (instruction.guarded === true) {
      const trap = this.checkPermission(word, instruction.opcode);
      if (trap) return trap;
    }
    const window = words[WINDOW >> 2] >> WINDOW_SHIFT;
    const a = words[slotOf(instruction.rs1, window)];
    const b = words[slotOf(instruction.rs2, window)] | instruction.immediate;
    let result: number;
    switch (instruction.kind) {
      case Kind.Arithmetic:
        result = arithmetic(this.state, word, a, b);
        break;
      case Kind.Branch:
        return this.branch(word, integerTruthTable(condition(word)) >> this.state.icc);
      case Kind.Sethi:
        result = word << 10;
        break;
      case Kind.Shift:
        result = shift(word, a, b);
        break;
      case Kind.MultiplyStep:
        result = multiplyStep(this.state, a, b);
        break;
      default:
        if (instruction.size === 0 || instruction.kind === Kind.Coprocessor)
          return this.control(word, instruction.kind, a, b);
        this.address = (a + b) | 0;
        return this.loadStore.execute(instruction, this.address);
    }
    if (instruction.rd !== 0) words[slotOf(instruction.rd, window)] = result;
    return NO_TRAP;
  }

  private checkPermission(word: number, opcode: Opcode): number {
    const psr = this.words[PSR >> 2];
    if (isMalformed(word, opcode) || (opcode.kind === Kind.ReturnFromTrap && psr & PSR_ET)) {
      return TRAP.illegal_instruction;
    }
    if (opcode.privileged && !(psr & PSR_S)) return TRAP.privileged_instruction;
    return opcode.usesFpu && !(psr & PSR_EF) ? TRAP.fp_disabled : NO_TRAP;
  }

  private control(word: number, kind: Kind, a: number, b: number): number {
    const { state, fpu } = this;
    const sum = (a + b) | 0;
    switch (kind) {
      case Kind.Call:
        state.setRegister(LINK_REGISTER, this.words[PC >> 2]);
        this.nextNpc = transferTarget(word, this.words[PC >> 2]) | 0;
        return NO_TRAP;
      case Kind.Jump:
        if (sum & 3) return TRAP.mem_address_not_aligned;
        state.setRegister(rd(word), this.words[PC >> 2]);
        this.nextNpc = sum;
        return NO_TRAP;
      case Kind.Save:
        return this.turnWindow(word, -1, sum, TRAP.window_overflow);
      case Kind.Restore:
        return this.turnWindow(word, 1, sum, TRAP.window_underflow);
      case Kind.FloatOperation: {
        const trap = fpu.pendingTrap();
        if (!trap) fpu.operate(word);
        return trap;
      }
      case Kind.FloatBranch:
        return fpu.pendingTrap() || this.branch(word, floatTruthTable(condition(word)) >> fpu.fcc);
      case Kind.ReturnFromTrap:
        return this.returnFromTrap(sum);
      case Kind.TrapOnCondition:
        return (integerTruthTable(condition(word)) >> state.icc) & 1
          ? SOFTWARE_TRAPS + (sum & 0x7f)
          : NO_TRAP;
      case Kind.ReadState:
        state.setRegister(rd(word), this.readState(op3(word) & 3));
        return NO_TRAP;
      case Kind.WriteState:
        return this.writeState(op3(word) & 3, a ^ b);
      case Kind.Tagged: {
        const result = tagged(state, word, a, b);
        if (result === undefined) return TRAP.tag_overflow;
        state.setRegister(rd(word), result);
        return NO_TRAP;
      }
      case Kind.Flush:
        return NO_TRAP;
      case Kind.Coprocessor:
        return TRAP.cp_disabled;
      default:
        return TRAP.illegal_instruction;
    }
  }

  /** The lowest bit of `truth` says whether the condition holds. */
  private branch(word: number, truth: number): number {
    if (truth & 1) this.nextNpc = transferTarget(word, this.words[PC >> 2]) | 0;
    if (annulsSlot(word, truth & 1)) this.annulledSlots = 1;
    return NO_TRAP;
  }

  private turnWindow(word: number, direction: number, result: number, trap: number): number {
    const window = (this.state.cwp + direction) & (WINDOW_COUNT - 1);
    if ((this.state.wim >> window) & 1) return trap;
    this.state.cwp = window;
    this.state.setRegister(rd(word), result);
    return NO_TRAP;
  }

  private returnFromTrap(target: number): number {
    const psr = this.words[PSR >> 2];
    const window = (this.state.cwp + 1) & (WINDOW_COUNT - 1);
    if ((this.state.wim >> window) & 1) return TRAP.window_underflow;
    if (target & 3) return TRAP.mem_address_not_aligned;
    this.state.cwp = window;
    this.words[PSR >> 2] = (psr & ~PSR_S) | PSR_ET | ((psr & PSR_PS) << 1);
    this.nextNpc = target;
    return NO_TRAP;
  }

  private readState(register: StateRegister): number {
    const { state } = this;
    if (register === StateRegister.Y) return state.y;
    if (register === StateRegister.Psr) return state.psr;
    return register === StateRegister.Wim ? state.wim : state.tbr;
  }

  /** The chip may take three instructions to act on the new value. Here it acts at once. */
  private writeState(register: StateRegister, value: number): number {
    const { state } = this;
    if (register === StateRegister.Y) state.y = value;
    else if (register === StateRegister.Wim) state.wim = value;
    else if (register === StateRegister.Tbr) state.tbr = (value & TBR_BASE) | (state.tbr & ~TBR_BASE);
    else if ((value & PSR_CWP) >= WINDOW_COUNT) return TRAP.illegal_instruction;
    else state.psr = value;
    return NO_TRAP;
  }
}
