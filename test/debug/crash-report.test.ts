import { expect, it } from "vitest";
import { renderDiagnostic } from "../../src/base/render-diagnostic.js";
import { describeCrash } from "../../src/debug/crash-report.js";
import { Scene } from "../../src/debug/scene.js";
import { readElf } from "../../src/elf/read.js";
import { loadProgram } from "../../src/loader/load.js";
import { Machine } from "../../src/sim/machine.js";
import { SMALL, imageOf, program } from "../sim/board.js";
import { buildImage } from "../support/build.js";

function reportOf(image: Uint8Array, withSymbols = true) {
  const machine = new Machine({ board: SMALL, engine: "interpreter" });
  machine.load(loadProgram(image, "test.elf"));
  const stop = machine.run({ untilCycle: 1e7 });
  if (stop.reason !== "crashed") throw new Error(`the run ended as ${stop.reason}`);
  return renderDiagnostic(
    describeCrash(stop, new Scene(machine, withSymbols ? readElf(image, "test.elf") : undefined)),
  );
}

const withRunTime = (source: string) =>
  buildImage(
    { "test.s": `\t.include "ravenscar.inc"\n\t.text\n\t.global main\n${source}\n` },
    { board: SMALL },
  );

it.each([
  [".word 0xa4548012", "'umul' is a SPARC V8 instruction"],
  ["nop", "ran into a word of zeros"],
  ["ldd [%g5 + 4], %l0", "an access of 8 bytes went to an address that is not a multiple of 8"],
  ["jmp %g5 + 2; nop", "a jump went to an address"],
  ["set 0x02040000, %l0; ld [%l0], %l0", "cannot load from 0x02040000: it is beyond the board's 256K of RAM"],
  ["set 0x50000000, %l0; jmp %l0; nop", "cannot fetch from 0x50000000: nothing is at this address"],
  ["st %g0, [%g0]", "cannot store to 0x00000000: the PROM is read-only"],
  ["ld [%g5 + 0x98], %l0", "the MEC's timer control register is write-only"],
  ["wr %g0, 0xa0, %psr; nop; nop; nop; fmovs %f0, %f1", "with the FPU disabled"],
  ["wr %g0, 0x20, %psr; nop; nop; nop; rd %psr, %l0", "in user mode"],
  [
    "set 0x0f800000, %l0; st %l0, [%sp]; ld [%sp], %fsr; fdivs %f0, %f0, %f1; st %f1, [%sp]",
    "floating-point invalid operation",
  ],
  ["put 0x60, 0xff000001; 1: ba,a 1b", "interrupt 15 came, from the watchdog"],
  ["put 0x4c, 1", "reserved bits 0x00000001 of the MEC's interrupt mask register"],
  ["put 0, 0x01b50016; put 4, 0", "the board was reset (cause: software), and the boot PROM is empty"],
  ["ta 0", "'ta 0' halts only with traps disabled"],
])("explains %s", (body, words) => {
  expect(reportOf(imageOf(program(body)))).toContain(words);
});

const FAULTY_TASK = `	task	sensor, priority=10, stack=1024, body=body
main:	retl
	 nop
body:	save	%sp, -96, %sp
	call	sample
	 nop
	ba,a	body
sample:	retl
	 ld	[%g0 + 2], %o0`;

it("names the first trap, its line, the task and the calls", () => {
  const lines = reportOf(withRunTime(FAULTY_TASK))
    .replace(/0x0200\w{4}/g, "ADDRESS")
    .replace(/ +/g, " ")
    .split("\n");
  expect(lines.slice(0, 5)).toEqual([
    "test.s:12: error: the program crashed: an access of 4 bytes went to an address that is not a multiple of 4",
    " at ADDRESS in sample+0x4: ld [2], %o0",
    " trap mem_address_not_aligned (0x07)",
    " then error mode, by illegal_instruction (0x02) at ADDRESS in unexpected_trap",
    " task sensor",
  ]);
  expect(lines.slice(6, 9)).toEqual([
    " backtrace:",
    " #0 ADDRESS sample+0x4 test.s:12",
    " #1 ADDRESS body+0x4 test.s:8",
  ]);
});

it("does without symbols", () => {
  expect(reportOf(withRunTime(FAULTY_TASK), false)).toMatch(/^error: .*\n +at +0x0200\w{4}: ld/);
});

it("reports an exception that reaches the last-chance handler, with its text made harmless", () => {
  const source = `main:	save %sp, -96, %sp
	set rts_program_error, %o0
	set text, %o1
	call rts_raise
	 nop
text:	.asciz "no \\033[2Jfuel"`;
  const report = reportOf(withRunTime(source));
  expect(report).toMatch(/^test.s:7: error: the program crashed: unhandled exception \w+: no .*fuel/);
  expect(report).not.toContain("\x1b");
});

it("says what to do about a task that returns", () => {
  const source = 'main: retl; nop; .include "ravenscar.inc"; task once, body=main';
  expect(reportOf(withRunTime(source))).toMatch(/the task returned[^]*help: a Ravenscar task never ends/);
});

it("blames the stack when a window cannot be saved", () => {
  const source =
    "main:	save %sp, -96, %sp; set 0x50000000, %sp; .rept 8; save %sp, -96, %sp; .endr; ba,a main";
  expect(reportOf(withRunTime(source))).toMatch(
    /in the handler of window_overflow, cannot store to 0x5[^]*help: .*%sp/,
  );
});
