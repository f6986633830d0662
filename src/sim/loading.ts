import { fail } from "../base/diagnostics.js";
import { formatSize, hex } from "../base/units.js";
import { type Board, memorySizeFields, waitStateRegister } from "../board/board.js";
import { EXCHANGE_BASE, MAX_PROM_SIZE, MAX_RAM_SIZE, PROM_BASE, RAM_BASE } from "../board/memory-map.js";
import type { Program, Segment } from "../board/program.js";
import { FP, SP } from "../isa/registers.js";
import type { Mec } from "./mec/mec.js";
import { MAX_EXCHANGE_SIZE } from "./mec/memory-config.js";
import { CONTROL } from "./mec/registers.js";
import { insert } from "./mec/storage.js";

/** Supervisor mode, traps and the FPU enabled, window 0. */
const MONITOR_PSR = 0x10e0;
const MONITOR_WIM = 2;
const MONITOR_FRAME = 384;
const RTC_TICK_HZ = 1_000_000;

function checkFits({ address, bytes }: Segment, board: Board): void {
  const end = address + bytes.length;
  const areas = [
    { name: "RAM", flag: "--ram", base: RAM_BASE, size: board.ramSize, limit: MAX_RAM_SIZE },
    { name: "PROM", flag: "--prom", base: PROM_BASE, size: board.promSize, limit: MAX_PROM_SIZE },
    { name: "exchange memory", base: EXCHANGE_BASE, size: MAX_EXCHANGE_SIZE, limit: MAX_EXCHANGE_SIZE },
  ];
  const what = `the image has bytes at ${hex(address)} to ${hex(end - 1)}`;
  const area = areas.find(({ base, limit }) => address >= base && end <= base + limit);
  if (!area)
    fail(`${what}, where an ERC32 has no memory`, {
      help: `link it for RAM, at ${hex(RAM_BASE)}, or for PROM, at ${hex(PROM_BASE)}`,
    });
  if (end <= area.base + area.size) return;
  fail(`${what}, beyond the board's ${formatSize(area.size)} of ${area.name}`, {
    help: `run it with ${area.flag} ${formatSize(2 ** Math.ceil(Math.log2(end - area.base)))}`,
  });
}

/** Puts the program's bytes in memory, or fails with none changed. */
export function placeProgram({ segments, entry }: Program, { board, processor, storage }: Mec): void {
  for (const segment of segments) checkFits(segment, board);
  if (entry % 4 !== 0 || !processor.memory.contains(entry))
    fail(`the image's entry point, ${hex(entry)}, is not the address of an instruction in RAM or PROM`);
  for (const { address, bytes } of segments) {
    if (processor.memory.contains(address)) processor.memory.storeBytes(address, bytes);
    else
      bytes.forEach((byte, i) =>
        storage.store(address + i, insert(storage.word(address + i), address + i, 1, byte)),
      );
  }
}

/** From the reset state, does what a boot monitor does before it jumps to a program in RAM. */
export function startFromMonitor(entry: number, mec: Mec): void {
  const { board, config, processor } = mec;
  const { state, cycles } = processor;
  config.setMemory(memorySizeFields(board));
  config.state.waitStates = waitStateRegister(board);
  mec.applyMemoryMap();
  mec.state.control |= CONTROL.powerDownAllowed;
  mec.watchdog.openTrapDoor();
  mec.rtc.setScalerReload(Math.round(board.clockHz / RTC_TICK_HZ) - 1, cycles);
  state.psr = MONITOR_PSR;
  state.wim = MONITOR_WIM;
  state.setRegister(FP, RAM_BASE + board.ramSize);
  state.setRegister(SP, RAM_BASE + board.ramSize - MONITOR_FRAME);
  state.pc = entry;
  state.npc = entry + 4;
}
