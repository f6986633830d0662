import { KiB, MiB } from "../base/units.js";

export const PROM_BASE = 0x00000000;
export const EXCHANGE_BASE = 0x01f00000;
export const MEC_BASE = 0x01f80000;
export const RAM_BASE = 0x02000000;
export const IO_BASE = 0x10000000;
/** I/O area n starts at IO_BASE + n * IO_AREA_SPAN. */
export const IO_AREA_SPAN = 0x01000000;
export const IO_AREA_COUNT = 4;

/** The MEC decodes sizes that are these minimums shifted left by 0 to 7. */
export const MIN_RAM_SIZE = 256 * KiB;
export const MAX_RAM_SIZE = 32 * MiB;
export const MIN_PROM_SIZE = 128 * KiB;
export const MAX_PROM_SIZE = 16 * MiB;
