import { hex } from "../base/units.js";
import { RAM_BASE } from "../board/memory-map.js";
import type { Program } from "../board/program.js";
import { watchWriteHazards } from "./cpu/write-hazards.js";
import type { Machine } from "./machine.js";

/** Something that the simulator lets pass, but the chip may not. */
export interface Finding {
  readonly pc: number;
  readonly message: string;
  /** The earlier instruction that has a part in it. */
  readonly related?: number;
  readonly help?: string;
}

/** Reports each kind of finding once for each instruction. The run is interpreted, and its cycles do not change. */
export function watchStrictly(machine: Machine, program: Program, report: (finding: Finding) => void): void {
  const { processor } = machine;
  const seen = new Set<string>();
  const once = (kind: string, finding: Finding): void => {
    const key = `${kind} ${finding.pc}`;
    if (!seen.has(key)) report(finding);
    seen.add(key);
  };
  machine.listeners.misuse = (message) => once("mec", { pc: processor.state.pc, message });
  watchWriteHazards(processor, ({ pc, writePc, register }) =>
    once(register, {
      pc,
      related: writePc,
      message: `${register} is relied on too soon after 'wr'`,
      help: "the chip may take three more instructions to act on a 'wr'; put that many in between",
    }),
  );
  // After a restored snapshot, there is no knowing what was written.
  if (machine.cycles === 0) watchUnwrittenRam(machine, program, (finding) => once("unwritten", finding));
}

/** RAM powers up with random words and check bits. Check bits cover whole words, so words are tracked. */
function watchUnwrittenRam(
  { processor, board, mec }: Machine,
  program: Program,
  report: (finding: Finding) => void,
): void {
  const written = new Uint8Array(board.ramSize / 4);
  const first = (address: number): number => (address - RAM_BASE) >> 2;
  const past = (address: number, size: number): number => first(address + size - 1) + 1;
  for (const { address, bytes } of program.segments)
    if (address >= RAM_BASE) written.fill(1, first(address), past(address, bytes.length));

  // A watch is called before the instruction's observers, and only they are told its address.
  let found: Omit<Finding, "pc"> | undefined;
  const isWritten = (address: number, size: number): boolean =>
    (written[first(address)] & written[past(address, size) - 1]) === 1;
  const ram = { start: RAM_BASE, end: RAM_BASE + board.ramSize };
  const help = "RAM holds random data at power-on, and with parity or EDAC on, reading it can trap";
  processor.hooks.watch({ ...ram, reads: true, writes: false }, (address, size) => {
    if (!isWritten(address, size))
      found = { message: `read of RAM that was never written, at ${hex(address)}`, help };
  });
  processor.hooks.watch({ ...ram, reads: false, writes: true }, (address, size) => {
    if (size < 4 && mec.config.ramChecking !== "none" && !isWritten(address, size)) {
      const message = `store to part of a word that was never written, at ${hex(address)}, makes the MEC read the rest`;
      found = { message, help };
    }
    written[first(address)] = written[past(address, size) - 1] = 1;
  });
  processor.hooks.onInstruction((pc) => {
    if (found) report({ pc, ...found });
    found = undefined;
  });
}
