/**
 * What the run time itself puts on a stack, for the stack analysis. An interrupt, a trap and a context
 * switch put nothing below the %sp that they find: windows go to their own frames, and the other
 * registers to the task's descriptor or the handler's stack.
 */

import type { System } from "./system.js";

interface StackCost {
  /** Bytes in use, from the top, when the body, `main` or the handler is called. */
  initial: number;
  /** Routines that the run time calls at that same depth, if they are in the image. */
  alsoCalls: string[];
}

export type StackKind = "task" | "environment" | "interrupt";

/** On an interrupt stack, `alsoCalls` get the handler's object in %o0. */
export function stackCost({ profile, layout }: System, kind: StackKind): StackCost {
  const frame = layout.constant("FRAME");
  if (profile === "zfp") return { initial: frame, alsoCalls: ["elaborate", "rts_exit"] };
  const fpu = layout.constant("FPU_SIZE");
  switch (kind) {
    case "task":
      return { initial: fpu + frame, alsoCalls: ["rts_task_returned"] };
    case "environment":
      return { initial: fpu + frame, alsoCalls: ["elaborate", "rts_install_handlers"] };
    case "interrupt":
      return {
        initial: layout.constant("INTERRUPT_SIZE") + fpu + layout.constant("INTERRUPT_FRAME"),
        alsoCalls: ["rts_serve_waiter"],
      };
  }
}

/** Routines that a trap may enter at any depth of any stack, as if the trapped instruction had called them. */
export function routinesEnteredByTraps({ profile, interrupts, layout }: System): string[] {
  if (profile === "extended") return ["rts_raise"];
  const watchdog = layout.constant("WATCHDOG_LEVEL");
  return interrupts.some(({ level }) => level === watchdog) ? ["rts_ceiling_violation"] : [];
}
