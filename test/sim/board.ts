import { MEC_BASE, RAM_BASE } from "../../src/board/memory-map.js";
import { loadProgram } from "../../src/loader/load.js";
import { SUPERVISOR_ACCESS } from "../../src/sim/cpu/bus.js";
import { Machine, type MachineOptions } from "../../src/sim/machine.js";
import { Register } from "../../src/sim/mec/registers.js";
import { SystemBus } from "../../src/sim/mec/system-bus.js";
import { buildImage } from "../support/build.js";

export const ENGINES = ["interpreter", "translator"] as const;
export const SMALL = { ramSize: 256 * 1024, promSize: 128 * 1024 };

/** Records what a UART sends. */
export function listen(machine: Machine, uart: "A" | "B" = "A") {
  const heard = { text: "" };
  machine.onOutput(uart, (byte) => (heard.text += String.fromCharCode(byte)));
  return heard;
}

/**
 * A stand-alone program. `body` starts with %g5 at the MEC, and may use the macros `put`, `send`
 * and `exit`. With `handler`, every trap goes there.
 */
export function program(body: string, handler?: string) {
  const table = `ba,a 9f; .skip 12; .rept 255; ba,a handler; .skip 12; .endr
handler: ${handler}
9:	set _start, %g1; wr %g1, %tbr; wr %g0, %wim; nop; nop; nop`;
  return `
	.macro put offset, value
	set \\value, %g1
	st %g1, [%g5 + \\offset]
	.endm
	.macro send register
	st \\register, [%g5 + 0xe0]
	.endm
	.macro exit status=%g0
	mov \\status, %g3; mov 1, %g1; mov 5, %g2
	wr %g0, 0x80, %psr; nop; nop; nop
	ta 0
	.endm
	.text
	.global _start
_start:	${handler ? table : ""}
	set 0x01f80000, %g5
${body}
`;
}

export const imageOf = (source: string) => buildImage({ "test.s": source }, { runtime: false, board: SMALL });

/** A machine with the program loaded. */
export function boot(source: string, options: MachineOptions = {}) {
  const loaded = loadProgram(imageOf(source), "test.elf");
  const machine = new Machine({ ...options, board: { ...SMALL, ...options.board } });
  machine.load(loaded);
  return Object.assign(machine, { output: listen(machine), program: loaded });
}

/** The same with the program in PROM, where its code must not depend on its address. */
export function bootFromProm(source: string, options: MachineOptions = {}) {
  const machine = boot(source, options);
  const segments = machine.program.segments.map(({ address, bytes }) => ({
    address: address - RAM_BASE,
    bytes,
  }));
  machine.load({ segments, entry: 0 });
  return machine;
}

/** Drives the MEC through its bus, while the processor spins with its traps disabled. */
export class Rig {
  readonly machine: Machine;
  readonly bus: SystemBus;

  constructor(options: MachineOptions = {}) {
    this.machine = new Machine({ engine: "interpreter", ...options, board: { ...SMALL, ...options.board } });
    // "ba ." and a nop: one cycle each.
    const bytes = Uint8Array.of(0x10, 0x80, 0, 0, 1, 0, 0, 0);
    this.machine.load({ segments: [{ address: RAM_BASE, bytes }], entry: RAM_BASE });
    this.machine.setRegister("psr", 0x80);
    this.bus = new SystemBus(this.machine.mec);
  }

  /** Takes the three cycles of a store. */
  put(register: Register, value: number) {
    const accepted = this.store(MEC_BASE + register, value);
    this.wait(3);
    return accepted;
  }

  /** Takes the two cycles of a load. */
  get(register: Register) {
    const value = this.load(MEC_BASE + register);
    this.wait(2);
    return value;
  }

  /** Sets bits of a register. */
  set(register: Register, bits: number) {
    this.put(register, this.get(register) | bits);
  }

  load(address: number, size: 1 | 2 | 4 = 4, mode = SUPERVISOR_ACCESS) {
    return this.bus.read(address, size, mode);
  }

  store(address: number, value: number, size: 1 | 2 | 4 = 4, mode = SUPERVISOR_ACCESS) {
    return this.bus.write(address, size, value >>> 0, mode);
  }

  wait(cycles: number) {
    return this.machine.run({ untilCycle: this.machine.cycles + cycles, sleepThrough: true });
  }

  /** The pending interrupt levels. */
  get pending() {
    const bits = this.machine.peek(MEC_BASE + Register.InterruptPending) ?? 0;
    return Array.from({ length: 16 }, (_, level) => level).filter((level) => bits & (1 << level));
  }

  /** The cycles until a level is pending. */
  cyclesUntil(level: number, most = 100_000) {
    const start = this.machine.cycles;
    while (!this.pending.includes(level) && this.machine.cycles < start + most) this.wait(1);
    return this.machine.cycles - start;
  }
}
