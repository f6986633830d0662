import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { imageOf, program } from "../../sim/board.js";
import { ERC32 } from "../../support/cli.js";
import { scratchFolder } from "../../support/files.js";

/** Says "?", then echoes a UART with its case changed, by polling, until it gets a full stop. */
export const pollingEcho = (uart: 0 | 1 = 0) =>
  program(`
	mov '?', %l0
	st %l0, [%g5 + ${0xe0 + 4 * uart}]
1:	ld [%g5 + 0xe8], %l0
	srl %l0, ${16 * uart}, %l0
	btst 1, %l0
	be 1b
	 nop
	ld [%g5 + ${0xe0 + 4 * uart}], %l0
	cmp %l0, '.'
	xor %l0, 0x20, %l0
	bne,a 1b
	 st %l0, [%g5 + ${0xe0 + 4 * uart}]
	exit`);

/** Says "?", and then sleeps, but for echoing UART A from its interrupt. */
export const SLEEPING_ECHO = program(
  "mov '?', %l0; send %l0; put 0x4c, 0x7fee; 1: put 8, 0; nop; nop; ba,a 1b",
  "ld [%g5 + 0xe8], %l3; btst 1, %l3; be 1f; nop; ld [%g5 + 0xe0], %l3; send %l3; 1: jmp %l1; rett %l2",
);

export const SPINNER = program("mov '?', %l0; send %l0; mov 10, %l0; send %l0\nspin: ba,a spin");

/** A folder with the program as a.elf. */
export const folderWith = (source: string, files: Record<string, string> = {}) =>
  scratchFolder({ "a.elf": imageOf(source), ...files });

/** A process that the test talks to. It is killed if it outlives the test. */
export class Conversation {
  readonly heard = { stdout: "", stderr: "" };
  readonly status: Promise<number | null>;

  constructor(readonly child: ChildProcessWithoutNullStreams) {
    for (const name of ["stdout", "stderr"] as const)
      child[name].on("data", (chunk) => (this.heard[name] += chunk));
    child.stdin.on("error", () => {});
    this.status = once(child, "close").then(([status]) => status);
    onTestFinished(() => void child.kill("SIGKILL"));
  }

  async hear(pattern: RegExp, name: "stdout" | "stderr" = "stdout") {
    for (let match; ; await once(this.child[name], "data"))
      if ((match = pattern.exec(this.heard[name]))) return match;
  }
}

export const startRun = (cwd: string, ...args: string[]) =>
  new Conversation(spawn(process.execPath, [ERC32, "run", "a.elf", ...args], { cwd }));
