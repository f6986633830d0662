/** An image's memory as plain data. `erc32 map --json` and `erc32 size --json` print it. */
import type { Board } from "../../board/board.js";

/** What bytes are for. `data` has initial values; `zeroed` has none in the image. */
export const CONTENTS = ["code", "constants", "data", "zeroed", "padding", "stacks", "trapTable"] as const;
export type Content = (typeof CONTENTS)[number];

export const CONTENT_NAMES: Record<Content, string> = {
  code: "code",
  constants: "constants",
  data: "initialised data",
  zeroed: "zeroed data",
  padding: "padding",
  stacks: "stacks",
  trapTable: "trap table",
};

export function inFootprint(content: Content): boolean {
  return content !== "stacks" && content !== "trapTable";
}

/** `other` is what the linker added, or anything in an image that has no link record. */
export const ORIGINS = ["application", "runtime", "other"] as const;
export type Origin = (typeof ORIGINS)[number];

export const ORIGIN_NAMES: Record<Origin, string> = {
  application: "application",
  runtime: "run time",
  other: "other",
};

/** A run of bytes that belong together. The pieces of a section cover it exactly. */
export interface Piece {
  address: number;
  size: number;
  section: string;
  file: string | null;
  /** For bytes that no symbol covers, what they are in brackets. */
  symbol: string;
  content: Content;
  origin: Origin;
}

export interface Region {
  name: string;
  origin: number;
  length: number;
  used: number;
}

export interface SectionEntry {
  name: string;
  address: number;
  /** Where it is stored, which differs from `address` if start-up copies it. */
  loadAddress: number;
  size: number;
  content: Content;
  region: string | null;
}

export interface StackExtent {
  base: number;
  size: number;
}

export interface TaskEntry {
  name: string;
  /** Null if it is only known at run time. */
  priority: number | null;
  body: string;
  stack: StackExtent;
}

export interface ObjectEntry {
  name: string;
  address: number;
  ceiling: number | null;
  barrier: string | null;
  entry: string | null;
}

export interface InterruptEntry {
  level: number;
  handler: string;
  object: string;
  stack: StackExtent;
}

export interface SymbolEntry {
  name: string;
  address: number;
  size: number;
  type: string;
  binding: string;
  section: string;
  file: string | null;
}

export interface MemoryMap {
  entry: number;
  /** Null for an image without our run time. */
  profile: string | null;
  board: Board;
  regions: Region[];
  sections: SectionEntry[];
  tasks: TaskEntry[];
  protectedObjects: ObjectEntry[];
  interrupts: InterruptEntry[];
}
