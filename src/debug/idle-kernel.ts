import type { ElfFile } from "../elf/model.js";
import type { LiveState } from "../rts/live-state.js";
import { readSystem } from "../rts/system.js";
import type { Machine } from "../sim/machine.js";
import { liveStateOf } from "./kernel-state.js";

/**
 * Our kernel wakes whenever its clock wraps, so it never sleeps for ever. This lets the machine
 * see that it has nothing else to do. The image's declarations are read only if it comes to that.
 */
export function recogniseIdleKernel(machine: Machine, image: ElfFile, name: string): void {
  let kernel: LiveState | null | undefined;
  machine.listeners.ignoresClock = () => {
    if (kernel === undefined) {
      const system = readSystem(image, name);
      kernel = system ? liveStateOf(machine, system) : null;
    }
    return kernel?.onlyKeepsTime() ?? false;
  };
}
