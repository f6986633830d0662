import {
  EXCHANGE_BASE,
  IO_AREA_COUNT,
  IO_AREA_SPAN,
  IO_BASE,
  MEC_BASE,
  RAM_BASE,
} from "../../board/memory-map.js";
import { AREA } from "../../isa/timing.js";

/** Whose wait states apply at an address. Each area's reach up to the next, mapped or not. */
export function areaOf(address: number): number {
  if ((address - RAM_BASE) >>> 0 < IO_BASE - RAM_BASE) return AREA.ram;
  if (address >>> 0 < EXCHANGE_BASE) return AREA.prom;
  if (address >>> 0 < MEC_BASE) return AREA.exchange;
  if ((address | 0) < RAM_BASE) return AREA.mec;
  return AREA.io + Math.min(Math.floor((address - IO_BASE) / IO_AREA_SPAN), IO_AREA_COUNT - 1);
}
