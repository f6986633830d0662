import { asi, hasImmediate, rd } from "../../isa/fields.js";
import { TRAP } from "../../isa/traps.js";
import {
  ATOMIC_ACCESS,
  type AccessSize,
  BUS_FAULT,
  type Bus,
  DOUBLE_ACCESS,
  SUPERVISOR_ACCESS,
} from "./bus.js";
import type { Decoded } from "./decoded.js";
import type { FloatUnit } from "./float-unit.js";
import { DIVERT_READS, DIVERT_WRITES, type Memory } from "./memory.js";
import { Kind, type Opcode, extend } from "./opcodes.js";
import type { CpuState } from "./state.js";
import { NO_TRAP } from "./traps.js";

/** Loads and stores, integer and floating-point. Each returns its trap, or `NO_TRAP`. */
export class LoadStoreUnit {
  /** What the bus is told about the access under way. */
  private mode = 0;
  /** The words of a double access; `high` alone serves the others. */
  private high = 0;
  private low = 0;

  constructor(
    private readonly state: CpuState,
    private readonly memory: Memory,
    private readonly fpu: FloatUnit,
    private readonly bus: Bus,
  ) {}

  execute({ word, opcode }: Decoded, address: number): number {
    if (address & (opcode.size - 1)) return TRAP.mem_address_not_aligned;
    // The MEC has one address space. Of the identifier it heeds the bit that means supervisor.
    this.mode = (opcode.alternate ? asi(word) & 1 : this.state.supervisor) ? SUPERVISOR_ACCESS : 0;
    if (opcode.usesFpu) return this.fpu.pendingTrap() || this.transferFloat(word, opcode, address);

    const { state } = this;
    const { size } = opcode;
    const register = size === 8 ? rd(word) & 30 : rd(word);
    if (opcode.kind === Kind.Store) {
      return this.write(address, size, state.register(register), state.register(register | 1));
    }
    if (opcode.kind === Kind.Atomic) this.mode |= ATOMIC_ACCESS;
    let trap = this.read(address, size);
    if (opcode.kind === Kind.Atomic)
      trap ||= this.write(address, size, size === 1 ? 0xff : state.register(register), 0);
    if (trap) return trap;
    if (size === 8) state.setRegister(register | 1, this.low);
    state.setRegister(register, extend(opcode, this.high));
    return NO_TRAP;
  }

  private transferFloat(word: number, { kind, size }: Opcode, address: number): number {
    const { state, fpu } = this;
    const register = size === 8 ? rd(word) & 30 : rd(word);
    if (kind === Kind.FloatStore)
      return this.write(address, size, state.float(register), state.float(register | 1));
    if (kind === Kind.StoreFsr) return this.write(address, size, state.fsr | 0, 0);
    if (kind === Kind.StoreQueue) {
      const trap = fpu.checkQueue() || this.write(address, size, fpu.queue[0], fpu.queue[1]);
      if (!trap) fpu.emptyQueue();
      return trap;
    }
    const trap = this.read(address, size);
    if (trap || !fpu.accepts()) return trap;
    if (kind === Kind.LoadFsr) fpu.loadStatus(this.high);
    else state.setFloat(register, this.high);
    if (size === 8) state.setFloat(register | 1, this.low);
    return NO_TRAP;
  }

  private read(address: number, size: number): number {
    if (size === 8) this.mode |= DOUBLE_ACCESS;
    const high = this.readWord(address, size === 8 ? 4 : (size as AccessSize));
    const low = size === 8 && high !== BUS_FAULT ? this.readWord(address + 4, 4) : 0;
    if (high === BUS_FAULT || low === BUS_FAULT) return TRAP.data_access_exception;
    this.high = high | 0;
    this.low = low | 0;
    return NO_TRAP;
  }

  private write(address: number, size: number, high: number, low: number): number {
    if (size === 8) this.mode |= DOUBLE_ACCESS;
    const written =
      size === 8
        ? this.writeWord(address, 4, high) && this.writeWord(address + 4, 4, low)
        : this.writeWord(address, size as AccessSize, high);
    return written ? NO_TRAP : TRAP.data_access_exception;
  }

  private readWord(address: number, size: AccessSize): number {
    const { memory } = this;
    if (memory.isMapped(address) && !(memory.marks[address >>> 2] & DIVERT_READS))
      return memory.load(address, size);
    return this.bus.read(address >>> 0, size, this.mode);
  }

  private writeWord(address: number, size: AccessSize, value: number): boolean {
    const { memory } = this;
    if (memory.isMappedRam(address) && !(memory.marks[address >>> 2] & DIVERT_WRITES)) {
      memory.store(address, size, value);
      return true;
    }
    const unused = 32 - 8 * size;
    return this.bus.write(address >>> 0, size, (value << unused) >>> unused, this.mode);
  }
}

/** An alternate-space access has no room for both an identifier and a constant. */
export function isMalformed(word: number, opcode: Opcode): boolean {
  return opcode.alternate && hasImmediate(word);
}
