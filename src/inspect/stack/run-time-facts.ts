// What the declarations and the kernel mean for the analysis: where each stack's code starts.
import type { SymbolIndex } from "../../elf/symbol-index.js";
import type { ElfFile } from "../../elf/model.js";
import type { GuardedObject, LockingRules } from "../ceilings/violations.js";
import type { KernelFacts } from "../flow/call-graph.js";
import type { Arguments } from "../flow/routine.js";
import type { StackBound } from "./model.js";

/** A routine that the run time calls. */
export interface Start {
  address: number;
  arguments: Arguments;
  /** Bytes in use on the stack when it is called. */
  below: number;
}

export interface DeclaredStack extends Pick<StackBound, "kind" | "name" | "base" | "size"> {
  starts: Start[];
  /** What an interrupt or a context switch can leave below any frame. */
  preemption: number;
}

/** Code whose use of protected objects is checked. */
export interface Caller extends Omit<Start, "below"> {
  /** "task 'sensor'". */
  description: string;
  priority?: number;
  inside?: GuardedObject;
}

export interface RunTimeFacts {
  stacks: DeclaredStack[];
  callers: Caller[];
  kernel: KernelFacts;
  locking: LockingRules;
}

/** An image that declares nothing still has its main program. */
function withoutRunTime(image: ElfFile, symbols: SymbolIndex): RunTimeFacts {
  const address = symbols.addressOf("main") ?? image.entry;
  const starts = [{ address, arguments: [], below: 0 }];
  return {
    stacks: [
      { kind: "environment", name: symbols.describe(address), base: null, size: null, starts, preemption: 0 },
    ],
    callers: [],
    kernel: {
      halts: () => false,
      holdsObject: () => false,
      proxyTargets: () => undefined,
      isKernel: () => false,
    },
    locking: { operations: new Map(), objects: new Map() },
  };
}

export function runTimeFacts(image: ElfFile, symbols: SymbolIndex): RunTimeFacts {
  return withoutRunTime(image, symbols);
}
