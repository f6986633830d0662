import { fail } from "./diagnostics.js";

export const KiB = 1024;
export const MiB = 1024 * KiB;

/** A time as typed. Cycles need the board's clock, which is known later. */
export type Duration = { seconds: number } | { cycles: number };

type Units = ReadonlyMap<string, number>;

function units(...entries: [names: string, scale: number][]): Units {
  return new Map(entries.flatMap(([names, scale]) => names.split(",").map((name) => [name, scale] as const)));
}

const SIZES = units([",b,byte,bytes", 1], ["k,kb,kib", KiB], ["m,mb,mib", MiB], ["g,gb,gib", 1024 * MiB]);
const FREQUENCIES = units([",hz", 1], ["k,khz", 1e3], ["m,mhz", 1e6]);
const CYCLES = units(["c,cy,cycle,cycles", 1]);
const TIMES = units(
  ["ns", 1e-9],
  ["us,\u00b5s,\u03bcs", 1e-6],
  ["ms", 1e-3],
  ["s,sec,secs,second,seconds", 1],
  ["m,min,mins,minute,minutes", 60],
  ["h,hr,hour,hours", 3600],
  ["d,day,days", 86400],
);

function quantity(text: string, known: Units): number | undefined {
  const typed = text.trim().toLowerCase().replaceAll("_", "");
  // A comma counts only between groups of three: "1,5" is a decimal in much of Europe.
  const match =
    /^(0x[\da-f]+|[1-9]\d{0,2}(?:,\d{3})+(?=$|\s*[bc])|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(\D*)$/.exec(
      typed,
    );
  const scale = match ? known.get(match[2]) : undefined;
  if (!match || scale === undefined) return undefined;
  const value = Number(match[1].replaceAll(",", "")) * scale;
  return value <= Number.MAX_SAFE_INTEGER ? value : undefined;
}

/** Bytes, from `4M`, `4MiB`, `4096k` or `0x400000`. K, M and G are powers of two. */
export function parseSize(text: string): number {
  const bytes = quantity(text, SIZES);
  if (bytes !== undefined && Number.isInteger(bytes)) return bytes;
  return fail(`'${text}' is not a size; write it like 4M, 512KiB or 0x400000`);
}

/** Hertz, from `20MHz`, `12.5 MHz` or `20000000`. */
export function parseFrequency(text: string): number {
  return Math.round(quantity(text, FREQUENCIES) ?? fail(`'${text}' is not a frequency; write it like 20MHz`));
}

/** From `1.5s`, `200 ms`, `10min` or `5000 cycles`. A bare number is refused, as it could mean either. */
export function parseDuration(text: string): Duration {
  const seconds = quantity(text, TIMES);
  if (seconds !== undefined) return { seconds };
  const cycles = text.trim() === "0" ? 0 : quantity(text, CYCLES);
  if (cycles !== undefined && Number.isInteger(cycles)) return { cycles };
  return fail(`'${text}' is not a time; give a unit, like 1.5s, 200ms, 10min or 5000cycles`);
}

export function toCycles(duration: Duration, clockHz: number): number {
  return "cycles" in duration ? duration.cycles : Math.round(duration.seconds * clockHz);
}

/** 268416 as "268,416". Intl would cost start-up time and follow the locale. */
export function formatCount(count: number): string {
  return String(count).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** "1 task", "1,024 bytes". */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

/** A size as a flag takes it: "512K", "4M", or plain bytes if it is not round. */
export function formatSize(bytes: number): string {
  if (bytes > 0 && bytes % MiB === 0) return `${bytes / MiB}M`;
  return bytes > 0 && bytes % KiB === 0 ? `${bytes / KiB}K` : String(bytes);
}

export function formatFrequency(hertz: number): string {
  return `${hertz / 1e6} MHz`;
}

/** "1.500 s", "12.350 ms", "0.050 µs". */
export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(3)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(3)} ms` : `${(seconds * 1e6).toFixed(3)} µs`;
}

/** The digits of a 32-bit value, with no prefix. */
export function hexDigits(value: number, digits = 8): string {
  return (value >>> 0).toString(16).padStart(digits, "0");
}

/** "0x02000000". */
export function hex(value: number, digits = 8): string {
  return `0x${hexDigits(value, digits)}`;
}
