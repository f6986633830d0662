/** The places at which a simulator can watch the kernel work, without changing the image or its timing. */

import type { System } from "./system.js";

/**
 * `switch`         `running` and `context` are now the incoming task's. It may be the same task again.
 * `release`        The task in the register is being made ready: woken, served or activated.
 * `delay`          The running task delays; its wake time is set. If that has passed, a release follows.
 * `wait`           The running task waits on the protected or suspension object in the register.
 * `yield`          The running task has changed its base priority; a release follows.
 * `finish`         The running task stops for good.
 * `lock`           The object in the register has been locked; `unlock`, it is being unlocked.
 * `handler-begin`  `context` is now a handler, whose %sp is set next; `handler-end`, it no longer is.
 * `fpu-hand-over`  `context` now owns the FPU.
 * `last-chance`    The last-chance handler is about to be called.
 */
const EVENTS = [
  "switch",
  "release",
  "delay",
  "wait",
  "yield",
  "finish",
  "lock",
  "unlock",
  "handler-begin",
  "handler-end",
  "fpu-hand-over",
  "last-chance",
] as const;

export type KernelEvent = (typeof EVENTS)[number];

interface KernelProbe {
  /** The event has happened when execution reaches this address. */
  address: number;
  event: KernelEvent;
  /** The number of the integer register that holds its subject; 0 if it has none. */
  register: number;
}

export function kernelProbes({ layout }: System): KernelProbe[] {
  return layout.entries.flatMap(({ name, value }) => {
    const [, word, bank, number] = /^(\S+) ([goli])([0-7])$/.exec(name) ?? [];
    const event = EVENTS.find((known) => known === word);
    if (!event || value === 0) return [];
    return [{ address: value, event, register: 8 * "goli".indexOf(bank) + Number(number) }];
  });
}
