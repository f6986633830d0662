import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { frame } from "../../../../src/debug/gdb/packets.js";
import { functions, programText, start } from "../../../debug/support.js";
import { buildImage } from "../../../support/build.js";
import { erc32 } from "../../../support/cli.js";
import { scratchFolder } from "../../../support/files.js";
import { describeWith } from "../../../support/peers.js";
import { Conversation, startRun } from "../support.js";

async function serve(image: Uint8Array) {
  const cwd = scratchFolder({ "a.elf": image });
  const simulator = startRun(cwd, "--gdb", "0", "--stats-json", "stats.json");
  const port = Number((await simulator.hear(/target remote 127\.0\.0\.1:(\d+)\n/, "stderr"))[1]);
  const gdb = (commands: string[]) => {
    // A loaded machine must not make GDB repeat a request.
    const script = ["set remotetimeout 100", `target remote 127.0.0.1:${port}`, ...commands];
    const options = ["-q", "-nx", "-batch", "a.elf", ...script.flatMap((command) => ["-ex", command])];
    return new Conversation(spawn("gdb-multiarch", options, { cwd }));
  };
  const cycles = () => JSON.parse(readFileSync(join(cwd, "stats.json"), "utf8")).cycles;
  return { simulator, port, gdb, cycles };
}

/** Runs the commands to their end, and gives what GDB printed for each. */
async function debug(image: Uint8Array, commands: string[]) {
  const session = await serve(image);
  const gdb = session.gdb(commands.flatMap((command) => ["echo @@\\n", command]));
  await gdb.status;
  const status = await session.simulator.status;
  return { ...session, status, errors: gdb.heard.stderr, answers: gdb.heard.stdout.split("@@\n").slice(1) };
}

const framesIn = (text: string) =>
  [...text.matchAll(/^#\d+ +(?:0x\w+ in )?(\w+)/gm)].map((match) => match[1]);

function freeRunCycles(image: Uint8Array) {
  const { machine } = start(image);
  machine.run();
  return machine.cycles;
}

describeWith(["gdb", "gcc"], "gdb-multiarch on a C program with tasks", () => {
  const images = new Map<string, Uint8Array>();
  function plant(optimization = "0") {
    const path = () => join(scratchFolder({ "plant.c": programText("plant.c") }), "plant.c");
    const image =
      images.get(optimization) ?? buildImage({}, { inputs: [path()], optimization, cFlags: ["-fno-inline"] });
    images.set(optimization, image);
    return image;
  }
  const lineOf = (mark: string) =>
    `plant.c:${programText("plant.c").split(`/* ${mark} */`)[0].split("\n").length}`;

  it("shows tasks as threads with their backtraces, and the run keeps its cycles", async () => {
    const { answers, errors, status, simulator, cycles } = await debug(plant(), [
      `break ${lineOf("tick")} if tick == 2`,
      "continue",
      "info threads",
      "thread apply 3 backtrace",
      "thread apply 4 backtrace",
      "next 2",
      "print level",
      "watch delivered",
      "continue",
      "delete",
      `break ${lineOf("deepest")}`,
      "continue",
      "backtrace",
      "finish",
      "stepi 120",
      "monitor tasks",
      "monitor mec",
      "continue",
    ]);
    expect(answers[2]).toMatch(/\* 2 .*"ticker" \(priority 30, running\)/);
    expect(answers[2]).toMatch(/"reader" \(priority 20, waiting on mailbox\) +receive \(times=10\)/);
    expect(answers[2]).toMatch(/"worker" \(priority 10, ready\)/);
    expect(framesIn(answers[3])).toEqual(["receive", "reader_body", "rts_begin_task"]);
    expect(framesIn(answers[4])).toEqual(["spin", "worker_body", "rts_begin_task"]);
    expect(answers[6]).toBe("$1 = 6\n");
    expect(answers.join("")).not.toContain("Backtrace stopped");
    expect(answers[8]).toMatch(/"reader" hit Hardware watchpoint.*Old value = 0\nNew value = 20/s);
    const depths = [...answers[12].matchAll(/factorial \(n=(\d+)\)/g)].map((match) => Number(match[1]));
    expect(depths).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    expect(answers[13]).toContain("Value returned is $2 = 1");
    expect(errors).toMatch(/\* +ticker +30 +running.*0x01f8004c +interrupt mask +0x00004ff6/s);
    expect(answers[17]).toContain("exited with code 07");
    expect([status, simulator.heard.stdout, cycles()]).toEqual([7, "rr479001600\n", freeRunCycles(plant())]);
  });

  it("goes back in time, and on again to the same end", async () => {
    const { answers, errors, simulator, cycles } = await debug(plant(), [
      `tbreak ${lineOf("deepest")}`,
      "continue",
      "monitor cycles",
      "stepi 100",
      "reverse-stepi 100",
      "monitor cycles",
      "reverse-finish",
      "watch ticks",
      "reverse-continue",
      "delete",
      "break receive",
      "reverse-continue",
      "print delivered",
      "delete",
      "reverse-continue",
      "continue",
    ]);
    const [before, after] = errors.match(/cycles +[\d,]+/g) ?? [];
    expect([before, after]).toEqual([expect.any(String), before]);
    expect(answers[6]).toContain("factorial (n=2)");
    expect(answers[8]).toContain("Old value = 6\nNew value = 5");
    expect(answers[11]).toContain('"reader" hit Breakpoint');
    expect(answers[12]).toBe("$1 = 40\n");
    expect(answers[14]).toContain("No more reverse-execution history");
    expect([simulator.heard.stdout, cycles()]).toEqual(["rr479001600\n", freeRunCycles(plant())]);
  });

  it("loads, changes variables, calls functions and pops frames", async () => {
    const { answers, simulator } = await debug(plant(), [
      "set var level = 100",
      "load",
      "print level",
      "break factorial if n == 9",
      "continue",
      "delete",
      "print factorial(10)",
      "return 1",
      "up 2",
      "set var n = 2",
      "continue",
    ]);
    expect([answers[2], answers[6]]).toEqual(["$1 = 1.5\n", "$2 = 3628800\n"]);
    expect(simulator.heard.stdout).toBe(`rr${2 * 11 * 10}\n`);
  });

  it("shows a handler as a thread, beside the optimised task that it interrupted", async () => {
    const { answers, status } = await debug(plant("2"), [
      "watch spins if spins == 30",
      "continue",
      "delete",
      "break *count_press",
      "monitor interrupt 3",
      "continue",
      "info threads",
      "thread apply 4 backtrace",
    ]);
    expect(answers[6]).toMatch(/\* .*"on_press" \(priority 243, handler of interrupt 3, running\)/);
    expect(answers[6]).toMatch(/"worker" \(priority 10, interrupted\)/);
    expect(framesIn(answers[7]).slice(0, 2)).toEqual(["spin", "worker_body"]);
    // Leaving GDB has ended the run.
    expect(status).toBe(0);
  });
});

const program = (text: string) => buildImage({ "main.s": functions(text) });

describeWith(["gdb"], "gdb-multiarch on an assembly program", () => {
  it("steps through delay slots and annulled branches, over a trap or into it, and stops at a crash", async () => {
    const image = program(`main:
      save %sp, -96, %sp; ba 1f; nop; nop
      1: tst %g0; bne,a 1b; nop; ba,a 2f; nop
      2: ta 3; ta 3; ld [%sp + 1], %o0`);
    const steps = Array.from({ length: 7 }, () => ["stepi", "output (int) $pc - (int) main"]).flat();
    const rest = [
      "monitor traps on",
      "stepi",
      "info symbol $pc",
      "monitor traps off",
      "continue",
      "x/i $pc",
      "continue",
    ];
    const { answers, status, simulator } = await debug(image, [
      "tbreak *main",
      "continue",
      ...steps,
      ...rest,
    ]);
    expect(answers.filter((answer) => /^\d+$/.test(answer)).map(Number)).toEqual([4, 8, 16, 20, 28, 36, 40]);
    expect(answers[18]).toContain(`rts_trap_table + ${0x83 * 16}`);
    expect(answers[20]).toContain("received signal SIGBUS");
    expect(answers[21]).toContain("<main+44>");
    expect([status, simulator.heard.stderr]).toEqual([134, expect.stringContaining("the program crashed")]);
  });

  it("stops at a stack overflow, and after going back does not report it again too early", async () => {
    const source = `.include "ravenscar.inc"; task deep, stack=1024, body=body\n`;
    const body = functions("main:\n retl; nop\nbody:\n save %sp, -96, %sp; call body; nop; ret; restore");
    const commands = [
      "continue",
      "break *body",
      "reverse-continue",
      "reverse-continue",
      "continue",
      "continue",
    ];
    const { answers } = await debug(buildImage({ "deep.s": source + body }), commands);
    const stops = answers.map((answer) => /"deep" (hit Breakpoint|received signal \w+)/.exec(answer)?.[1]);
    const [overflow, hit] = ["received signal SIGABRT", "hit Breakpoint"];
    expect(stops).toEqual([overflow, undefined, hit, hit, hit, overflow]);
  });

  it("stops a running program on Ctrl-C", async () => {
    const { simulator, gdb } = await serve(program("main:\n call rts_put_char; mov '!', %o0; ba,a ."));
    const debuggerRun = gdb(["continue", "info symbol $pc"]);
    await simulator.hear(/!/);
    debuggerRun.child.kill("SIGINT");
    await debuggerRun.status;
    expect(debuggerRun.heard.stdout).toMatch(/received signal SIGINT.*\nmain \+ 8 in section/s);
  });
});

describe("the GDB server", () => {
  const COUNTER =
    "main:\n call rts_put_char; mov '!', %o0; set flag, %o1; 1: ld [%o1], %o0; tst %o0; be 1b; nop; call rts_exit; nop";
  const FLAG = ".data; .balign 4; .global flag; flag: .word 0\n";

  async function client(port: number) {
    const socket = connect(port, "127.0.0.1").on("error", () => {});
    onTestFinished(() => void socket.destroy());
    await once(socket, "connect");
    return socket.resume();
  }

  it("outlives garbage and a connection dropped in mid-run, and lets the program go on after a detach", async () => {
    const image = buildImage({ "main.s": functions(COUNTER) + FLAG });
    const { simulator, port } = await serve(image);
    const first = await client(port);
    first.write(`GET / HTTP/1.1\r\n\r\n\xff$zz#00${frame("c")}`);
    await simulator.hear(/!/);
    await once(await client(port), "close");
    first.resetAndDestroy();
    await simulator.hear(/waiting.*waiting.*\n/s, "stderr");
    (await client(port)).write(
      frame(`M${start(image).address("flag").toString(16)},4:00000009`) + frame("D"),
    );
    expect(await simulator.status).toBe(9);
  });

  it("takes a Ctrl-C that comes in one piece with the request to run", async () => {
    const { port } = await serve(program("main:\n ba,a ."));
    const socket = await client(port);
    let answer = "";
    socket.write(`${frame("c")}\x03`);
    while (!answer.includes("#")) answer += (await once(socket, "data"))[0];
    expect(answer).toContain("$T02");
  });

  it("names a port that is in use, and ends on Ctrl-C while it waits", async () => {
    const image = program("main:\n retl; nop");
    const { simulator, port } = await serve(image);
    const { status, stderr } = erc32(["run", "a.elf", "--gdb", String(port)], {
      cwd: scratchFolder({ "a.elf": image }),
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`port ${port}: it is in use`)]);
    simulator.child.kill("SIGINT");
    expect(await simulator.status).toBe(130);
  });
});
