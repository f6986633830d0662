import { RAM_BASE } from "../../board/memory-map.js";
import { profileOffset } from "../cpu/layout.js";

/** What the interpreter has seen an instruction do. */
export const EXECUTED = 0x01;
/** A call has gone to it. */
export const PROCEDURE = 0x02;
export const USED_RAM = 0x04;
export const USED_PROM = 0x08;
export const TRAPPED = 0x10;
/** It has needed the interpreter, and probably will again. */
export const SLOW = 0x20;
/** The program keeps rewriting it. */
export const VOLATILE = 0x40;

/** More than a `switch` usually has. A jump with more targets finds the rest by their keys. */
const MAX_TARGETS = 256;
/** Jumps that are remembered at once, so that a program that makes up code cannot fill memory. */
const MAX_JUMPS = 4096;

/** The record that translation is guided by. It affects speed only, never results. */
export class Profile {
  private readonly facts: Uint8Array;
  private readonly targets = new Map<number, number[]>();

  constructor(buffer: ArrayBuffer, ramSize: number) {
    this.facts = new Uint8Array(buffer, profileOffset(ramSize), (RAM_BASE + ramSize) / 4);
  }

  at(pc: number): number {
    return this.facts[pc >>> 2];
  }

  note(pc: number, facts: number): void {
    this.facts[pc >>> 2] |= facts;
  }

  /** Where the `jmpl` at `pc` has gone. */
  targetsOf(pc: number): readonly number[] {
    return this.targets.get(pc) ?? [];
  }

  noteTarget(pc: number, target: number): void {
    const known = this.targets.get(pc);
    if (!known) {
      if (this.targets.size === MAX_JUMPS) this.targets.clear();
      this.targets.set(pc, [target]);
    } else if (known.length < MAX_TARGETS && !known.includes(target)) known.push(target);
  }

  /** A number that changes when anything is learned about the instruction. */
  versionAt(pc: number): number {
    return this.at(pc) + 0x100 * this.targetsOf(pc).length;
  }
}
