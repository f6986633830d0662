import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { program } from "../../sim/board.js";
import { buildImage } from "../../support/build.js";
import { erc32 } from "../../support/cli.js";
import { scratchFolder } from "../../support/files.js";
import { SPINNER, folderWith, startRun } from "./support.js";

const run = (cwd: string, ...args: string[]) => erc32(["run", "a.elf", ...args], { cwd });
const statsIn = (cwd: string) => JSON.parse(readFileSync(join(cwd, "s.json"), "utf8"));

describe("the exit status", () => {
  it("is the program's, and standard output is UART A alone", () => {
    const cwd = scratchFolder({ "a.s": program("mov 'A', %l0; send %l0; st %l0, [%g5 + 0xe4]; exit 42") });
    expect(erc32(["run", "--no-runtime", "a.s"], { cwd })).toEqual({ status: 42, stdout: "A", stderr: "" });
  });

  it("is 0 when --for elapses", () => {
    const cwd = folderWith(SPINNER);
    expect(run(cwd, "--for", "1 ms", "--limit", "2ms", "--stats-json", "s.json")).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(statsIn(cwd).cycles - 20_000).toBeOneOf([0, 1]);
  });

  it("is 124 at --limit, with the place", () => {
    expect(run(folderWith(SPINNER), "--limit", "1ms")).toMatchObject({
      status: 124,
      stderr: expect.stringMatching(/limit of 1.000 ms\n.* in spin/),
    });
  });

  it("is 134 after a crash", () => {
    expect(run(folderWith(program("unimp 5")))).toMatchObject({
      status: 134,
      stdout: "",
      stderr: expect.stringContaining("crashed"),
    });
  });

  it.each([
    [["--for", "10"], 2, "--for"],
    [["--uart-b", "tcp:example.org:23"], 2, "loopback"],
    [["--uart-a", "file:x", "--uart-b", "file:./x"], 2, "the same place"],
    [["--stats-json", "a.elf"], 1, "also the input"],
    [["--scenario", "bad.txt"], 1, "bad.txt:1:7: error"],
    [["extra"], 1, "'extra' is one file too many"],
  ])("for %j is %i", (args, status, message) => {
    expect(run(folderWith(SPINNER, { "bad.txt": "at 1s dance" }), ...args)).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  it.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)("after %s is %i, with the place, and files are complete", async (signal, status) => {
    const cwd = folderWith(SPINNER);
    const talk = startRun(cwd, "--stats-json", "s.json");
    await talk.hear(/\?/);
    talk.child.kill(signal);
    expect(await talk.status).toBe(status);
    expect(talk.heard.stderr).toMatch(/interrupted\n.* in spin/);
    expect(statsIn(cwd).outcome).toBe("interrupted");
  });
});

describe("a program that sleeps for ever", () => {
  it("ends at once with what each task waits for, though the kernel's clock still runs", () => {
    const source = `	.include "ravenscar.inc"
	suspension_object go
	task	waiter, priority=10, stack=1024, body=wait
	.text
	.global	main
main:	retl
	 nop
wait:	save	%sp, -96, %sp
	set	go, %o0
	call	rts_suspend_until_true
	 nop
	unimp	0
`;
    const { status, stderr } = erc32(["run", "a.s"], { cwd: scratchFolder({ "a.s": source }) });
    expect(stderr).toMatch(/sleeps for ever: at [\d.]+ µs[^]*waiter +waiting on go/);
    expect(status).toBe(0);
  });

  it.each([
    ["--for", 0],
    ["--limit", 124],
  ])("has the status that %s would have given", (flag, status) => {
    expect(run(folderWith(program("put 8, 0")), flag, "600s")).toMatchObject({
      status,
      stderr: expect.stringContaining("sleeps for ever"),
    });
  });
});

it("skips ten idle minutes, and accounts for every cycle in --stats", () => {
  const cwd = folderWith(
    program(
      "put 0x80, 1000000; put 0x98, 0xf00; put 0x4c, 0x5ffe; 1: put 8, 0; nop; nop; ba,a 1b",
      "jmp %l1; rett %l2",
    ),
  );
  const { stderr } = run(cwd, "--for", "600.5s", "--stats", "--stats-json", "s.json");
  const { cycles, instructions, idleCycles, stalls, traps } = statsIn(cwd);
  expect([cycles, traps]).toEqual([12_010_000_000, { interrupt_level_13: 600 }]);
  expect(Object.values<number>(stalls).reduce((sum, count) => sum + count, instructions + idleCycles)).toBe(
    cycles,
  );
  expect(stderr).toMatch(
    /cycles +12,010,000,000\n[^]*CPI[^]*idle +100.0%[^]*MIPS[^]*interrupt_level_13 +0x1d +600/,
  );
});

it("is never ahead of the wall clock with --realtime", () => {
  const cwd = folderWith(
    program("put 0x80, 700000; put 0x98, 0xf00; put 0x4c, 0x5ffe; put 8, 0; exit", "exit 7"),
  );
  const start = performance.now();
  expect(run(cwd, "--realtime").status).toBe(7);
  expect(performance.now() - start).toBeGreaterThan(700);
});

it("plays a scenario", () => {
  const source = program(
    'put 0x10, 0x4000; put 0x4c, 0x7fb6; 1: put 8, 0; nop; nop; ba,a 1b\ntext: .ascii "EDAC"',
    "set text, %l3; ldub [%l3], %l3; send %l3; ld [%g5 + 0xe0], %l3; send %l3; put 0x50, 0x40; jmp %l1; rett %l2",
  );
  const scenario =
    'at 1ms input A "xy"\nat 2ms interrupt 3\nafter 1ms flip text bit 24\nafter 1ms interrupt 3\n';
  expect(run(folderWith(source, { "s.txt": scenario }), "--scenario", "s.txt").stdout).toBe("ExEy");
});

it("warns under --strict, and goes on", () => {
  expect(run(folderWith(program("ld [%sp], %l0\nexit 3")), "--strict")).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(
      /^test.s:\d+: warning: read of RAM that was never written.*\n.*ld \[%sp\], %l0/,
    ),
  });
});

it("warns when the board has less RAM than the image was built for", () => {
  const cwd = scratchFolder({ "a.elf": buildImage({ "a.s": program("exit") }, { runtime: false }) });
  expect(run(cwd, "--ram", "1M").stderr).toContain("'a.elf' was built for 4M of RAM");
});
