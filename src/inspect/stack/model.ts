/** The result of the stack analysis, as plain data. `erc32 stack --json` prints it. */

export interface Place {
  /** The routine's symbol, or its address if it has none. */
  function: string;
  address: number;
  /** From the line table, if the image has one. */
  file?: string;
  line?: number;
}

/** One entry of a call chain. Its place is the call that it makes, or the routine's start. */
export interface Frame extends Place {
  /** `stated`: an annotation gives its bytes. `reserved`: no routine, but room that the run time needs. */
  kind: "routine" | "stated" | "reserved";
  bytes: number;
  /** More than 1 in a recursion of stated depth. */
  repeats: number;
}

/** A reason why there is no bound. */
export interface Unknown extends Place {
  kind:
    | "recursion"
    | "indirect-call"
    | "indirect-jump"
    | "variable-frame"
    | "stack-pointer"
    | "window"
    | "not-code"
    | "delay-slot"
    | "undeclared";
  /** "'walk' calls itself". */
  message: string;
  /** The routines that lead to it, outermost first. */
  path: string[];
}

export interface Bound {
  name: string;
  /** In bytes; null if there is no bound. */
  worstCase: number | null;
  /** The deepest chain, outermost first. Without a bound, the deepest that could be followed. */
  chain: Frame[];
  unknowns: Unknown[];
}

export interface StackBound extends Bound {
  kind: "task" | "environment" | "interrupt";
  /** The lowest address. It and the size are null in an image that does not declare its stacks. */
  base: number | null;
  size: number | null;
  /** `size - worstCase`; negative if the stack can overflow. */
  margin: number | null;
}

export interface StackAnalysis {
  stacks: StackBound[];
}

/** What `erc32 stack --json` and the library give. The environment task counts as a task. */
export interface Stacks {
  tasks: StackBound[];
  interrupts: StackBound[];
}

export function byOwner(stacks: readonly StackBound[]): Stacks {
  return {
    tasks: stacks.filter(({ kind }) => kind !== "interrupt"),
    interrupts: stacks.filter(({ kind }) => kind === "interrupt"),
  };
}

export function bytesOf(chain: readonly Frame[]): number {
  return chain.reduce((sum, { bytes, repeats }) => sum + bytes * repeats, 0);
}
