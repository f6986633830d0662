/**
 * A region as a graph. A node is one instruction in one situation: with one npc, one pipeline state
 * and one chain of inlined calls. So delay slots, interlocks and FPU waits are all settled when the
 * graph is built, and every edge has a fixed cost.
 */
import type { BusTiming } from "../../isa/timing.js";
import type { Memory } from "../cpu/memory.js";
import type { Variants } from "./conventions.js";
import type { Cost } from "./cost.js";
import type { Profile } from "./profile.js";

/** What a translation is made from. It holds for as long as these settings do. */
export interface Environment {
  readonly memory: Memory;
  readonly profile: Profile;
  readonly variants: Variants;
  readonly timing: BusTiming;
  readonly mappedRam: number;
  readonly mappedProm: number;
  readonly checksLoads: boolean;
  readonly entersTraps: boolean;
}

/** In place of an address that only the run will tell. It is then in the word at `NPC`. */
export const COMPUTED = -1;

/** How control gets to its next instruction. */
export const enum Route {
  /** Within the region. */
  Stay,
  Jump,
  Call,
  Return,
}

/** An inlined call. */
export interface Frame {
  readonly returnTo: number;
  readonly outer: Frame | undefined;
  /** The same for equal chains of frames. */
  readonly name: string;
}

export interface Position {
  readonly pc: number;
  readonly npc: number;
  /** A `Pipeline.state`. */
  readonly pipeline: number;
  readonly frame: Frame | undefined;
  /** In a delay slot: the route of the transfer that is under way, and where a call returns. */
  readonly route: Route;
  readonly returnTo: number;
  /** The instruction has trapped, and its handler has returned to it. */
  readonly retried: boolean;
}

export interface Edge {
  readonly cost: Cost;
  readonly route: Route;
  /** Where control goes. */
  readonly to: Position;
  /** Where the region goes on: at `to`, or for a call where that should return. */
  node: Node | undefined;
}

export const enum Role {
  Translated,
  /** The region has the interpreter execute it, and goes on. */
  Interpreted,
  /** The region stops here, because the instruction has not run yet. */
  Unexplored,
  /** The region stops here, and always will. */
  Untranslatable,
}

export interface Node {
  readonly at: Position;
  readonly word: number;
  readonly role: Role;
  /** The profile's facts and version when the node was made. */
  readonly facts: number;
  readonly version: number;
  /** A branch has the untaken edge first. A `jmpl` has one for each predicted target, then any other. */
  readonly edges: Edge[];
  /** Taken in place of an exit when a check fails: the interpreter executes the instruction. */
  slow: Edge | undefined;
  /** Calls the handler of the instruction's window trap or software trap. */
  trap: Edge | undefined;
}

export function edgesOf({ edges, slow, trap }: Node): readonly Edge[] {
  return slow || trap ? [...edges, ...(slow ? [slow] : []), ...(trap ? [trap] : [])] : edges;
}

export function isDelayed({ pc, npc }: Position): boolean {
  return pc !== COMPUTED && npc !== pc + 4;
}

/** Whether other code runs along the edge, and so may change any register and use any time. */
export function leavesRegion(from: Node, edge: Edge): boolean {
  return edge.route !== Route.Stay || edge === from.slow;
}
