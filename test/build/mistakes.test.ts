// A new user's slips: each message must lead to the cure.
import { expect, it } from "vitest";
import { tryBuild } from "../support/build.js";

const MAIN = ".global main\nmain: retl\n nop\n";
const INCLUDE = '.include "ravenscar.inc"\n';
const messagesOf = (text, options) => tryBuild({ "a.s": text }, options).messages;

it.each([
  ["no main", "", /^error: the program has no 'main'\nhelp: define a global 'main'/],
  ["a misspelt main", MAIN.replaceAll("main", "Main"), /'Main' is defined; should it be 'main'/],
  ["a local main", "main: retl\n nop", /^error: the program's 'main' is not global\n.*\.global main/],
  ["_start", ".global _start\n_start: ta 0", /from '_start' without the run time, add --no-runtime/],
  ["_start beside main", `${MAIN}.global _start\n_start: ta 0`, /^warning: '_start' is not the entry/],
  ["a size with a unit, once", `${INCLUDE} task t, stack=1K, body=b`, /^(?![^]*error:[^]*error:).*'1K'/],
  ["Linux's stdio.h", `${MAIN} .word stdout`, /from Linux's C headers/],
  [
    "a thread-local variable",
    `${MAIN}.section .tbss\n.skip 4`,
    /^a\.s: error: the run time has no thread-local/,
  ],
  ["a misspelt local label", `${MAIN} call helpr\nhelper: nop`, /did you mean 'helper'/],
  ["a function that libm would have", `${MAIN} call sinf`, /add this function's source/],
  [
    "a misspelt body",
    `${INCLUDE} task t, body=t_bdy\n${MAIN}t_body: nop`,
    /'t_bdy', named in the declaration.*\nhelp: did you mean 't_body'\?$/,
  ],
  ["task with no include", "task t, body=b", /help: put \.include "ravenscar.inc" before it$/],
  ["protected with no include", "x: protected p", /help: put \.include "ravenscar.inc" before it$/],
  ["raise with no include", `${INCLUDE} raise e`, /help: put \.include "exceptions.inc" before it$/],
  [
    "the C header in assembly",
    '.include "ravenscar.h"',
    /^a\.s:1:1: error: 'ravenscar.h' is for C.*\n.*\n.*\nhelp: use \.include "ravenscar.inc"$/,
  ],
])("explains %s", (_, source, expected) => {
  expect(messagesOf(source)).toMatch(expected);
});

it("does not ask for an include that is there", () => {
  expect(messagesOf(`${INCLUDE} task t`)).toMatch(/^(?![^]*put \.include)[^]*'body'/);
});

it.each(["rts_put_char", ".umul"])("says that --no-runtime leaves %s out", (routine) => {
  const messages = messagesOf(`.global _start\n_start: call ${routine}`, { runtime: false });
  expect(messages).toMatch(/which --no-runtime leaves out$/);
});

it("lets the run time stand in for -lm, but for no other library", () => {
  expect(messagesOf(MAIN, { libraries: ["m", "c", "gcc"] })).toBe("");
  expect(messagesOf(MAIN, { libraries: ["z"] })).toContain("cannot find libz.a");
});

it("refuses an entry that bypasses the run time", () => {
  expect(messagesOf(MAIN, { entry: "main" })).toMatch(/start-up code\nhelp: leave -e out.*--no-runtime$/);
  expect(messagesOf(MAIN, { entry: "rts_trap_table" })).toBe("");
});

it.each([
  ["", "nothing leads to the run time's start-up code"],
  ["ENTRY(rts_trap_table)", "the run time needs the linker script to define '__bss_start'"],
])("explains a script that knows nothing of the run time: %s", (start, message) => {
  const files = { "a.s": MAIN, "a.ld": `${start} SECTIONS { .text 0x2000000 : { *(.text*) } }` };
  const { messages } = tryBuild(files, { inputs: ["a.s"], script: "a.ld" });
  expect(messages).toMatch(new RegExp(`^error: ${message}\nhelp: .*plain.ld.*--no-runtime`));
});
