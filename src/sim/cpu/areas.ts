import {
  EXCHANGE_BASE,
  IO_AREA_COUNT,
  IO_AREA_SPAN,
  IO_BASE,
  MAX_RAM_SIZE,
  MEC_BASE,
  RAM_BASE,
} from "../../board/memory-map.js";
import { AREA } from "../../isa/timing.js";

/** Whose wait states apply at an address. Where nothing is, the MEC answers by itself. */
export function areaOf(address: number): number {
  if ((address - RAM_BASE) >>> 0 < MAX_RAM_SIZE) return AREA.ram;
  if (address >>> 0 < EXCHANGE_BASE) return AREA.prom;
  if (address >>> 0 < MEC_BASE) return AREA.exchange;
  const io = Math.floor(((address - IO_BASE) >>> 0) / IO_AREA_SPAN);
  return io < IO_AREA_COUNT ? AREA.io + io : AREA.mec;
}
