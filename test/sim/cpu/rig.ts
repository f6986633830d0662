// A processor on the least bus that will do, so that these tests do not depend on the MEC.
import { assemble } from "../../../src/asm/assemble.js";
import { MEC_BASE, RAM_BASE } from "../../../src/board/memory-map.js";
import { readElf } from "../../../src/elf/read.js";
import { link } from "../../../src/link/link.js";
import { loadProgram } from "../../../src/loader/load.js";
import { BUS_FAULT } from "../../../src/sim/cpu/bus.js";
import { Processor, type ProcessorOptions } from "../../../src/sim/cpu/processor.js";

export const RAM_SIZE = 0x40000;
export const RAM_END = RAM_BASE + RAM_SIZE;
/** Reads as the cycle count. */
export const CLOCK_PORT = MEC_BASE;
/** A write sets the wait states. */
export const WAIT_STATE_PORT = MEC_BASE + 4;
/** A write requests the interrupt in its low four bits. */
export const INTERRUPT_PORT = MEC_BASE + 8;
/** A write ends the run, that many cycles later. */
export const DEADLINE_PORT = MEC_BASE + 12;

const text = (name: string, content: string) => ({ name, bytes: new TextEncoder().encode(content) });

export function assembleAt(source: string, address = RAM_BASE) {
  const { object, diagnostics } = assemble(text("test.s", source));
  if (!object) throw new Error(JSON.stringify(diagnostics.filter((d) => d.severity === "error").slice(0, 3)));
  const script = text("test.ld", `SECTIONS { .text ${address} : { *(.text) } }`);
  const linked = link({ inputs: [{ name: "test.o", bytes: object }], script, entry: String(address) });
  if (!linked.image) throw new Error(JSON.stringify(linked.diagnostics));
  const symbols = Object.fromEntries(readElf(linked.image, "test").symbols.map((s) => [s.name, s.value]));
  return { address, symbols, segments: loadProgram(linked.image, "test").segments };
}

export type Image = ReturnType<typeof assembleAt>;

/** It starts at the image, in supervisor mode with the FPU on and traps off. */
export function rig(image: Image, options: Partial<ProcessorOptions> = {}) {
  /** Every access that reached the bus, with its time. */
  const accesses: string[] = [];
  const processor: Processor = new Processor(
    { ramSize: RAM_SIZE, promSize: 0x20000, ...options },
    {
      read(address, size, mode) {
        accesses.push(`${processor.cycles} read ${address.toString(16)} ${size} ${mode}`);
        if (processor.memory.isMapped(address)) return processor.memory.load(address, size);
        return address === CLOCK_PORT ? processor.cycles : BUS_FAULT;
      },
      write(address, size, value, mode) {
        accesses.push(`${processor.cycles} write ${address.toString(16)} ${size} ${mode} ${value}`);
        if (processor.memory.isMappedRam(address)) processor.memory.store(address, size, value);
        else if (address === WAIT_STATE_PORT) processor.setWaitStates(value, 8);
        else if (address === INTERRUPT_PORT) processor.interruptLevel = value & 15;
        else if (address === DEADLINE_PORT) processor.stopAt(processor.cycles + value);
        else return false;
        return true;
      },
      acknowledge() {
        processor.interruptLevel = 0;
      },
    },
  );
  for (const { address, bytes } of image.segments) processor.memory.storeBytes(address, bytes);
  const { state } = processor;
  state.pc = image.address;
  state.npc = image.address + 4;
  state.psr = 0x1080;
  return { processor, accesses };
}

/** Mulberry32. */
export function seeded(seed: number) {
  const word = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), seed | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return (t ^ (t >>> 14)) >>> 0;
  };
  const below = (limit: number) => word() % limit;
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
  return { word, below, pick };
}

export type Random = ReturnType<typeof seeded>;
