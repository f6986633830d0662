import { formatSize } from "../../base/units.js";
import {
  EXCHANGE_BASE,
  IO_AREA_COUNT,
  IO_AREA_SPAN,
  IO_BASE,
  MAX_PROM_SIZE,
  MAX_RAM_SIZE,
  MEC_BASE,
  PROM_BASE,
  RAM_BASE,
} from "../../board/memory-map.js";
import {
  ATOMIC_ACCESS,
  type AccessSize,
  BUS_FAULT,
  type Bus,
  DOUBLE_ACCESS,
  INSTRUCTION_FETCH,
  SUPERVISOR_ACCESS,
} from "../cpu/bus.js";
import { PARITY_BIT, UNCORRECTABLE, checkByte, correct, substituteCheckBits } from "./edac.js";
import { EXTENDED_GENERAL_BASE, FAULT, WRITE_ACCESS } from "./faults.js";
import { LEVEL } from "./interrupts.js";
import type { Mec } from "./mec.js";
import type { Checking } from "./memory-config.js";
import { RegisterFile } from "./register-file.js";
import { CONTROL, Register, TEST, registerAt } from "./registers.js";
import { extract, insert, isExchange } from "./storage.js";

/** How long the MEC waits for a ready signal; and in all, for the four bytes of a word from 8-bit PROM. */
const TIMEOUT_CYCLES = 256;
const BYTE_WIDE_TIMEOUT_CYCLES = 1022;
const CORRECTION_CYCLES = 2;
const DETECTION_CYCLES = 1;

/**
 * The MEC's address decoder: sends each access of the processor's slow path to memory, a register
 * or a device, or refuses it. Reads and writes take the same way, told apart by `WRITE_ACCESS`.
 */
export class SystemBus implements Bus {
  readonly registers: RegisterFile;

  constructor(private readonly mec: Mec) {
    this.registers = new RegisterFile(mec);
  }

  read(address: number, size: AccessSize, mode: number): number {
    return this.access(address, size, 0, mode);
  }

  write(address: number, size: AccessSize, value: number, mode: number): boolean {
    return this.access(address, size, value, mode | WRITE_ACCESS) !== BUS_FAULT;
  }

  acknowledge(level: number): void {
    const { mec } = this;
    const time = mec.processor.cycles;
    mec.advance(time);
    mec.skipTimerExpiries(time);
    mec.interrupts.acknowledge(level);
    mec.settle(time);
  }

  private access(address: number, size: AccessSize, value: number, mode: number): number {
    if (address >= MEC_BASE && address < RAM_BASE) return this.accessRegister(address, size, value, mode);
    if (address >= RAM_BASE && address < RAM_BASE + MAX_RAM_SIZE)
      return this.accessRam(address, size, value, mode);
    if (address < PROM_BASE + MAX_PROM_SIZE) return this.accessProm(address, size, value, mode);
    if (isExchange(address)) return this.accessExchange(address, size, value, mode);
    if (address >= IO_BASE && address < IO_BASE + IO_AREA_COUNT * IO_AREA_SPAN)
      return this.accessIo(address, size, value, mode);
    return this.timeOut(address, mode, "nothing is at this address", this.extendedTimeout(address, mode));
  }

  /** Brings the MEC to the cycle in which the data moves: after the fetch, and one more for a store. */
  private begin(mode: number): number {
    const { mec } = this;
    const fetch = mode & INSTRUCTION_FETCH ? 0 : mec.fetchCycles;
    const time = mec.processor.cycles + fetch + (mode & WRITE_ACCESS ? 1 : 0);
    mec.advance(time);
    return time;
  }

  private accessRegister(address: number, size: AccessSize, value: number, mode: number): number {
    const register = registerAt(address - MEC_BASE);
    if (!register) return this.refuse(FAULT.registerAccess, address, mode, "the MEC has no register there");
    let objection: string | undefined;
    if (mode & (DOUBLE_ACCESS | ATOMIC_ACCESS)) objection = "takes no double or atomic access";
    else if (mode & WRITE_ACCESS) {
      if (!register.writable) objection = "is read-only";
      else if (size !== 4) objection = "can only be written as a word";
      else if (!(mode & SUPERVISOR_ACCESS)) objection = "can only be written in supervisor mode";
    } else if (!register.readable) objection = "is write-only";
    else if (!(mode & SUPERVISOR_ACCESS) && [Register.UartA, Register.UartB].includes(register.offset))
      objection = "can only be read in supervisor mode";
    if (objection)
      return this.refuse(
        FAULT.registerAccess,
        address,
        mode,
        `the MEC's ${register.name} register ${objection}`,
      );

    const time = this.begin(mode);
    if (!(mode & WRITE_ACCESS)) return extract(this.registers.read(register.offset, time), address, size);
    this.registers.write(register, value, time);
    return 0;
  }

  private accessRam(address: number, size: AccessSize, value: number, mode: number): number {
    const { config, board, protection } = this.mec;
    if (address - RAM_BASE >= Math.min(config.ramSize, board.ramSize))
      return this.refuseBeyond("RAM", RAM_BASE, board.ramSize, config.ramSize, address, mode);
    if (mode & WRITE_ACCESS && protection.forbids(address, (mode & SUPERVISOR_ACCESS) !== 0))
      return this.refuse(FAULT.protectedArea, address, mode, "the MEC's segments protect it from writes");
    return this.accessMemory(address, size, value, mode, config.ramChecking);
  }

  private accessProm(address: number, size: AccessSize, value: number, mode: number): number {
    const { config, board } = this.mec;
    if (address - PROM_BASE >= Math.min(config.promSize, board.promSize))
      return this.refuseBeyond("PROM", PROM_BASE, board.promSize, config.promSize, address, mode);
    if (mode & WRITE_ACCESS) {
      if (!config.promWritable)
        return this.refuse(FAULT.unimplementedArea, address, mode, "the PROM is read-only");
      if (size !== (board.promWidth === 8 ? 1 : 4) || mode & DOUBLE_ACCESS) {
        const why = `the ${board.promWidth}-bit PROM takes only ${board.promWidth === 8 ? "byte" : "word"} writes`;
        return this.refuse(FAULT.unimplementedArea, address, mode, why);
      }
    }
    return this.accessMemory(address, size, value, mode, config.promChecking);
  }

  private accessExchange(address: number, size: AccessSize, value: number, mode: number): number {
    const { config } = this.mec;
    if (address - EXCHANGE_BASE >= config.exchangeSize)
      return this.refuse(
        FAULT.unimplementedArea,
        address,
        mode,
        notConfigured("exchange memory", config.exchangeSize),
      );
    if (size !== 4 || mode & DOUBLE_ACCESS)
      return this.refuse(FAULT.unimplementedArea, address, mode, "exchange memory takes only single words");
    return this.accessMemory(address, size, value, mode, config.exchangeChecking);
  }

  /** Check bits cover whole words, so a store of part of one reads and checks the rest. */
  private accessMemory(
    address: number,
    size: AccessSize,
    value: number,
    mode: number,
    checking: Checking,
  ): number {
    const { storage, state } = this.mec;
    const old = mode & WRITE_ACCESS && size === 4 ? 0 : this.checkedWord(address, mode, checking);
    if (old === BUS_FAULT) return BUS_FAULT;
    if (!(mode & WRITE_ACCESS)) return extract(old, address, size);
    const word = insert(old, address, size, value);
    storage.store(address, word, state.test & TEST.edac ? substituteCheckBits(word, state.test) : undefined);
    return 0;
  }

  /** The MEC corrects what it delivers, but not the memory. */
  private checkedWord(address: number, mode: number, checking: Checking): number {
    const { mec } = this;
    const word = mec.storage.word(address);
    const check = mec.storage.badCheckByte(address);
    if (check === undefined || checking === "none") return word;
    if (checking === "parity") {
      if (!((check ^ checkByte(word)) & PARITY_BIT)) return word;
      mec.processor.stall(DETECTION_CYCLES);
      return this.refuse(FAULT.dataParity, address, mode, "the word has a parity error");
    }
    const corrected = correct(word, check);
    if (corrected === UNCORRECTABLE) {
      mec.processor.stall(DETECTION_CYCLES);
      return this.refuse(
        FAULT.uncorrectable,
        address,
        mode,
        "the word has an error that EDAC cannot correct",
      );
    }
    const time = this.begin(mode);
    mec.processor.stall(CORRECTION_CYCLES);
    mec.faults.noteCorrection(address, mode);
    mec.interrupts.raise(LEVEL.correctedError);
    mec.settle(time);
    return corrected;
  }

  private accessIo(address: number, size: AccessSize, value: number, mode: number): number {
    const { mec } = this;
    const { devices, config } = mec;
    const area = Math.floor((address - IO_BASE) / IO_AREA_SPAN);
    const offset = address % IO_AREA_SPAN;
    if (offset >= config.ioSize(area))
      return this.refuse(
        FAULT.unimplementedArea,
        address,
        mode,
        notConfigured(`I/O area ${area}`, config.ioSize(area)),
      );
    if (!devices.has(area)) return this.timeOut(address, mode, `no device is attached to I/O area ${area}`);

    const time = this.begin(mode);
    const written = (): number | undefined =>
      devices.write(area, offset, size, value, time) ? 0 : undefined;
    const result = mode & WRITE_ACCESS ? written() : devices.read(area, offset, size, time);
    mec.settle(time);
    if (devices.waited >= TIMEOUT_CYCLES && mec.state.control & CONTROL.busTimeout)
      return this.timeOut(address, mode, "the device was not ready in time");
    mec.processor.stall(devices.waited);
    if (result === undefined)
      return this.refuse(FAULT.busError, address, mode, "the device signalled a bus error");
    return extract(result, 4 - size, size);
  }

  /** What the time-out adds to an access to an extended area. */
  private extendedTimeout(address: number, mode: number): number {
    if (address < EXCHANGE_BASE)
      return this.mec.board.promWidth === 8 ? BYTE_WIDE_TIMEOUT_CYCLES : TIMEOUT_CYCLES;
    if (address >= IO_BASE && address < EXTENDED_GENERAL_BASE) return TIMEOUT_CYCLES;
    // Unlike RAM's own, these accesses start with a cycle for decoding, and a store with two.
    return TIMEOUT_CYCLES + (mode & WRITE_ACCESS ? 2 : 1);
  }

  private timeOut(address: number, mode: number, why: string, cycles = TIMEOUT_CYCLES): number {
    const { mec } = this;
    if (mec.state.control & CONTROL.busTimeout) mec.processor.stall(cycles);
    else mec.arbiter.hold();
    return this.refuse(FAULT.timeout, address, mode, why);
  }

  private refuseBeyond(
    what: string,
    base: number,
    fitted: number,
    set: number,
    address: number,
    mode: number,
  ): number {
    const why =
      address - base >= fitted
        ? `it is beyond the board's ${formatSize(fitted)} of ${what}`
        : notConfigured(what, set);
    return this.refuse(FAULT.unimplementedArea, address, mode, why);
  }

  private refuse(type: number, address: number, mode: number, why: string): number {
    this.begin(mode);
    this.mec.faults.refuse(type, { pc: this.mec.processor.state.pc, address, mode, why });
    return BUS_FAULT;
  }
}

function notConfigured(what: string, size: number): string {
  return size
    ? `the MEC is set to decode only ${formatSize(size)} of ${what}`
    : `${what} is not enabled in the MEC`;
}
